package model

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/gof"
	"github.com/hxsql/hxsql/model/internal/process"
)

func TestExponentialResidualsAtTheTruthAreUnitExponential(t *testing.T) {
	processes := []Process{
		Model{0.5, 3000, 10_000, Gamma{0.7}, MultiExp{[]Scale{{0.4, 1}}}, nil},
		Model{0.3, 6, 5, Gamma{1.5}, Power{3}, nil},
		Model{0.3, 1.2, 2, Exp{}, GammaKernel{2.5}, nil},
		Model{Mu: 0.01, Alpha: 0.0199, Beta: 0.02}, // so near to critical that lanes do not rejoin
	}
	for _, dist := range laws {
		multi := twoTypes
		multi.Law = dist
		processes = append(processes, under(paper, dist), multi)
	}
	for _, p := range processes {
		rows, err := p.Residuals(t.Context(), simulatedEvents(t, p, 30_000, 1))
		check(t, err)
		x := make([]float64, len(rows))
		for i, r := range rows {
			x[i] = r.ExpResidual
		}
		_, ks := gof.KolmogorovSmirnov(x)
		_, lags := gof.LjungBox(x)
		between(t, fmt.Sprint(p, " p-values"), min(ks, lags), 0.001, 1)
	}
}

// With only two possible residuals, every gap must give one of them back.
func TestLanesInvertPhiExactly(t *testing.T) {
	for _, m := range []Model{paper, {Mu: 1.5, Alpha: 800, Beta: 1428}, {Mu: 0.01, Alpha: 0.0199, Beta: 0.02}} {
		m.Law = Empirical{[]float64{0.25, 1.75}}
		state := stateOf(t, m)
		for _, e := range simulated(t, m, Simulation{N: 20_000}) {
			if _, phi := state.After(0, e.Tau); math.Abs(math.Abs(phi-1)-0.75) > 1e-9 {
				t.Fatalf("%v: event %d has a residual of %v", m, e.I, phi)
			}
			state.Advance(e.Tau, 0)
		}
	}
}

func TestMeanRateUnderEveryLaw(t *testing.T) {
	for _, dist := range laws {
		path := simulated(t, under(paper, dist), Simulation{Horizon: 1e6})
		near(t, dist.Name(), float64(len(path))/1e6, 0.2/(1-0.5/0.8), 0.02)
		between(t, "last time", path[len(path)-1].Time, 1e6-1000, 1e6)
	}
}

func TestAPathDependsOnItsSeedAndNumberAlone(t *testing.T) {
	times := func(p Process, spec Simulation, path int) (times []float64) {
		for _, e := range simulated(t, p, spec) {
			if e.Path == path {
				times = append(times, e.Time)
			}
		}
		return times
	}
	long := times(paper, Simulation{N: 9000, Paths: 3, Seed: 1}, 2)
	if !slices.Equal(times(paper, Simulation{N: 700, Paths: 2, Seed: 1, Marks: [][]float64{{1, 2}}}, 2), long[:700]) {
		t.Error("a shorter run gave another path")
	}
	for name, other := range map[string][]float64{
		"seed":  times(paper, Simulation{N: 1, Paths: 2, Seed: 2}, 2),
		"path":  times(paper, Simulation{N: 1, Seed: 1}, 1),
		"model": times(Model{Mu: 0.2000001, Alpha: 0.5, Beta: 0.8}, Simulation{N: 1, Paths: 2, Seed: 1}, 2),
	} {
		if math.Abs(other[0]/long[0]-1) < 1e-3 {
			t.Errorf("another %s drew the same numbers", name)
		}
	}
}

func TestResumeStartsFromTheExcitation(t *testing.T) {
	m := Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8, Law: Empirical{[]float64{1}}, Excitation: []float64{40}}
	for resume, excitation := range map[bool]float64{false: 0.5, true: 40} {
		tau := simulated(t, m, Simulation{N: 1, Resume: resume})[0].Tau
		near(t, "phi", 0.2*tau-excitation*math.Expm1(-0.8*tau)/0.8, 1, 1e-13)
	}
}

func TestMarksComeFromTheirTypesLists(t *testing.T) {
	sums, counts := [2]float64{}, [2]float64{}
	for _, e := range simulated(t, twoTypes, Simulation{N: 20_000, Marks: [][]float64{{1, 3}, {-5}}}) {
		sums[e.Type], counts[e.Type] = sums[e.Type]+e.Mark, counts[e.Type]+1
	}
	near(t, "first mean", sums[0]/counts[0], 2, 0.02)
	near(t, "second mean", sums[1]/counts[1], -5, 0)
}

