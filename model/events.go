// Timestamps in, and the series of events that they make.

package model

import "github.com/hxsql/hxsql/model/internal/events"

// TypeLimit is the most types of event that a series can have.
const TypeLimit = events.MaxTypes

// MaxTypes is a number of types that every series may have. It keeps its value
// for programs that size arrays by it.
//
// Deprecated: The limit is [TypeLimit].
const MaxTypes = 32

// Time is a timestamp: whole ticks of a clock, or a floating-point number.
// Gaps are taken in the type's own arithmetic, so nanoseconds are kept.
type Time interface{ ~int64 | ~float64 }

// Ties says what to do with rows that share an instant.
type Ties string

// The ways to treat ties.
const (
	Merge  Ties = "merge"  // they are one event of each type; the default
	Spread Ties = "spread" // each type's rows are spaced evenly within the clock's tick
	Reject Ties = "error"  // they are an error
)

// Rows are raw observations. Only Times is required.
type Rows[T Time] struct {
	// Times may be in any order. Rows that are sorted by session and then
	// time are read fastest.
	Times []T
	// Types gives each row's type, from 0 to NumTypes-1. NumTypes defaults to
	// the largest type plus one.
	Types    []int
	NumTypes int
	// Sessions labels each row. The process restarts for every label, and
	// sessions follow each other in the order of their labels. Labels after
	// the last row's name sessions that were watched, with or without rows. A
	// session with no events counts when each has the window from Start to Stop.
	Sessions []int
	// PerSecond is the number of ticks of Times in a second. The default is 1.
	PerSecond float64
	// Start and Stop bound the observation, and rows outside them are left out.
	// An event at Start itself opens the series, as a first event does. When
	// sessions share a clock, such as the time of day, each has this window;
	// when they follow each other, it opens the first and closes the last.
	Start, Stop *T
	Ties        Ties
	// Workers is the most cores to use. The default is all.
	Workers int
}

// Events is a series of events, held as the gaps between them. Only
// [ResetEvents] changes it, and it may be shared between goroutines.
type Events struct{ series events.Series }

// NewEvents makes events of rows. It neither changes nor keeps their slices.
func NewEvents[T Time](r Rows[T]) (*Events, error) {
	ev := new(Events)
	if err := ResetEvents(ev, r); err != nil {
		return nil, err
	}
	return ev, nil
}

// ResetEvents is [NewEvents] in the memory of events that are no longer in use,
// which is quicker for many series in a row. ev may be a zero Events. After an
// error it is good only for another ResetEvents.
func ResetEvents[T Time](ev *Events, r Rows[T]) error { return r.raw().Fill(&ev.series) }

func (r Rows[T]) raw() events.Rows[T] {
	return events.Rows[T]{
		Times: r.Times, Types: r.Types, NumTypes: r.NumTypes, Sessions: r.Sessions,
		PerSecond: r.PerSecond, Start: r.Start, Stop: r.Stop, Ties: events.Ties(r.Ties), Workers: r.Workers,
	}
}

// Len returns the number of events.
func (ev *Events) Len() int { return ev.series.Len() }

// Ties returns the number of rows that shared an instant with an earlier row.
func (ev *Events) Ties() int { return ev.series.Ties }

// Span returns the seconds for which the events were observed, in all sessions.
func (ev *Events) Span() float64 { return ev.series.Span }

// Quiet returns the seconds from the last event to Stop, and 0 without one.
func (ev *Events) Quiet() float64 { return ev.series.Quiet() }

// Resolution returns the tick of the clock in seconds: the longest step that
// all gaps are multiples of. It is 0 when the times are continuous.
func (ev *Events) Resolution() float64 { return ev.series.Resolution() }
