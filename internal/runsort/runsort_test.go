package runsort

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// orders arrange increasing times as they may reach an aggregate.
var orders = map[string]func(r *rand.Rand, xs []int64){
	"sorted":   func(*rand.Rand, []int64) {},
	"reversed": func(_ *rand.Rand, xs []int64) { slices.Reverse(xs) },
	"shuffled": func(r *rand.Rand, xs []int64) {
		r.Shuffle(len(xs), func(i, j int) { xs[i], xs[j] = xs[j], xs[i] })
	},
	"two threads": func(_ *rand.Rand, xs []int64) { deal(xs, 5000) },
	"two venues":  func(_ *rand.Rand, xs []int64) { deal(xs, 1) },
	"late prints": func(r *rand.Rand, xs []int64) {
		for i := 100; i < len(xs); i += 1 + r.IntN(200) {
			xs[i] = xs[i-r.IntN(100)]
		}
	},
	"few values": func(r *rand.Rand, xs []int64) {
		for i := range xs {
			xs[i] = []int64{math.MinInt64, -1, 0, math.MaxInt64}[r.IntN(4)]
		}
	},
	"every scale": func(r *rand.Rand, xs []int64) {
		for i := range xs {
			xs[i] = int64(r.Uint64()) >> r.IntN(64)
		}
	},
}

// deal puts the odd blocks of xs after the even ones.
func deal(xs []int64, block int) {
	var hands [2][]int64
	for i, x := range xs {
		hands[i/block%2] = append(hands[i/block%2], x)
	}
	copy(xs, slices.Concat(hands[:]...))
}

func arrive(r *rand.Rand, order string, n int) []int64 {
	xs, now := make([]int64, n), int64(1e18)
	for i := range xs {
		now += int64(math.Exp(r.Float64()*20)) - 1
		xs[i] = now
	}
	orders[order](r, xs)
	return xs
}

func TestSortAgreesWithTheStandardLibrary(t *testing.T) {
	for order := range orders {
		r := rand.New(rand.NewPCG(1, 2))
		for _, n := range []int{0, 1, tiny, tiny + 1, 300, 5000, 3*perWorker + 7} {
			xs := arrive(r, order, n)
			before, want := slices.Clone(xs), slices.Sorted(slices.Values(xs))
			for _, workers := range []int{1, 3} {
				got := make([]int64, n)
				Sort(t.Context(), got, slices.Collect(slices.Chunk(xs, 1+r.IntN(4096))), workers)
				if !slices.Equal(got, want) {
					t.Errorf("%s, %d values, %d workers: not sorted", order, n, workers)
				}
			}
			if !slices.Equal(xs, before) {
				t.Errorf("%s, %d values: the pieces changed", order, n)
			}
		}
	}
}

func TestOrderAgreesWithTheStandardLibrary(t *testing.T) {
	for order := range orders {
		r := rand.New(rand.NewPCG(3, 4))
		for _, n := range []int{0, 1, 300, 2*perWorker + 7} {
			values, ranks, want := arrive(r, order, n), make([]int64, n), make([]int, n)
			for i, rank := range r.Perm(n) {
				ranks[i], want[i] = int64(rank), i
			}
			slices.SortFunc(want, func(i, j int) int { return cmp.Or(cmp.Compare(values[i], values[j]), cmp.Compare(ranks[i], ranks[j])) })
			if !slices.Equal(Order(t.Context(), values, ranks, 2), want) {
				t.Errorf("%s, %d values: not in order", order, n)
			}
		}
	}
}

func BenchmarkSort(b *testing.B) {
	for order := range orders {
		for _, n := range []int{50_000, 4_000_000} {
			b.Run(fmt.Sprint(order, "/", n), func(b *testing.B) {
				pieces := slices.Collect(slices.Chunk(arrive(rand.New(rand.NewPCG(1, 2)), order, n), 4096))
				dst := make([]int64, n)
				for b.Loop() {
					Sort(b.Context(), dst, pieces, 1)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*n), "ns/value")
			})
		}
	}
}
