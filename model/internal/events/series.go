// Package events turns rows of timestamps into a series of events: it sorts them,
// cuts them into sessions, treats their ties and finds the tick of their clock.
package events

import (
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/special"
)

// A Series is events, held as the gaps between them. It does not change once it
// is made, and may be shared between goroutines.
type Series struct {
	Gaps    []float64 // in seconds
	fired   []TypeSet // the types that end each gap; nil when there is only one type
	tied    [][]uint8 // the types at each instant that has several
	firings [][]int32 // the gaps that each type ends, when there are several
	Rows    []int32   // the input row of each event, in order of time and then type

	Sessions []Session
	Blocks   []Block
	Chunks   []Chunk

	Types    int
	Ties     int     // the rows that shared an instant with an earlier row
	Span     float64 // the seconds observed, in all sessions
	Shortest float64 // of the gaps that end in an event

	Spread bool // the ties were spaced out within the clock's tick

	resolution func() float64
}

// A Session is a stretch of gaps that starts with no excitation.
type Session struct {
	Lo, Hi   int
	Opening  TypeSet // the events at its start; none when a window's start opens it
	Censored bool    // a window's stop ends its last gap, and no event does
}

// BetweenEvents returns the range of its gaps that have an event at both ends.
func (s *Session) BetweenEvents() (lo, hi int) {
	lo, hi = s.Lo, s.Hi
	if s.Opening == 0 {
		lo++
	}
	if s.Censored {
		hi--
	}
	return lo, max(lo, hi)
}

// Len returns the number of events.
func (ev *Series) Len() int { return len(ev.Rows) }

// Resolution returns the tick of the clock in seconds: the longest step that
// all gaps are multiples of. It is 0 when the times are continuous.
func (ev *Series) Resolution() float64 { return ev.resolution() }

// Ending returns the types that end gap i of session s.
func (ev *Series) Ending(s *Session, i int) TypeSet {
	switch {
	case i < s.Lo:
		return s.Opening
	case s.Censored && i == s.Hi-1:
		return 0
	case ev.fired == nil:
		return 1
	}
	return ev.fired[i]
}

// Terms returns the number of gaps that end in an event.
func (ev *Series) Terms() int {
	n := len(ev.Gaps)
	for _, s := range ev.Sessions {
		if s.Censored {
			n--
		}
	}
	return n
}

// Blank returns a series of so many types that lasts a second, and has no events.
func Blank(types int) *Series {
	return &Series{Types: types, Span: 1, Shortest: 1, firings: make([][]int32, types)}
}

// Counts returns the number of events of each type that end a gap.
func (ev *Series) Counts() []int {
	if ev.Types == 1 {
		return []int{ev.Terms()}
	}
	counts := make([]int, ev.Types)
	for typ := range counts {
		counts[typ] = ev.Count(typ)
	}
	return counts
}

// Count returns one of [Series.Counts], in a series of several types.
func (ev *Series) Count(typ int) int { return len(ev.firings[typ]) }

// EvenlySpaced reports whether the gaps are all the same.
func (ev *Series) EvenlySpaced() bool {
	total := ev.Span
	for _, s := range ev.Sessions {
		if s.Censored {
			total -= ev.Gaps[s.Hi-1]
		}
	}
	return ev.Shortest*float64(ev.Terms()) > total*(1-1e-3)
}

// Dispersion returns the variance of the gaps over the square of their mean.
func (ev *Series) Dispersion() float64 {
	return floats.Dot(ev.Gaps, ev.Gaps)*float64(len(ev.Gaps))/(ev.Span*ev.Span) - 1
}

// LastEvent returns the gap that the last event ends, or -1 when it ends none, and its types.
func (ev *Series) LastEvent() (gap int, types TypeSet) {
	s := &ev.Sessions[len(ev.Sessions)-1]
	if gap = s.Hi - 1; s.Censored {
		gap--
	}
	if gap < s.Lo {
		return -1, s.Opening
	}
	return gap, ev.Ending(s, gap)
}

