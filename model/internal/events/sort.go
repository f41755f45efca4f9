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
	if len(times) == 0 {
		return true
	}
	broken := make([]bool, parallel.Pieces(len(times)-1, ChunkLen))
	parallel.Ranges(workers, len(times)-1, ChunkLen, func(piece, lo, hi int) {
		last := times[lo]
		for _, t := range times[lo+1 : hi+1] {
			if !(last <= t) {
				broken[piece] = true
				return
			}
			last = t
		}
	})
	return verify.Finite(times[0]) && verify.Finite(times[len(times)-1]) && !slices.Contains(broken, true)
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
