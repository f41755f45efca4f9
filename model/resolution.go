package model

import (
	"math"
	"slices"
	"sync"
)

// A clock says how exactly gaps are known.
type clock struct {
	perSecond float64 // of whole ticks; 0 for floating-point times
	jitter    float64 // the rounding error of a floating-point gap, in seconds
}

// lazyResolution leaves the search for the clock's tick until it is asked for.
func (ev *Events) lazyResolution(c clock) func() float64 {
	return sync.OnceValue(func() float64 {
		if ev.terms() == 0 {
			return 0
		}
		if c.perSecond > 0 {
			return ev.commonStep(1/c.perSecond, math.Inf(1))
		}
		for power := int(math.Log10(ev.shortest) + 1); math.Pow10(power) > 3*c.jitter; power-- {
			if step := ev.commonStep(math.Pow10(power), c.jitter); step > 0 {
				return step
			}
		}
		return 0
	})
}

// commonStep returns the greatest common divisor of the gaps between events,
// or 0 when one of them is not within tolerance of a whole number of units.
func (ev *Events) commonStep(unit, tolerance float64) float64 {
	var divisor uint64
	for _, s := range ev.sessions {
		for i := s.lo; i < s.hi; i++ {
			if ev.ending(&s, i-1) == 0 || ev.ending(&s, i) == 0 {
				continue
			}
			units := math.Round(ev.gaps[i] / unit)
			if math.Abs(ev.gaps[i]-units*unit) > tolerance {
				return 0
			}
			for next := uint64(units); next != 0 && divisor != 1 && units < 1<<50; {
				divisor, next = next, divisor%next
			}
		}
	}
	return float64(divisor) * unit
}

// dithered returns the events with each gap moved to an evenly spread place
// within the clock's tick. Their log-likelihood estimates a lower bound on that
// of the rounded gaps (by Jensen's inequality), so unlike the density at the
// recorded gaps it cannot be raised by a spike on a multiple of the tick. A
// clock too fine for that to matter leaves the events as they are.
func (ev *Events) dithered() *Events {
	tick := ev.Resolution()
	if ev.shortest > 20*tick || ev.evenlySpaced() {
		return ev
	}
	moved := *ev
	moved.gaps = slices.Clone(ev.gaps)
	var place uint64
	for i, gap := range moved.gaps {
		place += goldenStep
		moved.gaps[i] += (float64(place>>11)*0x1p-53 - 0.5) * min(gap, tick)
	}
	moved.index(1)
	return &moved
}

// goldenStep is 2^64 over the golden ratio. Its multiples fill the circle most evenly.
const goldenStep = 0x9e3779b97f4a7c15

// atResolution returns the share of gaps that are no longer than the clock's tick.
func (ev *Events) atResolution() float64 {
	count, tick := 0, ev.Resolution()
	for _, s := range ev.sessions {
		for i := s.lo; i < s.hi; i++ {
			if ev.gaps[i] < 1.5*tick && ev.ending(&s, i) != 0 {
				count++
			}
		}
	}
	return float64(count) / float64(ev.terms())
}
