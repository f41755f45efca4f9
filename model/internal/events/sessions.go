// Sorted rows cut into sessions, each with its share of the window from start to stop.

package events

import (
	"cmp"
	"sort"
)

// A stretch is the sorted rows of one session that lie in the window.
type stretch[T Time] struct {
	lo, hi      int
	start, stop *T
}

// stretches returns the sessions that have rows in the window, or one empty stretch when none has.
func (r *Rows[T]) stretches() []stretch[T] {
	var all []stretch[T]
	for lo := 0; lo < len(r.Times); {
		hi := len(r.Times)
		if r.Sessions != nil {
			hi = lo + sort.Search(hi-lo, func(i int) bool { return r.Sessions[lo+i] > r.Sessions[lo] })
		}
		s := stretch[T]{lo, hi, r.Start, r.Stop}
		if r.Start != nil {
			s.lo += sort.Search(hi-lo, func(i int) bool { return r.Times[lo+i] >= *r.Start })
		}
		if r.Stop != nil {
			s.hi = lo + sort.Search(hi-lo, func(i int) bool { return r.Times[lo+i] > *r.Stop })
		}
		if s.lo < s.hi {
			all = append(all, s)
		}
		lo = hi
	}
	if len(all) == 0 {
		return []stretch[T]{{start: r.Start, stop: r.Stop}}
	}
	if len(all) > 1 {
		r.shareWindow(all)
	}
	return all
}

// shareWindow leaves the start to the earliest session and the stop to the
// latest when no two overlap, so that the nights between them are not gaps.
func (r *Rows[T]) shareWindow(all []stretch[T]) {
	order := SortedOrder(len(all), func(i, j int32) int { return cmp.Compare(r.Times[all[i].lo], r.Times[all[j].lo]) })
	for k, i := range order[1:] {
		if r.Times[all[i].lo] <= r.Times[all[order[k]].hi-1] {
			return
		}
	}
	for k, i := range order[1:] {
		all[order[k]].stop, all[i].start = nil, nil
	}
}
