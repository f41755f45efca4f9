// The kernel's columns, at the events of one type.

package hxfit

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// columns builds them for one target. On a rounded clock a column holds the
// mean over the event's tick, or for a kept event over its place in the tick.
type columns struct {
	*design
	target int
	kept   [][]float64 // by column; nil for those that are not
	room   int         // for further numbers to keep
	temp   []float64

	source int       // that the next two are for
	rows   []int32   // the target's first event in a later tick than each of the source's
	lags   []float64 // to the start of that tick; endless when there is none
	inflow []float64
}

func (d *design) columnsOf(target int) *columns {
	if d.built[target] != nil {
		return d.built[target]
	}
	b := &columns{design: d, target: target, kept: make([][]float64, len(d.costs)), room: keptNumbers, source: -1}
	if d.NumTypes == 1 || len(d.costs)*len(d.Times) <= keptNumbers {
		d.built[target] = b
	}
	return b
}

func (b *columns) width() int { return len(b.streams[b.target].counted) }

// keep returns a column that stays valid.
func (b *columns) keep(c int) []float64 {
	if b.kept[c] == nil {
		b.kept[c] = b.build(b.arena.Take(b.width()), c)
		b.room -= b.width()
	}
	return b.kept[c]
}

// peek returns a column that is good until the next call.
func (b *columns) peek(c int) []float64 {
	if b.kept[c] != nil || b.room > 0 {
		return b.keep(c)
	}
	b.temp = slices.Grow(b.temp[:0], b.width())[:b.width()]
	return b.build(b.temp, c)
}

// build writes a column to dst.
func (b *columns) build(dst []float64, c int) []float64 {
	l, jumps := b.link(c), b.jumps[c/len(b.shape.Scales)]
	for k, decay := range b.shape.Scales[l.Scale].Decays {
		own := l.Source == b.target && !b.Kept() && decay.Rate*b.Tick < vec.DecayLimit/4
		if k == 0 && !own {
			clear(dst)
		}
		height := decay.Height * hx.MeanDecay(decay.Rate*b.Tick)
		switch {
		case len(dst) == 0 || b.ctx.Err() != nil:
		case b.Kept():
			b.carry(b.gather(l.Source, jumps, decay.Rate), nil, decay.Rate, height)
			b.addTicks(dst, l.Source, jumps, decay)
		case own:
			b.follow(dst, jumps, decay.Rate, height*math.Exp(decay.Rate*b.Tick), k == 0)
		default:
			b.carry(b.gather(l.Source, jumps, decay.Rate), dst, decay.Rate, height)
		}
	}
	return dst
}

// follow adds to dst, times a height, what the target's own events have left at each
// next one. The first decay of a column is written in place of what was there.
func (b *columns) follow(dst, jumps []float64, rate, height float64, first bool) {
	ws := column.NewWorkspace()
	defer ws.Release()
	var state [3]float64
	last := 0.0
	for lo := 0; lo < len(dst); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(dst))
		ws.Reset(hi - lo)
		left, area, shifted := ws.Column(), ws.Column(), ws.Column()
		vec.Decay(left, area, b.streams[b.target].next[lo:hi], rate)
		vec.ExciteValue(left, area, left, area, jumps[lo:hi], &state)
		shifted[0], last = last, left[len(left)-1]
		copy(shifted[1:], left)
		if first {
			vec.Combine(dst[lo:hi], 0, shifted, height, shifted)
		} else {
			vec.Combine(dst[lo:hi], 1, dst[lo:hi], height, shifted)
		}
	}
}

// pair sets rows and lags.
func (b *columns) pair(source int) {
	from, to := &b.streams[source], &b.streams[b.target]
	b.source = source
	b.rows, b.lags = slices.Grow(b.rows[:0], len(from.times))[:len(from.times)], slices.Grow(b.lags[:0], len(from.counted))[:len(from.counted)]
	k, row := 0, 0
	for session, end := range from.ends {
		for ; k < end; k++ {
			for row < to.ends[session] && to.times[row] <= from.times[k] {
				row++
			}
			if b.rows[k], b.lags[k] = 0, verify.Huge; row < to.ends[session] {
				b.rows[k], b.lags[k] = int32(row), max(to.times[row]-from.times[k]-b.Tick, 0)
			}
			if b.early != nil {
				b.lags[k] += b.early[from.events[k]]
			}
		}
		row = to.ends[session]
	}
}

// trickle flows into every row, so that the excitation of a rare source never decays to a subnormal number, which is slow.
var trickle = column.Constant(1e-100)

// gather returns what a source's events since the target's last one have left at the start of each of the target's ticks.
func (b *columns) gather(source int, jumps []float64, rate float64) []float64 {
	ws := column.NewWorkspace()
	defer ws.Release()
	if b.source != source {
		b.pair(source)
	}
	b.inflow = slices.Grow(b.inflow[:0], b.width())[:b.width()]
	inflow := b.inflow
	for block := range slices.Chunk(inflow, column.BlockLen) {
		copy(block, trickle)
	}
	for lo := 0; lo < len(jumps); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(jumps))
		ws.Reset(hi - lo)
		left, area := ws.Column(), ws.Column()
		vec.Decay(left, area, b.lags[lo:hi], rate)
		vec.Mul(left, left, jumps[lo:hi])
		for k, row := range b.rows[lo:min(hi, len(b.rows))] {
			inflow[row] += left[k]
		}
	}
	return inflow
}

// carry sums the inflow of each row and what is left of all before, times a
// height. It adds that to dst or, when there is none, puts it in the inflow's place.
func (b *columns) carry(inflow, dst []float64, rate, height float64) {
	ws := column.NewWorkspace()
	defer ws.Release()
	old := 1.0
	if dst == nil {
		dst, old = inflow, 0
	}
	var state [3]float64
	for lo := 0; lo < len(dst); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(dst))
		ws.Reset(hi - lo)
		left, total := ws.Column(), ws.Column()
		vec.Decay(left, total, b.streams[b.target].next[lo:hi], rate)
		vec.ExciteValue(left, total, left, ws.Ones(), inflow[lo:hi], &state)
		vec.Combine(dst[lo:hi], old, dst[lo:hi], height, total)
	}
}

// addTicks adds the excitation at each kept event of the target, given that at
// the start of its tick in the inflow. The tick's events, of all types, cut it into
// steps, over each of which the excitation fades by the same mean factor.
func (b *columns) addTicks(dst []float64, source int, jumps []float64, decay hx.Decay) {
	factors := map[int]float64{}
	k, row := 0, 0
	for _, w := range b.Windows {
		for lo, hi := range b.Instants(w) {
			factor, known := factors[hi-lo]
			if !known {
				factor = stepFactor(decay.Rate*b.Tick, hi-lo)
				factors[hi-lo] = factor
			}
			past, own := 1.0, 0.0
			for _, typ := range b.Types[lo:hi] {
				if past, own = past*factor, own*factor; int(typ) == b.target {
					dst[row] += past*b.inflow[row] + own
					row++
				}
				if int(typ) == source {
					own += decay.Height * jumps[k]
					k++
				}
			}
		}
	}
}

// stepFactor returns the factor whose first n powers have the mean of exp(-z*u) at n uniform numbers u.
func stepFactor(z float64, n int) float64 {
	mean := hx.MeanDecay(z)
	if n == 1 || z < 1e-6 {
		return math.Pow(mean, 2/float64(n+1))
	}
	excess := func(log float64) float64 { return math.Expm1(float64(n)*log)/-math.Expm1(-log) - float64(n)*mean }
	return math.Exp(special.Root(excess, math.Log(mean), math.Log(mean)/float64(n)))
}
