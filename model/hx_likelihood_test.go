package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// twoSided has a baseline that repeats and jumps, two types, two scales and marks.
var twoSided = HX{
	Baselines: []Baseline{{[]float64{2, 10, 10, 30}, []float64{0.2, 1, 0.1, 0.4}, 0.3}, {Outside: 0.2}},
	Period:    40,
	Rates:     []float64{8, 0.5},
	MarkKnots: []float64{0, 1},
	Marks:     []MarkLaw{{[]float64{0, 0.5, 1}, []float64{0.5, 0.25, 0.25}}, {[]float64{0, 1}, []float64{0.5, 0.5}}},
	Links:     []Link{{0, 0, 0, 0, 0.1}, {0, 0, 1, 0, 0.5}, {0, 1, 1, 1, 0.4}, {1, 0, 0, 1, 0.3}, {1, 1, 1, 0, 0.3}},
}

func simulatedHX(t testing.TB, m HX, spec Simulation) (rows Rows[float64], marks []float64) {
	t.Helper()
	sim, err := m.Simulate(spec, 0)
	check(t, err)
	all, err := readAll(sim)
	check(t, err)
	for _, e := range all {
		rows.Times, rows.Types, rows.Sessions = append(rows.Times, e.Time), append(rows.Types, e.Type), append(rows.Sessions, e.Path)
		if m.Marks != nil {
			marks = append(marks, e.Mark)
		}
	}
	return rows, marks
}

func assessed(t testing.TB, rows Rows[float64], marks []float64, m HX) HXFit {
	t.Helper()
	fit, err := AssessHX(t.Context(), rows, marks, m)
	check(t, err)
	return fit
}

// twoSidedBase is the integral of a type's baseline in twoSided from 0 to t, and its level at t, worked out by hand.
func twoSidedBase(typ int, t float64) (integral, level float64) {
	if typ == 1 {
		return 0.2 * t, 0.2
	}
	turns, x := math.Floor(t/40), math.Mod(t, 40)
	switch integral = turns * 13.4; {
	case x <= 2:
		return integral + 0.3*x, 0.3
	case x <= 10:
		return integral + 0.6 + (x-2)*(0.2+0.05*(x-2)), 0.2 + 0.1*(x-2)
	case x <= 30:
		return integral + 5.4 + (x-10)*(0.1+0.0075*(x-10)), 0.1 + 0.015*(x-10)
	}
	return integral + 10.4 + 0.3*(x-30), 0.3
}

// directHXLogLik follows the definition, with a sum over all pairs of events. Rows are sorted, and no type has ties.
func directHXLogLik(m HX, rows Rows[float64], marks []float64) (sum float64) {
	levels := func(typ int, from, to float64) (phi, psi float64) {
		before, _ := twoSidedBase(typ, from)
		phi, psi = twoSidedBase(typ, to)
		phi -= before
		for k, at := range rows.Times {
			for _, l := range m.Links {
				if rate := m.Rates[l.Scale]; at <= from && l.Target == typ && l.Source == rows.Types[k] {
					size := l.Weight * []float64{1 - marks[k], marks[k]}[l.Mark]
					phi, psi = phi+size*(math.Exp(-rate*(from-at))-math.Exp(-rate*(to-at))), psi+size*rate*math.Exp(-rate*(to-at))
				}
			}
		}
		return phi, psi
	}
	instants := slices.Concat([]float64{*rows.Start}, slices.Compact(slices.Clone(rows.Times)), []float64{*rows.Stop})
	for i, to := range instants[1:] {
		for typ := range m.Baselines {
			phi, psi := levels(typ, instants[i], to)
			fired := false
			for k, at := range rows.Times {
				fired = fired || at == to && rows.Types[k] == typ
			}
			switch earlier, _ := levels(typ, instants[i], max(to-m.Clock, instants[i])); {
			case !fired:
				sum += m.Law.LogSurvival(phi)
			case m.Clock == 0:
				sum += math.Log(psi) + m.Law.LogPDF(phi)
			default:
				sum += math.Log((math.Exp(m.Law.LogSurvival(earlier)) - math.Exp(m.Law.LogSurvival(phi))) / m.Clock)
			}
		}
	}
	return sum
}

