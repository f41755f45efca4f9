// Package marks describes the numbers that events carry: how a mark changes an
// event's excitation, and how often each mark occurs.
package marks

import (
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"
)

// A Basis is functions of the mark that are not negative. An event's excitation is a weighted sum of them.
type Basis interface {
	Len() int
	At(function int, mark float64) float64
}

// Hats is a basis of curves that are straight between its ascending knots, and
// flat beyond them. With fewer than two knots it is the constant 1.
type Hats []float64

// Len returns the number of hats.
func (h Hats) Len() int { return max(len(h), 1) }

// At returns the value of the hat whose peak is at knot j.
func (h Hats) At(j int, mark float64) float64 {
	switch {
	case j > 0 && mark < h[j]:
		return max(mark-h[j-1], 0) / (h[j] - h[j-1])
	case j+1 < len(h) && mark > h[j]:
		return max(h[j+1]-mark, 0) / (h[j+1] - h[j])
	}
	return 1
}

// leastBeyond is the marks that must lie above a knot, for its hat to be more than noise.
const leastBeyond = 8

// NewHats puts knots at the ends of the sorted marks, and at their upper
// hundredth and thousandth. The effect is then a line over the bulk of the
// marks, and free among the rare large ones, which excite most. Each further knot would cost a column at every scale.
func NewHats(sorted []float64) Hats {
	n := len(sorted)
	if n == 0 {
		return nil
	}
	h := Hats{sorted[0]}
	for _, share := range []int{100, 1000} {
		if n/share >= leastBeyond {
			h = append(h, sorted[n-1-n/share])
		}
	}
	return slices.Compact(append(h, sorted[n-1]))
}

// A Law is the distribution of the marks of one type. The zero value is that of events without marks.
type Law struct{ Values, Shares []float64 }

// A law has about evenGroups values, and more in the upper tail, where a
// group holds at most a tailGroups-th of the marks that are left.
const evenGroups, tailGroups = 32, 4

// NewLaw replaces groups of the sorted marks by their means. No group crosses
// a knot, so the mean of every hat is kept.
func NewLaw(sorted []float64, knots Hats) (l Law) {
	above := func(x float64) int { return sort.Search(len(sorted), func(i int) bool { return sorted[i] > x }) }
	for lo, n := 0, len(sorted); lo < n; {
		last := sorted[lo+min(n/evenGroups, (n-lo)/tailGroups)]
		if k := sort.SearchFloat64s(knots, sorted[lo]); k < len(knots) {
			last = min(last, knots[k])
		}
		// A common value is a group of its own.
		hi := max(sort.SearchFloat64s(sorted, last), above(sorted[lo]))
		mean := min(max(stat.Mean(sorted[lo:hi], nil), sorted[lo]), sorted[hi-1])
		l.Values, l.Shares = append(l.Values, mean), append(l.Shares, float64(hi-lo)/float64(n))
		lo = hi
	}
	return l
}

// Mean returns the mean of one of a basis's functions.
func (l Law) Mean(b Basis, function int) (mean float64) {
	if len(l.Values) == 0 {
		return b.At(function, 0)
	}
	for i, value := range l.Values {
		mean += l.Shares[i] * b.At(function, value)
	}
	return mean
}

// Draw returns a random mark.
func (l Law) Draw(r *rand.Rand) float64 {
	if len(l.Values) == 0 {
		return 0
	}
	i := 0
	for u := r.Float64(); i < len(l.Values)-1 && u >= l.Shares[i]; i++ {
		u -= l.Shares[i]
	}
	return l.Values[i]
}
