// Rows put in order of session and time.

package events

import (
	"cmp"
	"errors"
	"slices"

	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// ErrNotFinite is the error for a time that is no number.
var ErrNotFinite = errors.New("a time is NaN or infinite: filter out such rows")

// sort replaces unsorted rows by sorted copies, and returns where each came from.
func (r *Rows[T]) sort() ([]int32, error) {
	if r.Sessions == nil && ascending(r.Times, r.Workers) {
		return nil, nil
	}
	if slices.ContainsFunc(r.Times, func(t T) bool { return !verify.Finite(t) }) {
		return nil, ErrNotFinite
	}
	order := SortedOrder(len(r.Times), func(i, j int32) int {
		if r.Sessions != nil && r.Sessions[i] != r.Sessions[j] {
			return cmp.Compare(r.Sessions[i], r.Sessions[j])
		}
		return cmp.Compare(r.Times[i], r.Times[j])
	})
	r.Times, r.Types, r.Sessions = permute(r.Times, order), permute(r.Types, order), permute(r.Sessions, order)
	return order, nil
}

// ascending reports whether the times are finite and in order.
func ascending[T Time](times []T, workers int) bool {
	switch {
	case len(times) == 0:
		return true
	case !verify.Finite(times[0]) || !verify.Finite(times[len(times)-1]):
		return false
	case len(times) <= ChunkLen+1:
		last := times[0]
		for _, t := range times {
			if !(last <= t) {
				return false
			}
			last = t
		}
		return true
	}
	inOrder := make([]bool, parallel.Pieces(len(times)-1, ChunkLen))
	parallel.Ranges(workers, len(times)-1, ChunkLen, func(piece, lo, hi int) { inOrder[piece] = ascending(times[lo:hi+1], 1) })
	return !slices.Contains(inOrder, false)
}

// SortedOrder returns the numbers below n, in the order that compare gives them.
func SortedOrder(n int, compare func(i, j int32) int) []int32 {
	order := make([]int32, n)
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortFunc(order, compare)
	return order
}

func permute[T Time | int](values []T, order []int32) []T {
	if values == nil {
		return nil
	}
	out := make([]T, len(order))
	for i, from := range order {
		out[i] = values[from]
	}
	return out
}
