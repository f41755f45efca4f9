// The gaps of a timeline, and the integrals of psi over them that the likelihood needs.

package hx

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Gaps are the waits of a timeline: from each session's origin to its first
// event, between events, and from its last event to its end.
//
// A gap ends in a tick. Merged events count as lying at the end of theirs, so
// it is known how long the gap lasts before that tick and during it. A kept
// event lies somewhere in its tick, so there are two such readings of a gap, one
// for each of two equally likely places of the event that starts it.
type Gaps struct {
	*events.Timeline
	// Starts is the gap that each event starts. The event ends the gap before, unless it opens its session.
	Starts []int32
	// Ends is the first gap after each session.
	Ends []int

	from     []float64 // the end of the tick in which the gap starts, on the baseline's clock
	length   []float64 // from there to the end of the tick in which it ends
	lag      []float64 // from the event that starts it to the next, and endless at a session's end
	readings []reading
	plain    []bool // by block, that every gap is a whole tick longer than its first part
	arena    *column.Arena
	byType   [][]int32
}

// A reading is the seconds that each gap has before its last tick, and during it.
type reading struct{ before, during []float64 }

// NewGaps returns the gaps of a timeline. Kept events are at first placed as
// those of a slow Poisson process would be; see [Gaps.Locate]. The arena may be nil.
func NewGaps(l *events.Timeline, arena *column.Arena) *Gaps {
	room := vec.Pad(len(l.Times) + len(l.Windows))
	g := &Gaps{Timeline: l, Starts: make([]int32, len(l.Times)), from: arena.Take(room)[:0], length: arena.Take(room)[:0], arena: arena}
	for _, w := range l.Windows {
		last := 0.0
		for i := w.Lo; i < w.Hi; i++ {
			if t := l.Times[i]; t > last || i >= w.First && g.Kept() {
				g.from, g.length, last = append(g.from, w.Origin+last), append(g.length, t-last), t
			}
			g.Starts[i] = int32(len(g.from))
		}
		g.from, g.length = append(g.from, w.Origin+last), append(g.length, w.Length-last)
		g.Ends = append(g.Ends, len(g.from))
	}
	g.byType = g.listByType()
	g.lag, g.readings = g.Column(), []reading{{g.Column(), g.Column()}}
	if g.Kept() {
		g.readings = append(g.readings, reading{g.Column(), g.Column()})
	}
	g.place(g.likelyPlace)
	return g
}

// Kept reports whether events have places of their own within a tick.
func (g *Gaps) Kept() bool { return g.Keep && g.Tick > 0 }

// Len returns the number of gaps.
func (g *Gaps) Len() int { return len(g.from) }

// Column returns zeros for all gaps, padded for the vector kernels.
func (g *Gaps) Column() []float64 { return g.arena.Zeros(vec.Pad(g.Len())) }

// place sets the readings of every gap in turn. next returns the place of the
// event that ends a gap, and the gap's mean length.
func (g *Gaps) place(next func(gap int, start place) (end place, lag float64)) {
	gap := 0
	g.plain = slices.Repeat([]bool{!g.Kept()}, parallel.Pieces(g.Len(), column.BlockLen))
	for k, end := range g.Ends {
		at := place{}
		if w := g.Windows[k]; g.Kept() && w.First > w.Lo {
			at = orderedPlace(w.First - w.Lo)
		}
		for ; gap < end; gap++ {
			for q, r := range g.readings {
				whole := g.length[gap] + at.node(q)*g.Tick
				if r.during[gap] = g.Tick; gap == end-1 {
					r.during[gap] = 0
				} else if whole < g.Tick*(1+events.TickTolerance) {
					r.during[gap] = whole
				}
				if r.before[gap] = whole - r.during[gap]; r.during[gap] < g.Tick*(1-events.TickTolerance) {
					g.plain[gap/column.BlockLen] = false
				}
			}
			if g.lag[gap] = g.length[gap]; gap < end-1 && g.Kept() {
				at, g.lag[gap] = next(gap, at)
			}
		}
		g.lag[end-1], g.plain[(end-1)/column.BlockLen] = verify.Huge, false
	}
}

