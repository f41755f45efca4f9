package baseline

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestIntegralsMatchTheMidpointRule(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, period := range []float64{0, 16} {
		c := Cursor{Curve: &Curve{Knots: []float64{2, 5, 5, 9, 14}, Levels: []float64{1, 4, 0.5, 2, 3, 7}, Period: period}}
		for range 50 {
			const step = 1.0 / 64 // which puts every knot on the end of a step
			from, steps, want := float64(r.IntN(4000)-2000)*step, r.IntN(4000), 0.0
			for k := range steps {
				want += step * c.At(from+(float64(k)+0.5)*step)
			}
			if got := c.Integral(from, float64(steps)*step); math.Abs(got-want) > 1e-9 {
				t.Errorf("with a period of %v, %d steps from %v give %v, want %v", period, steps, from, got, want)
			}
		}
	}
}

func TestExposureFoldsSessionsIntoThePeriod(t *testing.T) {
	e := NewExposure([]Interval{{108, 112}, {21, 24}, {39, 40}}, 10) // the first runs past the period's end
	if got, want := e.Covered(0), []Interval{{0, 4}, {8, 10}}; !slices.Equal(got, want) || e.Total() != 8 || e.Extent() != 6 {
		t.Errorf("got %v, a total of %v and an extent of %v", got, e.Total(), e.Extent())
	}
	for _, phase := range []float64{0.5, 1.5, 3, 9.5} {
		if got := e.phase(e.cumulative([]float64{phase})[0]); got != phase {
			t.Errorf("the phase %v comes back as %v", phase, got)
		}
	}
}

// clustered returns bursts of about five events, which arrive at a rate of at most 1 for 20,000 seconds.
func clustered(seed uint64, rate func(t float64) float64) Sample {
	const span = 20_000
	r, s := rand.New(rand.NewPCG(seed, 2)), Sample{Exposure: NewExposure([]Interval{{0, span}}, 0), Memory: 16}
	for t := r.ExpFloat64(); t < span; t += r.ExpFloat64() {
		for at, goOn := t, r.Float64() < rate(t); goOn && at < span; at, goOn = at+r.ExpFloat64(), r.IntN(5) > 0 {
			s.Phases = append(s.Phases, at)
		}
	}
	slices.Sort(s.Phases)
	return s
}

func TestClustersAtAFlatRateSeldomGetKnots(t *testing.T) {
	found := 0
	for seed := range uint64(200) {
		if clustered(seed, func(float64) float64 { return 0.2 }).Find() != nil {
			found++
		}
	}
	if found > 20 {
		t.Errorf("%d of 200 series got knots", found)
	}
}

func TestAJumpIsFoundWhereItIs(t *testing.T) {
	for seed := range uint64(10) {
		knots := clustered(seed, func(t float64) float64 { return 0.1 + 0.3*(1+math.Copysign(1, t-7777)) }).Find()
		var jumps []float64
		for i := 1; i < len(knots); i++ {
			if knots[i] == knots[i-1] {
				jumps = append(jumps, knots[i])
			}
		}
		if len(jumps) != 1 || math.Abs(jumps[0]-7777) > 30 {
			t.Errorf("seed %d: the jumps are at %v", seed, jumps)
		}
	}
}