func TestHXLogLikMatchesADirectSum(t *testing.T) {
	for _, tick := range []float64{0, 0.125} {
		all, allMarks := simulatedHX(t, twoSided, Simulation{N: 400, Seed: 1})
		rows, seen := Rows[float64]{Start: new(0.0), Stop: new(math.Ceil(all.Times[399]) + 90)}, map[[2]float64]bool{}
		var marks []float64
		for k, at := range all.Times {
			if tick > 0 {
				at = math.Ceil(at/tick) * tick
			}
			if key := [2]float64{at, float64(all.Types[k])}; !seen[key] {
				seen[key], rows.Times, rows.Types, marks = true, append(rows.Times, at), append(rows.Types, all.Types[k]), append(marks, allMarks[k])
			}
		}
		m := twoSided
		m.Clock = tick
		for _, m.Law = range laws {
			near(t, fmt.Sprint(m.Law.Name(), " on a tick of ", tick), assessed(t, rows, marks, m).LogLik, directHXLogLik(m, rows, marks), 1e-9)
		}
	}
}

func TestHXResidualsAtTheTruthAreUnitExponential(t *testing.T) {
	m := twoSided
	for _, m.Law = range []Law{Exp{}, Gamma{2}, bimodal} {
		rows, marks := simulatedHX(t, m, Simulation{Horizon: 50, Paths: 300, Seed: 2})
		rows.Start, rows.Stop = new(0.0), new(50.0)
		fit := assessed(t, rows, marks, m)
		between(t, m.Law.Name(), fit.KS*math.Sqrt(float64(fit.N)), 0.2, 1.7)
	}
	// Poisson events merged on a coarse clock are exactly the model of merged events.
	poisson := HX{Baselines: []Baseline{{Outside: 0.7}}, Clock: 1}
	fit := assessed(t, Rows[float64]{Times: rounded(familyTree{flat(0.7), 0.7, 30000, 0, nil}.times(3), 1)}, nil, poisson)
	between(t, "on whole seconds", fit.KS*math.Sqrt(float64(fit.N)), 0.2, 1.7)
}

// The fit and the score share no derivatives, so this checks those of every law and observation.
func TestNoNearbyHXModelIsMoreLikely(t *testing.T) {
	for _, tick := range []float64{0, 0.05} {
		for _, truth := range laws {
			m := twoSided
			m.Law = truth
			rows, marks := simulatedHX(t, m, Simulation{N: 1500, Seed: 4})
			if tick > 0 {
				rows.Times = rounded(rows.Times, tick)
			}
			fit := hxFitOf(t, rows, marks, HXOptions{Dist: truth.Name(), Components: optionsFor(truth).Components, Period: 40, Baseline: 10, Memory: 2})
			near(t, "the score of the fit", assessed(t, rows, marks, fit.HX).LogLik, fit.LogLik, 1e-9)
			r := rand.New(rand.NewPCG(5, 5))
			for range 10 {
				if gain := assessed(t, rows, marks, jiggled(fit.HX, r)).LogLik - fit.LogLik; gain > 0.05 {
					t.Errorf("%s on a tick of %v: a nearby model gains %.3g", truth.Name(), tick, gain)
				}
			}
		}
	}
}

// jiggled moves every weight and level by about 1%, adds a small link, and moves a law's shape.
func jiggled(m HX, r *rand.Rand) HX {
	factor := func() float64 { return 1 + 0.01*r.NormFloat64() }
	m.Links, m.Baselines = slices.Clone(m.Links), slices.Clone(m.Baselines)
	for i := range m.Links {
		m.Links[i].Weight *= factor()
	}
	m.Links = append(m.Links, Link{r.IntN(2), r.IntN(2), r.IntN(len(m.MarkKnots)), r.IntN(len(m.Rates)), 0.002})
	for i, b := range m.Baselines {
		m.Baselines[i].Levels = slices.Clone(b.Levels)
		for j := range b.Levels {
			m.Baselines[i].Levels[j] *= factor()
		}
	}
	if params := m.Law.Params(); len(params) == 1 {
		m.Law, _ = NewLaw(m.Law.Name(), map[string]float64{params[0].Name: params[0].Value * factor()})
	}
	return m
}
