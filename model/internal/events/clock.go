// The tick of the clock that the times were rounded to, and gaps dithered within it.

package events

import (
	"iter"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A clock says how exactly gaps are known.
type clock struct {
	perSecond float64 // of whole ticks; 0 for floating-point times
	jitter    float64 // the rounding error of a floating-point gap, in seconds
}

// clock returns that of the rows in the stretches.
func (r *Rows[T]) clock(stretches []stretch[T]) clock {
	if Whole[T]() {
		return clock{perSecond: r.PerSecond}
	}
	var farthest float64
	for _, s := range stretches {
		if s.lo < s.hi {
			farthest = max(farthest, math.Abs(float64(r.Times[s.lo])), math.Abs(float64(r.Times[s.hi-1])))
		}
	}
	return clock{jitter: 2 * (math.Nextafter(farthest, verify.Huge) - farthest) / r.PerSecond}
}

// tick returns the longest step that all gaps are multiples of, or 0 when the
// times are continuous. shortest is the least of the gaps, and infinite when there are none.
func (c clock) tick(gaps iter.Seq[float64], shortest float64) float64 {
	switch {
	case !verify.Finite(shortest):
		return 0
	case c.perSecond > 0:
		return commonStep(gaps, 1/c.perSecond, math.Inf(1))
	}
	for power := int(math.Log10(shortest) + 1); math.Pow10(power) > 3*c.jitter; power-- {
		if step := commonStep(gaps, math.Pow10(power), c.jitter); step > 0 {
			return step
		}
	}
	return 0
}

// commonStep returns the greatest common divisor of the gaps, or 0 when one of
// them is not within tolerance of a whole number of units.
func commonStep(gaps iter.Seq[float64], unit, tolerance float64) float64 {
	var divisor uint64
	for gap := range gaps {
		units := math.RoundToEven(gap / unit)
		if math.Abs(gap-units*unit) > tolerance {
			return 0
		}
		if step := float64(divisor); divisor == 1 || units >= 1<<50 || math.RoundToEven(units/step)*step == units {
			continue // which spares most gaps the divisions below
		}
		for next := uint64(units); next != 0; {
			divisor, next = next, divisor%next
		}
	}
	return float64(divisor) * unit
}

// betweenEvents yields the gaps that have an event at both ends.
func (ev *Series) betweenEvents(yield func(float64) bool) {
	for _, s := range ev.Sessions {
		for i, hi := s.BetweenEvents(); i < hi; i++ {
			if !yield(ev.Gaps[i]) {
				return
			}
		}
	}
}

// Dithered returns the events with each gap moved to an evenly spread place
// within the clock's tick. Their log-likelihood estimates a lower bound on that
// of the rounded gaps (by Jensen's inequality), so unlike the density at the
// recorded gaps it cannot be raised by a spike on a multiple of the tick. A
// clock too fine for that to matter leaves the events as they are.
func (ev *Series) Dithered() *Series {
	tick := ev.Resolution()
	if ev.Shortest > 20*tick || ev.EvenlySpaced() {
		return ev
	}
	moved := *ev
	moved.Gaps, moved.Blocks, moved.Chunks = slices.Clone(ev.Gaps), nil, nil
	for i, gap := range moved.Gaps {
		moved.Gaps[i] += (special.GoldenPlace(i) - 0.5) * min(gap, tick)
	}
	moved.index(1)
	return &moved
}

// AtResolution returns the share of gaps that are no longer than the clock's tick.
func (ev *Series) AtResolution() float64 {
	count, tick := 0, ev.Resolution()
	for _, s := range ev.Sessions {
		for i := s.Lo; i < s.Hi; i++ {
			if ev.Gaps[i] < 1.5*tick && ev.Ending(&s, i) != 0 {
				count++
			}
		}
	}
	return float64(count) / float64(ev.Terms())
}

const (
	// coarseSample gaps give a share of 1% to within a sixth of itself.
	coarseSample = 4096
	// Gaps of up to coarseTicks must lie within coarseError of a whole number of
	// ticks, for each tick. That allows for floating-point times since 1970.
	coarseTicks = 8.5
	coarseError = 0.01
	// fewestOnTicks longer gaps must do so, or it may be chance.
	fewestOnTicks = 3
)

// Coarseness returns the tick of a clock that is so coarse that some gaps are one
// tick long, and the share of such gaps; or else zeros. Unlike [Series.Resolution]
// it reads only a sample, and finds a tick that is no decimal, such as 1/60.
func (ev *Series) Coarseness() (tick, share float64) {
	ws := column.NewWorkspace()
	defer ws.Release()
	gaps := ev.sampleGaps(ws)
	tick = vec.Least(gaps)
	all, short, single, perTick := len(gaps), 0, 0, 1/tick
	for _, gap := range gaps { // without a branch, which on a coarse clock would go either way
		gaps[short] = gap * perTick
		short += special.Count(gap <= coarseTicks*tick)
	}
	for _, ticks := range gaps[:short] {
		whole := math.Floor(ticks + 0.5)
		if math.Abs(ticks-whole) > coarseError*whole {
			return 0, 0
		}
		single += special.Count(whole == 1)
	}
	longer := short - single
	// On a clock so coarse that nearly every tick has an event, there are no longer gaps.
	if longer < fewestOnTicks && (2*single < all || ev.Ties == 0) {
		return 0, 0
	}
	return tick, float64(single) / float64(all)
}

// sampleGaps returns an evenly spread sample of the gaps that have an event at both ends.
func (ev *Series) sampleGaps(ws *column.Workspace) []float64 {
	ws.Reset(0)
	stride, i := len(ev.Gaps)/coarseSample+1, 0
	sample := ws.Sums(min(len(ev.Gaps), coarseSample))[:0]
	for k := range ev.Sessions {
		lo, hi := ev.Sessions[k].BetweenEvents()
		for i = max(i, lo); i < hi; i += stride {
			sample = append(sample, ev.Gaps[i])
		}
	}
	return sample
}