// Uncensored returns, in place, those of the values, one for each gap, whose gap ends in an event.
func (ev *Series) Uncensored(values []float64) []float64 {
	kept := 0
	for _, s := range ev.Sessions {
		n := s.Hi - s.Lo - int(special.Indicator(s.Censored))
		if kept != s.Lo {
			copy(values[kept:], values[s.Lo:s.Lo+n])
		}
		kept += n
	}
	return values[:kept]
}

// Interrupted reports whether a stop cuts a gap short in a session other than the last.
func (ev *Series) Interrupted() bool {
	return slices.ContainsFunc(ev.Sessions[:len(ev.Sessions)-1], func(s Session) bool { return s.Censored })
}

// SumBetweenEvents appends the sums of values, one for each gap, from each event
// of a type to its next. The sums may overwrite the values. A wait that a
// session's end cuts short goes on in the next session: long waits are the
// likeliest to be cut, so the finished ones alone would be too short.
func (ev *Series) SumBetweenEvents(sums, values []float64, typ int) []float64 {
	sum := 0.0
	for k := range ev.Sessions {
		s := &ev.Sessions[k]
		counting, lo := ev.KnowsWait(s, typ), s.Lo
		for gap := range ev.ended(s, typ) {
			if counting {
				sums, sum = append(sums, addUp(sum, values[lo:gap+1])), 0
			}
			counting, lo = true, gap+1
		}
		if counting {
			sum = addUp(sum, values[lo:s.Hi])
		}
	}
	return sums
}

// ended yields the gaps of a session that a type ends.
func (ev *Series) ended(s *Session, typ int) iter.Seq[int] {
	return func(yield func(int) bool) {
		if ev.fired == nil {
			for gap := s.Lo; gap < s.Hi; gap++ {
				if ev.Ending(s, gap) != 0 && !yield(gap) {
					break
				}
			}
			return
		}
		for _, gap := range ev.Firings(&Block{Lo: s.Lo, Hi: s.Hi}, typ) {
			if !yield(int(gap)) {
				return
			}
		}
	}
}

func addUp(sum float64, values []float64) float64 {
	for _, value := range values {
		sum += value
	}
	return sum
}

// Quiet returns the seconds from the last session's last event, or else its start, to its stop.
func (ev *Series) Quiet() float64 {
	if final := ev.Sessions[len(ev.Sessions)-1]; final.Censored {
		return ev.Gaps[final.Hi-1]
	}
	return 0
}

// BetweenEvents returns the number of gaps that have an event at both ends, and their seconds.
func (ev *Series) BetweenEvents() (gaps int, seconds float64) {
	seconds = ev.Span
	for _, s := range ev.Sessions {
		lo, hi := s.BetweenEvents()
		gaps += hi - lo
		if s.Lo < min(lo, s.Hi) {
			seconds -= ev.Gaps[s.Lo]
		}
		if hi < s.Hi {
			seconds -= ev.Gaps[hi]
		}
	}
	return gaps, seconds
}

// Unused returns the share of the window that lies before the first event of
// every session, or after the last of every one.
func (ev *Series) Unused() float64 {
	var leads, trails []float64
	span := ev.Span
	for _, s := range ev.Sessions {
		if s.Opening == 0 && s.Censored && s.Hi == s.Lo+1 { // no event at all
			span -= ev.Gaps[s.Lo]
			continue
		}
		if s.Opening == 0 && s.Lo < s.Hi {
			leads = append(leads, ev.Gaps[s.Lo])
		}
		if s.Censored {
			trails = append(trails, ev.Gaps[s.Hi-1])
		}
	}
	unused := 0.0
	for _, margins := range [][]float64{leads, trails} {
		if len(margins) > 0 {
			unused += slices.Min(margins) * float64(len(margins))
		}
	}
	return unused / span
}
