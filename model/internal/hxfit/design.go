// The kernel's columns, at the events of each type.

package hxfit

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A design is the columns of one baseline and one shape. A type's weights are
// those of its hats, and then those of the kernel's columns, which run by
// source, function of the mark and scale.
type design struct {
	*fitter
	hats  []hats
	reach Reach
	eta   []float64
	shape hx.Shape

	jumps [][]float64 // by source and function of the mark, at the source's events
	costs []float64   // the integral of each column over the sessions
	built []*columns  // by target, while all are small enough to keep
}

func (f *fitter) newDesign(hats []hats, reach Reach, eta []float64, shape hx.Shape) *design {
	d := &design{fitter: f, hats: hats, reach: reach, eta: slices.Clone(eta), shape: shape}
	d.built = make([]*columns, f.NumTypes)
	for _, s := range f.streams {
		for function := range d.shape.Marks.Len() {
			jumps := make([]float64, len(s.counted))
			for k, i := range s.events {
				jumps[k] = d.shape.Marks.At(function, f.Mark(int(i)))
			}
			d.jumps = append(d.jumps, jumps)
			for _, scale := range d.shape.Scales {
				d.costs = append(d.costs, d.cost(&s, jumps, scale))
			}
		}
	}
	return d
}

// link returns what a column stands for, with no target or weight.
func (d *design) link(c int) hx.Link {
	scales, functions := len(d.shape.Scales), d.shape.Marks.Len()
	return hx.Link{Source: c / scales / functions, Mark: c / scales % functions, Scale: c % scales}
}

// few reports whether there are few enough columns to work on all at once.
func (d *design) few() bool { return len(d.costs) <= fewColumns }

// averages returns a decay's mean over a tick that it enters at the start,
// and its mean over the lag between two events that fall in one tick.
//
// A merged event lies at the end of its tick, and the likelihood takes psi's
// mean over a tick, so a column has the first factor once. A kept event may lie
// anywhere in its tick, which brings that factor in again, and it excites those
// that follow it there by the second.
func (d *design) averages(rate float64) (overTick, withinTick float64) {
	z := rate * d.Tick
	if z < 1e-4 {
		return 1 - z/2 + z*z/6, 1 - z/3 + z*z/12
	}
	overTick = -math.Expm1(-z) / z
	return overTick, 2 * (1 - overTick) / z
}

func (d *design) cost(s *stream, jumps []float64, scale hx.Scale) (cost float64) {
	ws := column.NewWorkspace()
	defer ws.Release()
	for lo := 0; lo < len(jumps) && d.ctx.Err() == nil; lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(jumps))
		ws.Reset(hi - lo)
		left, area := ws.Column(), ws.Column()
		for _, decay := range scale.Decays {
			vec.Decay(left, area, s.remaining[lo:hi], decay.Rate)
			later := vec.Dot(jumps[lo:hi], area)
			if d.Kept() {
				overTick, withinTick := d.averages(decay.Rate)
				later = overTick*later + withinTick*d.Tick/2*vec.Dot(jumps[lo:hi], s.counted[lo:hi])
			}
			cost += decay.Height * later
		}
	}
	return cost
}

// columns builds the kernel's columns at the events of one target.
type columns struct {
	*design
	target int
	kept   [][]float64 // by column; nil for those that are not
	room   int         // for further numbers to keep

	source       int       // that the next two are for
	rows         []int32   // the target's first event in a later tick than each of the source's
	lags         []float64 // to the start of that tick; endless when there is none
	inflow, temp []float64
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

// keep returns a column that stays valid.
func (b *columns) keep(c int) []float64 {
	if b.kept[c] == nil {
		b.kept[c] = b.build(make([]float64, len(b.streams[b.target].counted)), c)
		b.room -= len(b.kept[c])
	}
	return b.kept[c]
}

// peek returns a column that is good until the next call.
func (b *columns) peek(c int) []float64 {
	if b.kept[c] != nil || b.room > 0 {
		return b.keep(c)
	}
	if b.temp == nil {
		b.temp = make([]float64, len(b.streams[b.target].counted))
	}
	clear(b.temp)
	return b.build(b.temp, c)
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
		}
		row = to.ends[session]
	}
}

// trickle flows into every row, so that the excitation of a rare source never decays to a subnormal number, which is slow.
const trickle = 1e-100

// build adds a column to dst.
func (b *columns) build(dst []float64, c int) []float64 {
	if len(dst) == 0 || b.ctx.Err() != nil {
		return dst
	}
	l := b.link(c)
	if b.source != l.Source {
		b.pair(l.Source)
	}
	jumps, within := b.jumps[c/len(b.shape.Scales)], 0.0
	for _, decay := range b.shape.Scales[l.Scale].Decays {
		overTick, withinTick := b.averages(decay.Rate)
		if b.Kept() {
			overTick *= overTick
			within += decay.Height * withinTick
		}
		b.gather(jumps, decay.Rate)
		b.carry(dst, decay.Rate, decay.Height*overTick)
	}
	if within > 0 {
		b.addTied(dst, jumps, within)
	}
	return dst
}

// gather sets inflow to what the source's events since the target's last one have left at each of the target's.
func (b *columns) gather(jumps []float64, rate float64) {
	ws := column.NewWorkspace()
	defer ws.Release()
	if b.inflow == nil {
		b.inflow = make([]float64, len(b.streams[b.target].counted)+1)
	}
	inflow := b.inflow[:len(b.inflow)-1]
	inStep := b.source == b.target && !b.Kept() // each event flows into the next
	if inflow[0] = 0; !inStep {
		vec.Combine(inflow, 0, inflow, 0, inflow)
		for row := 0; row < len(inflow); row += 4 {
			inflow[row] = trickle
		}
	}
	for lo := 0; lo < len(jumps); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(jumps))
		ws.Reset(hi - lo)
		left, area := ws.Column(), ws.Column()
		vec.Decay(left, area, b.lags[lo:hi], rate)
		if inStep {
			vec.Mul(b.inflow[lo+1:hi+1], left, jumps[lo:hi])
			continue
		}
		for k, row := range b.rows[lo:min(hi, len(b.rows))] {
			inflow[row] += left[k] * jumps[lo+k]
		}
	}
}

// carry adds to dst, times a height, the inflow of each row and what is left of all before.
func (b *columns) carry(dst []float64, rate, height float64) {
	ws := column.NewWorkspace()
	defer ws.Release()
	var state [3]float64
	for lo := 0; lo < len(dst); lo += column.BlockLen {
		hi := min(lo+column.BlockLen, len(dst))
		ws.Reset(hi - lo)
		left, unused, total := ws.Column(), ws.Column(), ws.Column()
		vec.Decay(left, unused, b.streams[b.target].next[lo:hi], rate)
		vec.ExciteValue(unused, total, left, ws.Ones(), b.inflow[lo:hi], &state)
		vec.Combine(dst[lo:hi], 1, dst[lo:hi], height, total)
	}
}

// addTied adds, times a height, the jumps of the source's events that come earlier in each row's own tick.
func (b *columns) addTied(dst, jumps []float64, height float64) {
	from, to := &b.streams[b.source], &b.streams[b.target]
	k, row := 0, 0
	for session, end := range to.ends {
		for sum := 0.0; row < end; row++ {
			if row == 0 || to.next[row-1] > 0 {
				sum = 0
			}
			for ; k < from.ends[session] && from.events[k] < to.events[row]; k++ {
				if from.times[k] == to.times[row] {
					sum += jumps[k]
				}
			}
			dst[row] += height * sum
		}
		k = from.ends[session]
	}
}
