package ks

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestDistanceMatchesAFullSort(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	cdf := func(x float64) float64 { return -math.Expm1(-x) }
	for name, draw := range map[string]func() float64{
		"the law itself": r.ExpFloat64,
		"another law":    func() float64 { return math.Exp(2 * r.NormFloat64()) },
		"rounded":        func() float64 { return math.Floor(20*r.ExpFloat64()) / 20 },
		"one value":      func() float64 { return 0.7 },
		"out of range":   func() float64 { return math.Exp(60 * r.NormFloat64()) },
	} {
		for _, n := range []int{1, 2, 3, 19, 255, 1000, fewValues, fewValues + 1, 30_000, piece + 77} {
			x := make([]float64, n)
			for i := range x {
				x[i] = draw()
			}
			got, inColumns, want := Distance(x, Pointwise(cdf), 2), Distance(x, Exponential, 1), 0.0
			slices.Sort(x)
			for i, v := range x {
				want = max(want, cdf(v)-float64(i)/float64(n), float64(i+1)/float64(n)-cdf(v))
			}
			if !(math.Abs(got-want) <= 1e-15 && math.Abs(inColumns-want) <= 1e-15) {
				t.Errorf("%s, n %d: got %v and %v, want %v", name, n, got, inColumns, want)
			}
		}
	}
}