// Integrals are, for each reading, the integral of some part of psi before a
// gap's last tick, and its integral during the tick divided by the tick. On an
// exact clock they are that part of phi and of psi.
type Integrals []struct{ Before, During []float64 }

// NewIntegrals returns integrals whose columns come from a function.
func (g *Gaps) NewIntegrals(column func() []float64) Integrals {
	in := make(Integrals, len(g.readings))
	for q := range in {
		in[q].Before, in[q].During = column(), column()
	}
	return in
}

// Clear sets all integrals to 0.
func (in Integrals) Clear() {
	for _, r := range in {
		clear(r.Before)
		clear(r.During)
	}
}

// Excite adds the integrals of a scale, which jumps by so much at the start of each gap.
func (g *Gaps) Excite(in Integrals, jumps []float64, scale Scale) {
	ws := column.NewWorkspace()
	defer ws.Release()
	states := make([][3]float64, len(scale.Decays))
	for lo := 0; lo < len(jumps); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(jumps))
		ws.Reset(hi - lo)
		start, left, area, unused := ws.Column(), ws.Column(), ws.Column(), ws.Column()
		for k, d := range scale.Decays {
			if z := d.Rate * g.Tick; g.plain[lo/column.BlockLen] && z < vec.DecayLimit/4 {
				vec.Decay(left, area, g.readings[0].before[lo:hi], d.Rate)
				vec.Combine(left, math.Exp(-z), left, 0, left)
				vec.ExciteValue(left, area, left, area, jumps[lo:hi], &states[k])
				vec.Combine(in[0].Before[lo:hi], 1, in[0].Before[lo:hi], d.Height, area)
				vec.Combine(in[0].During[lo:hi], 1, in[0].During[lo:hi], d.Height*MeanDecay(-z), left)
				continue
			}
			vec.Decay(left, area, g.lag[lo:hi], d.Rate)
			vec.ExciteValue(unused, start, left, ws.Ones(), jumps[lo:hi], &states[k])
			for q, r := range g.readings {
				before, during, height := in[q].Before[lo:hi], in[q].During[lo:hi], d.Height
				vec.Decay(left, area, r.before[lo:hi], d.Rate)
				vec.Mul(area, area, start)
				vec.Combine(before, 1, before, height, area)
				vec.Mul(left, left, start)
				if g.Tick > 0 {
					vec.Decay(unused, area, r.during[lo:hi], d.Rate)
					vec.Mul(left, left, area)
					height /= g.Tick
				}
				vec.Combine(during, 1, during, height, left)
			}
		}
	}
}

// stretches returns where a reading of a gap begins on the baseline's clock, and its two lengths.
func (g *Gaps) stretches(q, gap int) (from, before, during float64) {
	r := &g.readings[q]
	before, during = r.before[gap], r.during[gap]
	return g.from[gap] + (g.length[gap] - before - during), before, during
}

// SetBaseline sets the integrals to those of a baseline.
func (g *Gaps) SetBaseline(in Integrals, curve *baseline.Curve) {
	c := baseline.Cursor{Curve: curve}
	for q := range in {
		for gap := range g.Len() {
			from, before, during := g.stretches(q, gap)
			in[q].Before[gap], in[q].During[gap] = c.Integral(from, before), c.At(from+before+during/2)*g.share(during)
		}
	}
}

// AddHats adds the integrals of the baseline's hats over a gap to a row of the integrals that hat returns.
func (g *Gaps) AddHats(c *baseline.Cursor, gap, row int, hat func(int) Integrals) {
	for q := range g.readings {
		from, before, during := g.stretches(q, gap)
		c.Areas(from, before, func(j int, area float64) { hat(j)[q].Before[row] += area })
		first, second := c.Hats(from + before + during/2)
		hat(first)[q].During[row] += (1 - second) * g.share(during)
		if second > 0 {
			hat(first + 1)[q].During[row] += second * g.share(during)
		}
	}
}

// share returns seconds as a share of the tick.
func (g *Gaps) share(seconds float64) float64 {
	if g.Tick == 0 {
		return 1
	}
	return seconds / g.Tick
}
