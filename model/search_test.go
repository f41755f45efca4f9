// The search against a fine grid of betas, and a series for each of its heuristics that needs it.

package model

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/model/internal/search"
	"github.com/hxsql/hxsql/model/internal/special"
)

var twoScaleSeries = flag.Uint64("series", 100, "how many two-scale series to check against a grid of betas")

// twoScales simulates 50 to 1,000 events with two scales that are 2 to 110 times apart. One series in four is barely excited.
func twoScales(t *testing.T, seed uint64) Rows[float64] {
	t.Helper()
	r := rand.New(rand.NewPCG(seed, 77))
	slow := math.Exp(-3 + 7*r.Float64())
	fast, most := slow*math.Exp(0.7+4*r.Float64()), 0.45
	if seed%4 == 0 {
		most = 0.15
	}
	truth := Model{1, most * r.Float64() * fast, fast, Exp{}, MultiExp{[]Scale{{most * r.Float64() * slow, slow}}}, nil}
	return simulatedRows(t, truth, int64(50*math.Pow(20, r.Float64())), seed)
}

// beatsFixedBetas checks that no beta, by steps of a factor, beats the search by more than the tolerance.
func beatsFixedBetas(t *testing.T, ev *Events, dist string, from, to, factor, tolerance float64) {
	t.Helper()
	fit := fitOf(t, ev, Options{Dist: dist})
	for beta := from; beta < to; beta *= factor {
		if held := fitOf(t, ev, Options{Dist: dist, Fix: map[string]float64{"beta": beta}}); held.Summary.LogLik > fit.Summary.LogLik+tolerance {
			t.Errorf("%d events as %s: beta %v gives %v, and the search's %v only %v", ev.Len(), dist, beta, held.Summary.LogLik, fit.Beta, fit.Summary.LogLik)
			return
		}
	}
}

func TestNoFixedBetaBeatsTheSearch(t *testing.T) {
	for seed := range *twoScaleSeries {
		ev := eventsOf(t, twoScales(t, seed))
		beatsFixedBetas(t, ev, "exp", 0.005/ev.Span(), 50/ev.series.Shortest, 1.25, 0.05)
	}
}

func TestSearchFindsWhatAFineGridFinds(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 24 { // two scales make two maxima
		fast := math.Exp(10 * r.Float64())
		slow := fast / math.Exp(3+6*r.Float64())
		truth := Model{1, 0.3 * r.Float64() * fast, fast, laws[r.IntN(4)], MultiExp{[]Scale{{0.6 * r.Float64() * slow, slow}}}, nil}
		ev, dist := simulatedEvents(t, truth, 100+r.Int64N(8000), 1), laws[r.IntN(4)].Name()
		beatsFixedBetas(t, ev, dist, 1/ev.Span(), 1/ev.series.Shortest, 1.6, 0.01)
	}
}

func TestChanceRaisesFewRivals(t *testing.T) {
	named := 0
	for seed := range uint64(100) {
		fit := fitOf(t, simulatedEvents(t, Model{Mu: 1, Alpha: 0.1, Beta: 2}, 20_000, seed), Options{Dist: "exp"})
		named += special.Count(strings.Contains(fit.Message, "rival"))
	}
	between(t, "series of one scale with a rival", float64(named), 0, 3)
}

func TestARivalIsNamed(t *testing.T) {
	// As the fast scale grows, the best beta flips from the slow scale to it.
	seen := map[string]bool{}
	for fast := 10.0; fast < 40; fast *= 1.04 {
		ev := simulatedEvents(t, Model{1, fast, 5000, Exp{}, MultiExp{[]Scale{{0.025, 0.05}}}, nil}, 10_000, 1)
		fit := fitOf(t, ev, Options{Dist: "exp"})
		_, rest, named := strings.Cut(fit.Message, "rival maximum at beta ")
		if !named || fit.Status != OK {
			continue
		}
		beta := number(t, rest[:strings.IndexByte(rest, ',')])
		rival := fitOf(t, ev, Options{Dist: "exp", Fix: map[string]float64{"beta": beta}})
		between(t, "deficit", fit.Summary.LogLik-rival.Summary.LogLik, 0, search.RivalMargin(fit.Summary.LogLik))
		seen[fmt.Sprint("fast best ", fit.Beta > 100, ", fast rival ", beta > 100)] = true
	}
	if !seen["fast best true, fast rival false"] || !seen["fast best false, fast rival true"] {
		t.Errorf("saw only %v", seen)
	}
}

