// Raw rows, their checks, and the series that they make.

package events

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/verify"
)

// Time is a timestamp: whole ticks of a clock, or a floating-point number.
type Time interface{ ~int64 | ~float64 }

// Ties says what to do with rows that share an instant.
type Ties string

// The ways to treat ties.
const (
	Merge  Ties = "merge"
	Spread Ties = "spread"
	Reject Ties = "error"
)

// Rows are raw observations. The fields are those of model.Rows, which describes them.
type Rows[T Time] struct {
	Times       []T
	Types       []int
	NumTypes    int
	Sessions    []int
	PerSecond   float64
	Start, Stop *T
	Ties        Ties
	Workers     int

	watched []int // the labels that followed the rows' in Sessions, in order
}

var errGapRange = errors.New("the gaps between times must lie between 1e-100 and 1e100 seconds: rescale the times")

// Fill makes ev the series of the rows, in the memory that it has. It neither changes nor keeps their slices.
func (r Rows[T]) Fill(ev *Series) error {
	if err := r.complete(MaxTypes); err != nil {
		return err
	}
	order, err := r.sort()
	if err != nil {
		return err
	}
	r.build(ev, 0)
	switch {
	case ev.Ties > 0 && r.Ties == Reject:
		return fmt.Errorf("%d rows share an instant with an earlier row, and ties is 'error': use 'merge' or 'spread'", ev.Ties)
	case ev.Ties > 0 && r.Ties == Spread && ev.Terms() > 0:
		tick := cmp.Or(ev.Resolution(), ev.Shortest)
		r.build(ev, tick)
		ev.Spread, ev.resolution = true, func() float64 { return tick }
	}
	if ev.Shortest < verify.Tiny || !(ev.Span < verify.Huge) {
		return errGapRange
	}
	if order != nil {
		for i, row := range ev.Rows {
			ev.Rows[i] = order[row]
		}
	}
	return nil
}

// complete checks everything but the times, and fills in the defaults.
func (r *Rows[T]) complete(maxTypes int) error {
	r.PerSecond = cmp.Or(r.PerSecond, 1)
	switch n := len(r.Times); {
	case n > math.MaxInt32:
		return fmt.Errorf("%d rows are more than one series can hold (%d): split it into groups", n, math.MaxInt32)
	case r.Types != nil && len(r.Types) != n, r.Sessions != nil && len(r.Sessions) < n:
		return errors.New("types and sessions need one entry for each time")
	case !(r.PerSecond > 0) || !verify.Finite(r.PerSecond):
		return fmt.Errorf("ticks per second must be positive, not %v", r.PerSecond)
	case r.Start != nil && !verify.Finite(*r.Start), r.Stop != nil && !verify.Finite(*r.Stop):
		return errors.New("start and stop must be finite")
	case r.Start != nil && r.Stop != nil && *r.Start >= *r.Stop:
		return errors.New("start must be before stop")
	case !slices.Contains([]Ties{"", Merge, Spread, Reject}, r.Ties):
		return verify.Unknown("ties", string(r.Ties), []string{string(Merge), string(Spread), string(Reject)})
	}
	if n := len(r.Times); len(r.Sessions) > n {
		r.Sessions, r.watched = r.Sessions[:n], slices.Compact(slices.Sorted(slices.Values(r.Sessions[n:])))
	}
	lowest, highest := 0, 0
	if len(r.Types) > 0 {
		lowest, highest = slices.Min(r.Types), slices.Max(r.Types)
	}
	r.NumTypes = cmp.Or(r.NumTypes, highest+1)
	if r.NumTypes > maxTypes {
		return fmt.Errorf("there are %d types of event and at most %d can be modelled: merge the rare ones", r.NumTypes, maxTypes)
	}
	if lowest < 0 || highest >= r.NumTypes {
		return fmt.Errorf("types must run from 0 to %d", r.NumTypes-1)
	}
	return nil
}

// Whole reports whether T is an integer type.
func Whole[T Time]() bool { return T(1)/2 == 0 }

// ticks returns to - from, which does not overflow when from <= to.
func ticks[T Time](from, to T) float64 {
	if d := to - from; d >= 0 {
		return float64(d)
	}
	return float64(to) - float64(from)
}