func TestSimulationsThatCannotEndAreErrors(t *testing.T) {
	// The branching ratio is 0.9, but the least of two such residuals averages far under a half.
	clustered := Multi{Mu: []float64{1, 1}, Alpha: [][]float64{{0.45, 0.45}, {0.45, 0.45}}, Beta: []float64{1, 1}, Law: Gamma{0.3}}
	for _, c := range []struct {
		p    Process
		spec Simulation
		want string
	}{
		{paper, Simulation{}, "needs n or horizon"},
		{paper, Simulation{N: MaxEvents + 1}, "the limit is"},
		{paper, Simulation{Horizon: 1e15}, "the limit is"},
		{under(paper, Gamma{0.01}), Simulation{Horizon: 10, Limit: 6, Seed: 1}, "passed its limit"},
		{paper, Simulation{Horizon: math.NaN()}, "horizon"},
		{paper, Simulation{N: 1, Paths: -1}, "paths"},
		{under(paper, Empirical{}), Simulation{N: 1}, "no law of its own"},
		{under(paper, Empirical{[]float64{0.5}}), Simulation{N: 1}, "explodes"},
		{clustered, Simulation{Horizon: 1000}, "explodes"},
	} {
		sim, err := c.p.Simulate(c.spec)
		if err == nil {
			_, err = readAll(sim)
		}
		wantError(t, err, c.want)
	}
	if _, _, err := clustered.SimulatedVolatility(t.Context(), [2][]float64{{1}, {1}}, 1000, MonteCarlo{}); !errors.Is(err, ErrExplodes) {
		t.Errorf("volatility: got %v", err)
	}
}

func TestBootstrapResamplesTheResidualsAsTheyAre(t *testing.T) {
	ev := simulatedEvents(t, under(paper, Gamma{0.5}), 200, 1)
	original, err := paper.Residuals(t.Context(), ev)
	check(t, err)
	m, err := paper.Bootstrap(t.Context(), ev)
	check(t, err)
	state := stateOf(t, m)
	for _, e := range simulated(t, m, Simulation{N: 1000}) {
		_, phi := state.After(0, e.Tau)
		if !slices.ContainsFunc(original, func(r Residual) bool { return math.Abs(r.Residual/phi-1) < 1e-9 }) {
			t.Fatalf("the residual %v is not among the originals", phi)
		}
		state.Advance(e.Tau, 0)
	}
}

func TestSimulatedVolatilityAgreesWithTheFormula(t *testing.T) {
	jumps := [2][]float64{{1, 1, 4}, {0.5, 2}}
	want, err := twoTypes.HawkesVolatility(jumps, 500)
	check(t, err)
	var vols []float64
	var se float64
	for seed := range uint64(30) {
		var vol float64
		vol, se, err = twoTypes.SimulatedVolatility(t.Context(), jumps, 500, MonteCarlo{Paths: 500, Seed: seed})
		check(t, err)
		vols = append(vols, vol)
	}
	mean, deviation := stat.MeanStdDev(vols, nil)
	between(t, "error in standard errors", (mean-want)/(se/math.Sqrt(30)), -3, 3)
	near(t, "standard error", se, deviation, 0.35)

	alone, _, err := twoTypes.SimulatedVolatility(t.Context(), jumps, 500, MonteCarlo{Paths: 500, Workers: 1})
	check(t, err)
	near(t, "on one core", alone, vols[0], 0)
}

func TestLanesOfPricesMatchWholePaths(t *testing.T) {
	m := twoTypes
	m.Law = Gamma{2}
	changes := make([]float64, 4000)
	for _, e := range simulated(t, m, Simulation{Horizon: 300, Paths: len(changes), Marks: [][]float64{{1, 3}, {-2}}}) {
		changes[e.Path-1] += e.Mark
	}
	vol, _, err := m.SimulatedVolatility(t.Context(), [2][]float64{{1, 3}, {2}}, 300, MonteCarlo{})
	check(t, err)
	near(t, "volatility", vol, stat.StdDev(changes, nil), 0.04)
}

// stateOf returns a model's state after a first event.
func stateOf(t *testing.T, m Model) *process.State {
	t.Helper()
	m.Excitation = nil
	p, err := m.process()
	check(t, err)
	state, err := p.State()
	check(t, err)
	return state
}
