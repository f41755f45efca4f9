// Sorted rows turned into gaps, with ties merged or spread.

package events

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/parallel"
)

// build turns sorted rows into gaps. A positive tick spreads ties over it.
func (r *Rows[T]) build(tick float64) *Series {
	stretches := r.stretches()
	ev := &Series{
		Types: r.NumTypes,
		Gaps:  make([]float64, 0, len(r.Times)+len(stretches)),
		Rows:  make([]int32, 0, len(r.Times)),
	}
	if ev.Types > 1 {
		ev.fired, ev.firings = make([]TypeSet, 0, cap(ev.Gaps)), make([][]int32, ev.Types)
	}
	for _, s := range stretches {
		r.addSession(ev, s, tick)
	}
	c := r.clock(stretches)
	ev.resolution = sync.OnceValue(func() float64 { return c.tick(ev.betweenEvents, ev.Shortest) })
	ev.index(r.Workers)
	return ev
}

func (r *Rows[T]) addSession(ev *Series, s stretch[T], tick float64) {
	added := Session{Lo: len(ev.Gaps)}
	last, late := s.start, 0.0
	if s.lo < s.hi {
		if s.start != nil && *s.start < r.Times[s.lo] {
			ev.addGap(ticks(*s.start, r.Times[s.lo]) / r.PerSecond)
		}
		if ev.Types == 1 && tick == 0 {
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
			added.Censored = true
		}
	}
	added.Hi = len(ev.Gaps)
	ev.Sessions = append(ev.Sessions, added)
}

func (ev *Series) addGap(seconds float64) {
	ev.Gaps = append(ev.Gaps, seconds)
	if ev.fired != nil {
		ev.fired = append(ev.fired, 0)
	}
}

// addEvent puts an event at the end of the session's last gap.
func (ev *Series) addEvent(s *Session, typ, row int) {
	ev.Rows = append(ev.Rows, int32(row))
	if len(ev.Gaps) == s.Lo {
		s.Opening = ev.with(s.Opening, typ)
	} else if ev.fired != nil {
		last := &ev.fired[len(ev.Gaps)-1]
		*last = ev.with(*last, typ)
		ev.firings[typ] = append(ev.firings[typ], int32(len(ev.Gaps)-1))
	}
}

// addMerged adds a gap for each distinct time after the first. It is the usual
// case, and works on pieces of a long series in parallel.
func (r *Rows[T]) addMerged(ev *Series, s stretch[T]) {
	times, steps := r.Times[s.lo:s.hi], s.hi-s.lo-1
	before := make([]int, parallel.Pieces(steps, ChunkLen)+1) // the gaps before each piece
	if len(before) > 2 {
		parallel.Ranges(r.Workers, steps, ChunkLen, func(piece, lo, hi int) {
			before[piece+1] = changes(times[lo : hi+1])
		})
		for piece := range before[1:] {
			before[piece+1] += before[piece]
		}
	}
	gaps, rows := ev.Gaps[len(ev.Gaps):][:steps], ev.Rows[len(ev.Rows):][:steps]
	total := 0
	parallel.Ranges(r.Workers, steps, ChunkLen, func(piece, lo, hi int) {
		at := before[piece]
		at += fillGaps(gaps[at:], rows[at:], times[lo:hi+1], s.lo+lo, r.PerSecond)
		if hi == steps {
			total = at
		}
	})
	ev.Gaps, ev.Rows = ev.Gaps[:len(ev.Gaps)+total], ev.Rows[:len(ev.Rows)+total]
	ev.Ties += steps - total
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
func (r *Rows[T]) addInstants(ev *Series, added *Session, s stretch[T], tick float64) (late float64) {
	var arrivals []arrival
	for lo, hi := s.lo, s.lo; lo < s.hi; lo = hi {
		for hi < s.hi && r.Times[hi] == r.Times[lo] {
			hi++
		}
		ev.Ties += hi - lo - 1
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
	var count, seen [MaxTypes]int32
	for _, a := range out {
		count[a.typ]++
	}
	for i, a := range out {
		out[i].late = tick * (float64(seen[a.typ]) / float64(count[a.typ]))
		seen[a.typ]++
	}
	compare := func(a, b arrival) int { return cmp.Or(cmp.Compare(a.late, b.late), a.typ-b.typ) }
	slices.SortStableFunc(out, compare)
	return slices.CompactFunc(out, func(a, b arrival) bool { return compare(a, b) == 0 })
}
