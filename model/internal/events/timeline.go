// A series held as times, with marks, for a model whose base rate moves.

package events

import (
	"cmp"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hxsql/hxsql/model/internal/verify"
)

// MaxTimelineTypes is the most types that a [Timeline] can have.
const MaxTimelineTypes = 256

// Keep makes an event of every row. Only a [Timeline] takes it.
const Keep Ties = "keep"

// ExactClock stands in place of a tick, and says that times were not rounded.
const ExactClock = -1

// TickTolerance is the share of a tick by which floating-point times may miss its multiples.
const TickTolerance = 1e-3

// Up to fewGaps could all be near multiples of the shortest by chance.
const fewGaps = 8

// A Timeline is events in order of session and time. On a rounded clock an
// event's time is the end of the tick in which it happened.
type Timeline struct {
	Times     []float64 // in seconds from the session's origin
	Types     []uint8
	Marks     []float64 // nil without marks
	Rows      []int32   // where each event was in the input
	Windows   []Window
	NumTypes  int
	InputRows int     // that lay in the windows
	Ties      int     // the rows that shared an instant with an earlier row
	Tick      float64 // in seconds; 0 for exact times
	Keep      bool    // tied rows are events of their own, in an arbitrary order
}

// A Window is a session: the events from Lo to Hi, and the time for which they were watched.
type Window struct {
	Lo, Hi int
	// First is the first event after time 0. Those before it open the session, and are not explained by the model.
	First          int
	Origin, Length float64 // in seconds
	// FromRow and ToRow are the rows of the input at which the watch began and ended, or -1 where start or stop says when.
	FromRow, ToRow int
}

// NewTimeline makes a timeline of rows and their marks, if any. A tick of 0
// is found from the times. Times are rounded to any other but [ExactClock].
func NewTimeline[T Time](r Rows[T], marks []float64, tick float64) (*Timeline, error) {
	l := &Timeline{Keep: r.Ties == Keep}
	switch {
	case !slices.Contains([]Ties{"", Merge, Keep, Reject}, r.Ties):
		return nil, verify.Unknown("ties", string(r.Ties), []string{string(Merge), string(Keep), string(Reject)})
	case marks != nil && len(marks) != len(r.Times):
		return nil, errors.New("marks need one entry for each time")
	case slices.ContainsFunc(marks, func(m float64) bool { return !(math.Abs(m) < verify.Huge) }):
		return nil, errors.New("a mark is NaN, infinite or beyond 1e100: filter out such rows")
	case l.Keep:
		r.Ties = Merge
	}
	if err := r.complete(MaxTimelineTypes); err != nil {
		return nil, err
	}
	order, err := r.sort()
	if err != nil {
		return nil, err
	}
	if order != nil {
		marks = permute(marks, order)
	}
	stretches := r.stretches()
	r.fill(l, stretches, marks, order)
	if err := l.setClock(r.clock(stretches), tick); err != nil {
		return nil, err
	}
	l.settleTies()
	switch {
	case l.Ties > 0 && r.Ties == Reject:
		return nil, errors.New("some rows share an instant with an earlier row, and ties is 'error': use 'merge' or 'keep'")
	case l.Ties > 0 && l.Keep && l.Tick == 0 && l.Span() > 0:
		return nil, errors.New("some rows share an instant, which ties 'keep' can explain only by a rounded clock, and the times are taken as exact: " +
			"give the tick as clock, or use ties 'merge'")
	}
	return l, nil
}

// fill makes an event of each sorted row in the stretches.
func (r *Rows[T]) fill(l *Timeline, stretches []stretch[T], marks []float64, order []int32) {
	n := 0
	for _, s := range stretches {
		n += s.hi - s.lo
	}
	l.NumTypes, l.Times, l.Types, l.Rows = r.NumTypes, make([]float64, n), make([]uint8, n), make([]int32, n)
	l.InputRows = n
	next := 0
	for _, s := range stretches {
		from, to := s.start, s.stop
		if s.lo < s.hi {
			from, to = cmp.Or(from, &r.Times[s.lo]), cmp.Or(to, &r.Times[s.hi-1])
		}
		w := Window{Lo: next, Hi: next + s.hi - s.lo}
		if from != nil && to != nil {
			w.Origin, w.Length = float64(*from)/r.PerSecond, ticks(*from, *to)/r.PerSecond
		}
		for row := s.lo; row < s.hi; row, next = row+1, next+1 {
			l.Times[next], l.Rows[next] = ticks(*from, r.Times[row])/r.PerSecond, int32(row)
			if r.Types != nil {
				l.Types[next] = uint8(r.Types[row])
			}
			if order != nil {
				l.Rows[next] = order[row]
			}
		}
		if w.FromRow, w.ToRow = -1, -1; s.lo < s.hi && s.start == nil {
			w.FromRow = int(l.Rows[w.Lo])
		}
		if s.lo < s.hi && s.stop == nil {
			w.ToRow = int(l.Rows[w.Hi-1])
		}
		if marks != nil {
			l.Marks = append(slices.Grow(l.Marks, n-len(l.Marks)), marks[s.lo:s.hi]...)
		}
		l.Windows = append(l.Windows, w)
	}
}

