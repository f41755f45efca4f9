package model

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/hxsql/hxsql/model/internal/parallel"
)

// A stretch is the sorted rows of one session that lie in the window.
type stretch[T Time] struct {
	lo, hi      int
	start, stop *T
}

// build turns sorted rows into gaps. A positive tick spreads ties over it.
func (r *Rows[T]) build(tick float64) *Events {
	stretches := r.stretches()
	ev := &Events{
		types: r.NumTypes,
		gaps:  make([]float64, 0, len(r.Times)+len(stretches)),
		rows:  make([]int32, 0, len(r.Times)),
	}
	if ev.types > 1 {
		ev.fired = make([]typeSet, 0, cap(ev.gaps))
	}
	var farthest float64
	for _, s := range stretches {
		r.addSession(ev, s, tick)
		if s.lo < s.hi {
			farthest = max(farthest, math.Abs(float64(r.Times[s.lo])), math.Abs(float64(r.Times[s.hi-1])))
		}
	}
	c := clock{jitter: 2 * (math.Nextafter(farthest, huge) - farthest) / r.PerSecond}
	if whole[T]() {
		c = clock{perSecond: r.PerSecond}
	}
	ev.resolution = ev.lazyResolution(c)
	ev.index(r.Workers)
	return ev
}

// whole reports whether T is an integer type.
func whole[T Time]() bool { return T(1)/2 == 0 }

// ticks returns to - from, which does not overflow when from <= to.
func ticks[T Time](from, to T) float64 {
	if d := to - from; d >= 0 {
		return float64(d)
	}
	return float64(to) - float64(from)
}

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
	order := sortedOrder(len(all), func(i, j int32) int { return cmp.Compare(r.Times[all[i].lo], r.Times[all[j].lo]) })
	for k, i := range order[1:] {
		if r.Times[all[i].lo] <= r.Times[all[order[k]].hi-1] {
			return
		}
	}
	for k, i := range order[1:] {
		all[order[k]].stop, all[i].start = nil, nil
	}
}

func (r *Rows[T]) addSession(ev *Events, s stretch[T], tick float64) {
	added := session{lo: len(ev.gaps)}
	last, late := s.start, 0.0
	if s.lo < s.hi {
		if s.start != nil && *s.start < r.Times[s.lo] {
			ev.addGap(ticks(*s.start, r.Times[s.lo]) / r.PerSecond)
		}
		if ev.types == 1 && tick == 0 {
			ev.addEvent(&added, 0, s.lo)
			r.addMerged(ev, s)
		} else {
			late = r.addInstants(ev, &added, s, tick)
		}
		last = &r.Times[s.hi-1]
	}
	if last != nil && s.stop != nil {
		if wait := ticks(*last, *s.stop)/r.PerSecond - late; wait > 0 {
			ev.addGap(wait)
			added.censored = true
		}
	}
	added.hi = len(ev.gaps)
	ev.sessions = append(ev.sessions, added)
}

func (ev *Events) addGap(seconds float64) {
	ev.gaps = append(ev.gaps, seconds)
	if ev.fired != nil {
		ev.fired = append(ev.fired, 0)
	}
}

// addEvent puts an event at the end of the session's last gap.
func (ev *Events) addEvent(s *session, typ, row int) {
	ev.rows = append(ev.rows, int32(row))
	if len(ev.gaps) == s.lo {
		s.opening |= 1 << typ
	} else if ev.fired != nil {
		ev.fired[len(ev.gaps)-1] |= 1 << typ
	}
}

// addMerged adds a gap for each distinct time after the first. It is the usual
// case, and works on pieces of a long series in parallel.
func (r *Rows[T]) addMerged(ev *Events, s stretch[T]) {
	times, steps := r.Times[s.lo:s.hi], s.hi-s.lo-1
	before := make([]int, parallel.Pieces(steps, chunkLen)+1) // the gaps before each piece
	if len(before) > 2 {
		parallel.Ranges(r.Workers, steps, chunkLen, func(piece, lo, hi int) {
			before[piece+1] = changes(times[lo : hi+1])
		})
		for piece := range before[1:] {
			before[piece+1] += before[piece]
		}
	}
	gaps, rows := ev.gaps[len(ev.gaps):][:steps], ev.rows[len(ev.rows):][:steps]
	total := 0
	parallel.Ranges(r.Workers, steps, chunkLen, func(piece, lo, hi int) {
		at := before[piece]
		at += fillGaps(gaps[at:], rows[at:], times[lo:hi+1], s.lo+lo, r.PerSecond)
		if hi == steps {
			total = at
		}
	})
	ev.gaps, ev.rows = ev.gaps[:len(ev.gaps)+total], ev.rows[:len(ev.rows)+total]
	ev.ties += steps - total
}

func changes[T Time](times []T) (count int) {
	for i, t := range times[1:] {
		if t != times[i] {
			count++
		}
	}
	return count
}

func fillGaps[T Time](gaps []float64, rows []int32, times []T, firstRow int, perSecond float64) (count int) {
	last := times[0]
	for i, t := range times {
		if t != last {
			gaps[count], rows[count] = ticks(last, t)/perSecond, int32(firstRow+i)
			count++
			last = t
		}
	}
	return count
}

// An arrival is an event within one instant.
type arrival struct {
	late     float64 // seconds after the instant
	typ, row int
}

// addInstants adds the events of every instant, and returns how long after the
// last instant its last event falls.
func (r *Rows[T]) addInstants(ev *Events, added *session, s stretch[T], tick float64) (late float64) {
	var arrivals []arrival
	for lo, hi := s.lo, s.lo; lo < s.hi; lo = hi {
		for hi < s.hi && r.Times[hi] == r.Times[lo] {
			hi++
		}
		ev.ties += hi - lo - 1
		if lo > s.lo {
			ev.addGap(ticks(r.Times[lo-1], r.Times[lo])/r.PerSecond - late)
		}
		late = 0
		arrivals = r.arrivals(arrivals[:0], lo, hi, tick)
		for _, a := range arrivals {
			if a.late > late {
				ev.addGap(a.late - late)
				late = a.late
			}
			ev.addEvent(added, a.typ, a.row)
		}
	}
	return late
}

// arrivals appends the events that the rows of one instant make, in order.
func (r *Rows[T]) arrivals(out []arrival, lo, hi int, tick float64) []arrival {
	for row := lo; row < hi; row++ {
		out = append(out, arrival{row: row})
		if r.Types != nil {
			out[row-lo].typ = r.Types[row]
		}
	}
	if len(out) == 1 {
		return out
	}
	var count, seen [MaxTypes]float64
	for _, a := range out {
		count[a.typ]++
	}
	for i, a := range out {
		out[i].late = tick * (seen[a.typ] / count[a.typ])
		seen[a.typ]++
	}
	compare := func(a, b arrival) int { return cmp.Or(cmp.Compare(a.late, b.late), a.typ-b.typ) }
	slices.SortStableFunc(out, compare)
	return slices.CompactFunc(out, func(a, b arrival) bool { return compare(a, b) == 0 })
}