// Each series has two maxima within two steps of the grid. Copies of it, as
// sessions, make them as sharp as a long series does, and bring in the samples.
func TestCloseMaximaAreToldApart(t *testing.T) {
	for needs, c := range map[string]struct {
		seed   uint64
		copies int
		beta   float64 // of the higher maximum
	}{
		"a look between the grid's points":  {13923, 1, 369.4},
		"that look at a moderate curvature": {7580, 40, 10_750},
		"the test for a shoulder":           {6164, 56, 416.9},
		"the test for a plateau":            {14841, 100, 3.882},
		"the margin for sampling error":     {13672, 82, 33.34},
	} {
		t.Run(needs, func(t *testing.T) {
			var rows Rows[float64]
			times := twoScales(t, c.seed).Times
			for session := range c.copies {
				rows.Times, rows.Sessions = append(rows.Times, times...), append(rows.Sessions, slices.Repeat([]int{session}, len(times))...)
			}
			beatsFixedBetas(t, eventsOf(t, rows), "exp", c.beta, 1.1*c.beta, 2, 0.01)
		})
	}
}

// Without the step that a case names, the search ends at least 2 below the witness's log-likelihood.
func TestTheSearchReachesAWitness(t *testing.T) {
	scales := func(mu float64, l Law, all ...Scale) Model {
		return Model{mu, all[0].Alpha, all[0].Beta, l, MultiExp{all[1:]}, nil}
	}
	for needs, c := range map[string]struct {
		truth, witness Process
		n              int64
		seed           uint64
		o              Options
	}{
		"an alpha of 0 revived": {
			scales(1, Gamma{0.5}, Scale{1, 10}, Scale{0.002, 0.01}, Scale{2e-5, 1e-4}),
			scales(0.5727, Gamma{0.5546}, Scale{1.357, 9.535}, Scale{0.00701, 0.008174}),
			300, 1128, Options{Kernel: "multiexp"},
		},
		"starts across the betas": {
			scales(1, Gamma{0.5}, Scale{2, 10}),
			scales(0.8385, Mixture{[]Component{{0.095, 0.14, 2.417}, {0.32, 0.337, 1.437}, {0.585, 1.5023248, 0.8883}}}, Scale{3.428, 12.23}),
			1000, 25, Options{Dist: "mixture"},
		},
		"a profile after the law's guesses": {
			scales(1, bimodal, Scale{100, 1000}, Scale{2, 10}),
			scales(1.229, TZExp{0.1142, 0.6892}, Scale{28.63, 585}),
			500, 247, Options{Dist: "tzexp"},
		},
		"guesses again after a new scale": {
			scales(1, bimodal, Scale{3000, 10_000}, Scale{20, 100}),
			scales(0.8706, TZExp{0.1954, 1.112}, Scale{14_030, 30_160}, Scale{9.569, 103.7}),
			2000, 51, Options{Dist: "tzexp", Kernel: "multiexp"},
		},
		"older scales profiled again": {
			scales(1, Gamma{2}, Scale{30, 100}, Scale{0.03, 0.1}, Scale{0.001, 0.02}, Scale{0.0006, 0.002}),
			scales(0.6114, Gamma{1.955}, Scale{25.18, 87.38}, Scale{0.02262, 0.03753}),
			5000, 26, Options{Kernel: "multiexp"},
		},
		"types profiled again under their shared law": {
			Multi{[]float64{1, 0.1}, [][]float64{{0.3, 0.1}, {0.03, 0}}, []float64{1, 0.1}, Weibull{0.8}, nil},
			Multi{[]float64{0.8307, 0.2679}, [][]float64{{5.55, 3.741}, {2.744, 2.028}}, []float64{780.2, 434.5}, LogNormal{1.656}, nil},
			2000, 52, Options{Dist: "lognormal"},
		},
	} {
		t.Run(needs, func(t *testing.T) {
			ev := simulatedEvents(t, c.truth, c.n, c.seed)
			between(t, "lead over the witness", estimateTypes(t, ev, c.o).LogLik-logLikOf(t, c.witness, ev), -0.05, math.Inf(1))
		})
	}
}

func TestAMixtureWithASpikeIsPassedOver(t *testing.T) {
	ev := simulatedEvents(t, Model{1, 100, 1000, bimodal, MultiExp{[]Scale{{20, 200}}}, nil}, 2000, 108)
	fit := fitOf(t, ev, Options{Dist: "mixture"})
	for _, c := range fit.Law.(Mixture).Components {
		between(t, "sigma", c.Sigma, 2*narrowest, 1)
	}
	if fit.Status != OK || !strings.Contains(fit.Message, "a higher maximum") {
		t.Errorf("%s: %s", fit.Status, fit.Message)
	}
}
