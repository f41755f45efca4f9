package model

// MaxTypes is the most types of event that a series can have.
const MaxTypes = 32

// Events is a series of events, held as the gaps between them. It does not
// change once it is made, and may be shared between goroutines.
type Events struct {
	gaps     []float64 // in seconds
	fired    []typeSet // the types that end each gap; nil when there is only one type
	rows     []int32   // the input row of each event, in order of time and then type
	sessions []session
	blocks   []block
	chunks   []chunk

	types, ties    int
	span, shortest float64
	resolution     func() float64
}

// A typeSet has a bit for each type.
type typeSet uint32

func (s typeSet) weight(typ int) float64 { return float64(s >> typ & 1) }

// A session is a stretch of gaps that starts with no excitation.
type session struct {
	lo, hi   int
	opening  typeSet // the events at its start; none when a window's start opens it
	censored bool    // a window's stop ends its last gap, and no event does
}

// Len returns the number of events.
func (ev *Events) Len() int { return len(ev.rows) }

// Ties returns the number of rows that shared an instant with an earlier row.
func (ev *Events) Ties() int { return ev.ties }

// Span returns the seconds for which the events were observed, in all sessions.
func (ev *Events) Span() float64 { return ev.span }

// Resolution returns the tick of the clock in seconds: the longest step that
// all gaps are multiples of. It is 0 when the times are continuous.
func (ev *Events) Resolution() float64 { return ev.resolution() }

// ending returns the types that end gap i of session s.
func (ev *Events) ending(s *session, i int) typeSet {
	switch {
	case i < s.lo:
		return s.opening
	case s.censored && i == s.hi-1:
		return 0
	case ev.fired == nil:
		return 1
	}
	return ev.fired[i]
}

// terms returns the number of gaps that end in an event.
func (ev *Events) terms() int {
	n := len(ev.gaps)
	for _, s := range ev.sessions {
		if s.censored {
			n--
		}
	}
	return n
}

// counts returns the number of events of each type that end a gap.
func (ev *Events) counts() []int {
	if ev.fired == nil {
		return []int{ev.terms()}
	}
	counts := make([]int, ev.types)
	for _, set := range ev.fired {
		for typ := range counts {
			counts[typ] += int(set >> typ & 1)
		}
	}
	return counts
}

// evenlySpaced reports whether the gaps are all the same.
func (ev *Events) evenlySpaced() bool {
	total := ev.span
	for _, s := range ev.sessions {
		if s.censored {
			total -= ev.gaps[s.hi-1]
		}
	}
	return ev.shortest*float64(ev.terms()) > total*(1-1e-3)
}