// Session returns the timeline of one session alone. It does not know its ties apart from those of the others.
func (l *Timeline) Session(k int) *Timeline {
	own, w := *l, l.Windows[k]
	own.Times, own.Types, own.Rows = l.Times[w.Lo:w.Hi], l.Types[w.Lo:w.Hi], l.Rows[w.Lo:w.Hi]
	if l.Marks != nil {
		own.Marks = l.Marks[w.Lo:w.Hi]
	}
	w.Lo, w.Hi, w.First = 0, w.Hi-w.Lo, w.First-w.Lo
	own.Windows = []Window{w}
	return &own
}

// Gaps yields the gaps between the distinct times of each session.
func (l *Timeline) Gaps(yield func(float64) bool) {
	for _, w := range l.Windows {
		for i := w.Lo + 1; i < w.Hi; i++ {
			if gap := l.Times[i] - l.Times[i-1]; gap > 0 && !yield(gap) {
				return
			}
		}
	}
}

// Instants yields where the events of each distinct time in a session begin and end.
func (l *Timeline) Instants(w Window) iter.Seq2[int, int] {
	return func(yield func(lo, hi int) bool) {
		for lo, hi := w.Lo, w.Lo; lo < w.Hi; lo = hi {
			for hi < w.Hi && l.Times[hi] == l.Times[lo] {
				hi++
			}
			if !yield(lo, hi) {
				return
			}
		}
	}
}

// GapRange returns the shortest and the longest of [Timeline.Gaps], or +Inf and 0 when there are none.
func (l *Timeline) GapRange() (shortest, longest float64) {
	shortest = math.Inf(1)
	for gap := range l.Gaps {
		if gap < shortest {
			shortest = gap
		}
		if gap > longest {
			longest = gap
		}
	}
	return shortest, longest
}

// Span returns the seconds for which the events were watched, in all sessions.
func (l *Timeline) Span() (seconds float64) {
	for _, w := range l.Windows {
		seconds += w.Length
	}
	return seconds
}

// setClock finds the tick, or rounds the times to the given one, counting from each session's first event.
func (l *Timeline) setClock(c clock, tick float64) error {
	shortest, _ := l.GapRange()
	if shortest < verify.Tiny || !(l.Span() < verify.Huge) {
		return errGapRange
	}
	if tick == 0 {
		c.jitter *= 2 // times are rounded again when the origin is taken off
		if l.Tick = c.tick(l.Gaps, shortest); l.Tick == 0 && len(l.Times) > fewGaps {
			l.Tick = commonStep(l.Gaps, shortest, shortest*TickTolerance) // such as a 60th, which no decimal holds
		}
	}
	if tick <= 0 {
		return nil
	}
	l.Tick = tick
	for k, w := range l.Windows {
		for i := w.Lo + 1; i < w.Hi; i++ {
			l.Times[i] = l.Times[w.Lo] + tick*math.Floor((l.Times[i]-l.Times[w.Lo])/tick+0.5)
			l.Windows[k].Length = max(w.Length, l.Times[i])
		}
	}
	return nil
}

// settleTies counts the ties, and leaves each instant with its events, in an order that does not depend on the rows'.
func (l *Timeline) settleTies() {
	kept, random := 0, rand.New(rand.NewPCG(0, 0))
	var instant []event
	for k := range l.Windows {
		w := &l.Windows[k]
		instants := l.Instants(*w)
		w.Lo, w.First = kept, kept
		for lo, hi := range instants {
			l.Ties += hi - lo - 1
			time := l.Times[lo]
			instant = l.instant(instant[:0], lo, hi, random)
			for _, e := range instant {
				l.Times[kept], l.Types[kept], l.Rows[kept] = time, e.typ, e.row
				if l.Marks != nil {
					l.Marks[kept] = e.mark
				}
				kept++
			}
			if time == 0 {
				w.First = kept
			}
		}
		w.Hi = kept
	}
	l.Times, l.Types, l.Rows = l.Times[:kept], l.Types[:kept], l.Rows[:kept]
	if l.Marks != nil {
		l.Marks = l.Marks[:kept]
	}
}

type event struct {
	mark float64
	row  int32
	typ  uint8
}

// instant appends the events that the tied rows from lo to hi make. A merged
// event has the largest mark of its type. Kept ones are shuffled, so that no type or size always leads.
func (l *Timeline) instant(out []event, lo, hi int, random *rand.Rand) []event {
	if l.NumTypes == 1 && l.Marks == nil && !l.Keep {
		hi = lo + 1
	}
	for i := lo; i < hi; i++ {
		if out = append(out, event{row: l.Rows[i], typ: l.Types[i]}); l.Marks != nil {
			out[i-lo].mark = l.Marks[i]
		}
	}
	if len(out) == 1 {
		return out
	}
	slices.SortStableFunc(out, func(a, b event) int { return cmp.Or(cmp.Compare(a.typ, b.typ), cmp.Compare(b.mark, a.mark)) })
	if !l.Keep {
		return slices.CompactFunc(out, func(a, b event) bool { return a.typ == b.typ })
	}
	random.Shuffle(len(out), func(i, j int) { out[i], out[j] = out[j], out[i] })
	return out
}
