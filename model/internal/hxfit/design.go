// What the weights multiply, for one baseline and one shape, and the integral of each.

package hxfit

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/vec"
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
			jumps := f.arena.Zeros(len(s.counted))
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

// cost returns the integral of a column. A kept event lies anywhere in its
// tick, and spends some of its effect there. Others lie at the end of theirs.
func (d *design) cost(s *stream, jumps []float64, scale hx.Scale) (cost float64) {
	ws := column.NewWorkspace()
	defer ws.Release()
	total := floats.Sum(jumps)
	for _, decay := range scale.Decays {
		later, near := 0.0, 0.0 // near sums the jumps that have not faded by their session's end
		for block, nearest := range s.nearest {
			if lo := block * column.BlockLen; decay.Rate*nearest < vec.DecayLimit/2 && d.ctx.Err() == nil {
				hi := min(lo+column.BlockLen, len(jumps))
				ws.Reset(hi - lo)
				left, area := ws.Column(), ws.Column()
				vec.Decay(left, area, s.remaining[lo:hi], decay.Rate)
				later, near = later+vec.Dot(jumps[lo:hi], area), near+vec.Dot(jumps[lo:hi], ws.Ones())
			}
		}
		if far := total - near; far > 1e-12*total {
			later += far / decay.Rate
		}
		if z := decay.Rate * d.Tick; d.Kept() {
			within := 0.5 - z/6 // the share of a tick that a jump of 1 amounts to in its own
			if z > 1e-4 {
				within = (1 - hx.MeanDecay(z)) / z
			}
			later = hx.MeanDecay(z)*later + within*d.Tick*vec.Dot(jumps, s.counted)
		}
		cost += decay.Height * later
	}
	return cost
}
