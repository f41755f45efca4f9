// Sorted rows turned into gaps, with ties merged or spread.

package events

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/special"
)

// build turns sorted rows into gaps. A positive tick spreads ties over it.
func (r *Rows[T]) build(ev *Series, tick float64) {
	stretches := r.stretches()
	*ev = Series{
		Types:    r.NumTypes,
		Gaps:     slices.Grow(ev.Gaps[:0], len(r.Times)+len(stretches)),
		Rows:     slices.Grow(ev.Rows[:0], len(r.Times)),
		Sessions: ev.Sessions[:0], Blocks: ev.Blocks, Chunks: ev.Chunks,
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

// addMerged adds a gap for each distinct time after the first. It is the usual case.
func (r *Rows[T]) addMerged(ev *Series, s stretch[T]) {
	times, steps := r.Times[s.lo:s.hi], s.hi-s.lo-1
	gaps, rows := ev.Gaps[len(ev.Gaps):][:steps], ev.Rows[len(ev.Rows):][:steps]
	var count int
	if steps > ChunkLen && r.Workers != 1 {
		count = fillGapsInPieces(gaps, rows, times, s.lo, r.PerSecond, r.Workers)
	} else {
		count = fillGaps(gaps, rows, times, s.lo, r.PerSecond)
	}
	ev.Gaps, ev.Rows = ev.Gaps[:len(ev.Gaps)+count], ev.Rows[:len(ev.Rows)+count]
	ev.Ties += steps - count
}

// fillGapsInPieces is [fillGaps] on several cores.
func fillGapsInPieces[T Time](gaps []float64, rows []int32, times []T, firstRow int, perSecond float64, workers int) (count int) {
	before := make([]int, parallel.Pieces(len(gaps), ChunkLen)+1) // the gaps before each piece
	parallel.Ranges(workers, len(gaps), ChunkLen, func(piece, lo, hi int) { before[piece+1] = changes(times[lo : hi+1]) })
	for piece := range before[1:] {
		before[piece+1] += before[piece]
	}
	parallel.Ranges(workers, len(gaps), ChunkLen, func(piece, lo, hi int) {
		from, to := before[piece], before[piece+1]
		fillGaps(gaps[from:to], rows[from:to], times[lo:hi+1], firstRow+lo, perSecond)
	})
	return before[len(before)-1]
}

func changes[T Time](times []T) (count int) {
	for i, t := range times[1:] {
		count += special.Count(t != times[i])
	}
	return count
}

// fillGaps writes a gap for every row, and keeps those that are not 0: ties come too irregularly for a branch.
func fillGaps[T Time](gaps []float64, rows []int32, times []T, firstRow int, perSecond float64) (count int) {
	rows, last := rows[:len(gaps)], times[0]
	for i, t := range times[1:] {
		if uint(count) >= uint(len(gaps)) {
			break
		}
		gaps[count], rows[count] = ticks(last, t)/perSecond, int32(firstRow+1+i)
		count += special.Count(t != last)
		last = t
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
