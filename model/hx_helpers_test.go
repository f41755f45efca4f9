package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const tradingDay = 23400.0

// A family tree simulates a Hawkes process by its clusters, with no code of the package.
type familyTree struct {
	base      func(t float64) float64
	peak      float64 // of base
	span      float64
	branching float64
	delay     func(r *rand.Rand) float64
}

func flat(rate float64) func(float64) float64 { return func(float64) float64 { return rate } }

func expDelay(beta float64) func(*rand.Rand) float64 {
	return func(r *rand.Rand) float64 { return r.ExpFloat64() / beta }
}

// uShapedDay has a base rate that is four times as high at the open and the close as at noon.
func uShapedDay(branching, beta float64) familyTree {
	return familyTree{func(t float64) float64 { return 0.25 * (1 + 3*math.Pow(2*t/tradingDay-1, 2)) }, 1, tradingDay, branching, expDelay(beta)}
}

// newsDay has a base rate that jumps sixfold, and falls back over a quarter of an hour.
func newsDay(branching, beta float64) familyTree {
	return familyTree{func(t float64) float64 {
		if t < 9000 {
			return 0.4
		}
		return 0.4 * (1 + 5*math.Exp(-(t-9000)/900))
	}, 2.4, tradingDay, branching, expDelay(beta)}
}

func (f familyTree) times(seed uint64) (times []float64) {
	r := rand.New(rand.NewPCG(seed, 77))
	for t := r.ExpFloat64() / f.peak; t < f.span; t += r.ExpFloat64() / f.peak {
		if r.Float64()*f.peak < f.base(t) {
			times = append(times, t)
		}
	}
	for i := 0; i < len(times); i++ {
		for sum := r.ExpFloat64(); sum < f.branching; sum += r.ExpFloat64() {
			if child := times[i] + f.delay(r); child < f.span {
				times = append(times, child)
			}
		}
	}
	slices.Sort(times)
	return times
}

func rounded(times []float64, tick float64) []float64 {
	out := make([]float64, len(times))
	for i, t := range times {
		out[i] = math.Floor(t/tick) * tick
	}
	return out
}

func hxFitOf[T Time](t testing.TB, rows Rows[T], marks []float64, o HXOptions) HXFit {
	t.Helper()
	fit, err := EstimateHX(t.Context(), rows, marks, o)
	check(t, err)
	return fit
}

func branchingOf(t testing.TB, m HX, within float64) float64 {
	t.Helper()
	curves, err := m.Curves()
	check(t, err)
	return curves.Branching(within)
}

var ever = math.Inf(1)
