// A new law and a new kernel need their own files and a line in a list, and nothing else.

package model

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/model/internal/infer"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/simulate"
)

// listNewParts lists the hyperbolic kernel and the Lomax law, for the length of a test.
func listNewParts(t *testing.T) {
	oldKinds, oldFamilies, oldDecay := kernelKinds, families, hyperbolicDecay
	t.Cleanup(func() { kernelKinds, families, hyperbolicDecay = oldKinds, oldFamilies, oldDecay })
	kernelKinds, families = append(slices.Clone(oldKinds), &hyperbolicKind), append(slices.Clone(oldFamilies), &lomaxFamily)
}

func TestNewPartsAreRecoveredWithOneType(t *testing.T) {
	listNewParts(t)
	truth := Model{Mu: 0.3, Alpha: 2, Beta: 5, Law: lomax{3}, Kernel: hyperbolic{}}
	fit := fitOf(t, simulatedEvents(t, truth, 30_000, 1), Options{Dist: "lomax", Kernel: "hyperbolic"})
	recovers(t, truth, fit.Model, fit.Summary)
	between(t, "KS", fit.KS, 0, 0.01)
	near(t, "standard errors", float64(len(fit.SE)), 5, 0)
}

// An anyProcess simulates intensities that neither a [Model] nor a [Multi] can hold.
type anyProcess struct {
	Multi
	given []process.Intensity
}

func (a anyProcess) process() (*process.Process, error) {
	return process.New(a.given, toEngine(a.Law), nil)
}

func (a anyProcess) Simulate(s Simulation) (*Simulator, error) { return newSimulator(a, s) }

func withHyperbolicDecay(m Multi) anyProcess {
	intensities := m.intensities()
	for _, in := range intensities {
		in.Scales[0].Family = &hyperbolicDecay
	}
	return anyProcess{m, intensities}
}

// estimateTypes is [EstimateMulti] for any kernel, and any number of types.
func estimateTypes(t *testing.T, ev *Events, o Options) infer.Fit {
	t.Helper()
	p, err := o.plan()
	check(t, err)
	p.NumberTypes = true
	fit, err := estimate(t.Context(), &ev.series, p)
	check(t, err)
	return fit
}

func TestNewPartsAreRecoveredWithTwoTypes(t *testing.T) {
	listNewParts(t)
	truth := twoTypes
	truth.Law = lomax{4}
	ev := simulatedEvents(t, withHyperbolicDecay(truth), 30_000, 1)
	fit := estimateTypes(t, ev, Options{Dist: "lomax", Kernel: "hyperbolic"})
	recovers(t, truth, multiOf(fit.Process), summaryOf(fit, ev, ""))
	between(t, "KS", fit.KS, 0, 0.01)
	near(t, "standard errors", float64(len(fit.SE)), 10, 0)
}

func TestTypesAndScalesShareOneTable(t *testing.T) {
	truth := map[string]float64{"mu_1": 0.3, "mu_2": 0.2, "branching": 0.6}
	intensities := []process.Intensity{{Type: 0, Mu: 0.3}, {Type: 1, Mu: 0.2}}
	for i := range intensities {
		for k, beta := range []float64{100, 1} {
			intensities[i].Scales = append(intensities[i].Scales, expScale(beta, 0.15*beta, 0.15*beta))
			truth[fmt.Sprintf("beta_%d_%d", i+1, k+1)] = beta
			for j := range intensities {
				truth[fmt.Sprintf("alpha_%d_%d_%d", i+1, j+1, k+1)] = 0.15 * beta
			}
		}
	}
	ev := simulatedEvents(t, anyProcess{given: intensities}, 30_000, 1)
	fit := estimateTypes(t, ev, Options{Dist: "exp", Kernel: "multiexp"})
	var got []float64
	for _, in := range fit.Process.Intensities {
		got = append(got, in.Mu)
		for _, s := range in.Scales {
			got = append(append(got, s.Alpha...), s.Beta)
		}
	}
	got = append(got, process.Branching(fit.Process.Intensities))
	near(t, "standard errors", float64(len(fit.SE)), float64(len(truth)), 0)
	for i, se := range fit.SE {
		between(t, se.Name+", in standard errors from the truth", (got[i]-truth[se.Name])/se.Value, -4, 4)
	}
}

func TestAMissingAbilityIsAnError(t *testing.T) {
	listNewParts(t)
	ctx, whole := t.Context(), hyperbolicDecay
	m, ev := Model{Mu: 0.3, Alpha: 2, Beta: 5, Kernel: hyperbolic{}}, simulatedEvents(t, paper, 100, 1)

	hyperbolicDecay.At = nil
	_, err := m.Simulate(Simulation{N: 1})
	wantError(t, err, "under kernel 'hyperbolic' events cannot be simulated")
	_, intensity := m.Intensity(1)
	_, bootstrap := m.Bootstrap(ctx, ev)
	_, ahead := m.Forecast(ctx, ev, 1, MonteCarlo{})
	_, resume := m.Simulate(Simulation{N: 1, Resume: true})
	for _, err := range []error{intensity, bootstrap, ahead, resume} {
		wantError(t, err, "under kernel 'hyperbolic' what comes next depends on the whole past")
	}

	hyperbolicDecay.Delay = func(kernel.Decay, *rand.Rand) float64 { return 1 }
	for _, p := range []Process{under(m, Gamma{2}), withHyperbolicDecay(twoTypes)} {
		_, err = p.Simulate(Simulation{N: 1})
		wantError(t, err, "only a Hawkes process of one type")
	}

	hyperbolicDecay = whole
	prices, err := withHyperbolicDecay(twoTypes).process()
	check(t, err)
	_, _, err = simulate.MonteCarlo{}.Volatility(ctx, prices, [2][]float64{{1}, {1}}, 1)
	wantError(t, err, "under kernel 'hyperbolic' prices cannot be simulated")

	hyperbolicDecay.Recursion = nil
	_, estimated := Estimate(ctx, ev, Options{Kernel: "hyperbolic"})
	_, assessed := Assess(ctx, ev, m)
	_, scored := m.LogLik(ctx, ev)
	_, left := m.Residuals(ctx, ev)
	for _, err := range []error{estimated, assessed, scored, left} {
		wantError(t, err, "under kernel 'hyperbolic' the likelihood of events cannot be computed")
	}
}
