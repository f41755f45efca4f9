// Sorted rows cut into sessions, each with its share of the window from start to stop.

package events

import (
	"cmp"
	"slices"
	"sort"
)

// A stretch is the sorted rows of one session that lie in the window.
type stretch[T Time] struct {
	lo, hi      int
	start, stop *T
}

// stretches returns the sessions that were watched, or one empty stretch when none was.
//
// When the rows of any two overlap in time the sessions share a clock, and each
// has the whole window, with or without events in it. Otherwise the start goes to
// the earliest with events and the stop to the latest, so that the nights between
// them are not gaps.
func (r *Rows[T]) stretches() []stretch[T] {
	all := r.sessions()
	shared := r.overlap(all)
	for i := range all {
		r.narrow(&all[i])
	}
	if !shared || r.Start == nil || r.Stop == nil {
		all = slices.DeleteFunc(all, stretch[T].empty)
	}
	if len(all) == 0 {
		return []stretch[T]{{start: r.Start, stop: r.Stop}}
	}
	if !shared {
		order := r.inTime(all)
		for k, i := range order[1:] {
			all[order[k]].stop, all[i].start = nil, nil
		}
	}
	return all
}

func (s stretch[T]) empty() bool { return s.lo >= s.hi }

// sessions returns all the rows of each session, in the order of their labels.
func (r *Rows[T]) sessions() (all []stretch[T]) {
	watched := r.watched
	for lo := 0; lo < len(r.Times) || len(watched) > 0; {
		hi := len(r.Times)
		if r.Sessions != nil {
			label := 0
			if lo < hi {
				label = r.Sessions[lo]
			}
			if len(watched) > 0 && (lo == hi || watched[0] <= label) {
				label, watched = watched[0], watched[1:]
			}
			hi = lo + sort.Search(hi-lo, func(i int) bool { return r.Sessions[lo+i] > label })
		}
		all, lo = append(all, stretch[T]{lo, hi, r.Start, r.Stop}), hi
	}
	return all
}

// narrow leaves out the rows that lie outside the window.
func (r *Rows[T]) narrow(s *stretch[T]) {
	times, lo := r.Times[s.lo:s.hi], s.lo
	if r.Start != nil {
		s.lo = lo + sort.Search(len(times), func(i int) bool { return times[i] >= *r.Start })
	}
	if r.Stop != nil {
		s.hi = lo + sort.Search(len(times), func(i int) bool { return times[i] > *r.Stop })
	}
}

// overlap reports whether the rows of any two sessions overlap in time, or too few have rows to tell.
func (r *Rows[T]) overlap(all []stretch[T]) bool {
	if len(all) < 2 {
		return true
	}
	filled := slices.DeleteFunc(slices.Clone(all), stretch[T].empty)
	order := r.inTime(filled)
	for k := 1; k < len(order); k++ {
		if r.Times[filled[order[k]].lo] <= r.Times[filled[order[k-1]].hi-1] {
			return true
		}
	}
	return len(filled) < 2
}

// inTime returns the order of stretches that have rows, by their first.
func (r *Rows[T]) inTime(all []stretch[T]) []int32 {
	return SortedOrder(len(all), func(i, j int32) int { return cmp.Compare(r.Times[all[i].lo], r.Times[all[j].lo]) })
}
