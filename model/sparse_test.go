package model

import (
	"math"
	"slices"
	"testing"
)

func TestSparse(t *testing.T) {
	for name, c := range map[string]struct {
		q    Quotes[float64]
		dt   float64
		want []Move
	}{
		"the last change of each interval": {
			Quotes[float64]{Times: []float64{0.1, 0.2, 0.3, 0.4, 1.2, 1.3, 2.5}, Prices: []float64{10, 11, 12, 12, 13, 12, 9}}, 1, []Move{{2, 2}, {6, -3}},
		},
		"every change":          {Quotes[float64]{Times: []float64{3, 1, 2}, Prices: []float64{10, 10, 11}}, 0, []Move{{2, 1}, {0, -1}}},
		"an interval's own end": {Quotes[float64]{Times: []float64{0, 1.05, 1.1, 1.15}, Prices: []float64{1, 2, 3, 4}}, 0.1, []Move{{2, 2}, {3, 1}}},
		"the lower median":      {Quotes[float64]{Times: []float64{0, 1, 1, 1, 1}, Prices: []float64{1, 9, 3, 2, 7}}, 0, []Move{{2, 2}}},
		"the last by seq":       {Quotes[float64]{Times: []float64{0, 1, 1}, Prices: []float64{1, 9, 3}, Seq: []int64{0, 5, 4}}, 0, []Move{{1, 8}}},
		"rounding is no change": {Quotes[float64]{Times: []float64{0, 1}, Prices: []float64{0.3, math.Nextafter(0.3, 1)}}, 0, nil},
	} {
		got, err := Sparse(c.q, c.dt)
		check(t, err)
		if !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestSparseIsExactToTheNanosecond(t *testing.T) {
	for _, end := range []int64{1_700_000_000_500_000_000, -500_000_000} {
		got, err := Sparse(Quotes[int64]{Times: []int64{end - 2, end - 1, end, end + 1}, Prices: []float64{1, 2, 3, 5}, PerSecond: 1e9}, 0.5)
		check(t, err)
		if want := []Move{{2, 2}, {3, 2}}; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestSparseNamesBadInput(t *testing.T) {
	_, err := Sparse(Quotes[int64]{Times: []int64{1}, Prices: []float64{math.NaN()}}, 1)
	wantError(t, err, "a price is NaN")
	_, err = Sparse(Quotes[int64]{}, -1)
	wantError(t, err, "dt must be at least 0")
}
