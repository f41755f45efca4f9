package marks

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestALawKeepsTheMeanOfEveryHat(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, n := range []int{1, 7, 900, 20_000} {
		sorted := make([]float64, n)
		for i := range sorted {
			sorted[i] = max(math.Exp(2*r.NormFloat64()), 1) // half of them are the least
		}
		slices.Sort(sorted)
		hats := NewHats(sorted)
		law, all := NewLaw(sorted, hats), 0.0
		for j := range hats.Len() {
			want := 0.0
			for _, mark := range sorted {
				want += hats.At(j, mark) / float64(n)
			}
			if all += want; math.Abs(law.Mean(hats, j)-want) > 1e-12 {
				t.Errorf("%d marks: hat %d has a mean of %v, want %v", n, j, law.Mean(hats, j), want)
			}
		}
		if math.Abs(all-1) > 1e-12 || len(law.Values) > 80 {
			t.Errorf("%d marks: the hats sum to %v, and the law has %d values", n, all, len(law.Values))
		}
	}
}
