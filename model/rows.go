package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/parallel"
)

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
	// sessions follow each other in the order of their labels.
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

// Rates and gaps are held within these, so that products of them stay finite.
const tiny, huge = 1e-100, 1e100

// NewEvents makes events of rows. It neither changes nor keeps their slices.
func NewEvents[T Time](r Rows[T]) (*Events, error) {
	if err := r.complete(); err != nil {
		return nil, err
	}
	order, err := r.sort()
	if err != nil {
		return nil, err
	}
	ev := r.build(0)
	switch {
	case ev.ties > 0 && r.Ties == Reject:
		return nil, fmt.Errorf("%d rows share an instant with an earlier row, and ties is 'error': use 'merge' or 'spread'", ev.ties)
	case ev.ties > 0 && r.Ties == Spread && ev.terms() > 0:
		tick := cmp.Or(ev.Resolution(), ev.shortest)
		ev = r.build(tick)
		ev.resolution = func() float64 { return tick }
	}
	if ev.shortest < tiny || !(ev.span < huge) {
		return nil, errors.New("the gaps between times must lie between 1e-100 and 1e100 seconds: rescale the times")
	}
	if order != nil {
		for i, row := range ev.rows {
			ev.rows[i] = order[row]
		}
	}
	return ev, nil
}

// complete checks everything but the times, and fills in the defaults.
func (r *Rows[T]) complete() error {
	r.PerSecond = cmp.Or(r.PerSecond, 1)
	switch n := len(r.Times); {
	case n > math.MaxInt32:
		return fmt.Errorf("%d rows are more than one series can hold (%d): split it into groups", n, math.MaxInt32)
	case r.Types != nil && len(r.Types) != n, r.Sessions != nil && len(r.Sessions) != n:
		return errors.New("types and sessions need one entry for each time")
	case !(r.PerSecond > 0) || !finite(r.PerSecond):
		return fmt.Errorf("ticks per second must be positive, not %v", r.PerSecond)
	case r.Start != nil && !finite(*r.Start), r.Stop != nil && !finite(*r.Stop):
		return errors.New("start and stop must be finite")
	case r.Start != nil && r.Stop != nil && *r.Start >= *r.Stop:
		return errors.New("start must be before stop")
	case !slices.Contains([]Ties{"", Merge, Spread, Reject}, r.Ties):
		return unknown("ties", string(r.Ties), []string{string(Merge), string(Spread), string(Reject)})
	}
	lowest, highest := 0, 0
	if len(r.Types) > 0 {
		lowest, highest = slices.Min(r.Types), slices.Max(r.Types)
	}
	r.NumTypes = cmp.Or(r.NumTypes, highest+1)
	if r.NumTypes > MaxTypes {
		return fmt.Errorf("there are %d types of event and at most %d can be modelled: merge the rare ones", r.NumTypes, MaxTypes)
	}
	if lowest < 0 || highest >= r.NumTypes {
		return fmt.Errorf("types must run from 0 to %d", r.NumTypes-1)
	}
	return nil
}

// finite is false for NaN and the infinities, whose differences are NaN.
func finite[T Time](t T) bool { return t-t == 0 }

var errNotFinite = errors.New("a time is NaN or infinite: filter out such rows")

// sort replaces unsorted rows by sorted copies, and returns where each came from.
func (r *Rows[T]) sort() ([]int32, error) {
	if r.Sessions == nil && ascending(r.Times, r.Workers) {
		return nil, nil
	}
	if slices.ContainsFunc(r.Times, func(t T) bool { return !finite(t) }) {
		return nil, errNotFinite
	}
	order := sortedOrder(len(r.Times), func(i, j int32) int {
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
	broken := make([]bool, parallel.Pieces(len(times)-1, chunkLen))
	parallel.Ranges(workers, len(times)-1, chunkLen, func(piece, lo, hi int) {
		last := times[lo]
		for _, t := range times[lo+1 : hi+1] {
			if !(last <= t) {
				broken[piece] = true
				return
			}
			last = t
		}
	})
	return finite(times[0]) && finite(times[len(times)-1]) && !slices.Contains(broken, true)
}

func sortedOrder(n int, compare func(i, j int32) int) []int32 {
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
