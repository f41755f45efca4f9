// The log-likelihood as a function of a layout's coordinates, by the chain rule.

package likelihood

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// An Objective is the log-likelihood of some types, as a function of some of a
// layout's coordinates. The others are held where they are.
type Objective struct {
	Data Dataset
	// Rounding is the width over which a kinked law's corner is rounded.
	Rounding float64
	// RowTerms, when it is set, receives each row's term of the likelihood.
	RowTerms []float64

	job      parallel.Job
	layout   *params.Layout
	free     []int
	position []int // of each coordinate in free, or -1
	x        []float64
	passes   []typePass
}

// A typePass is a pass, with what the objective keeps for it between evaluations.
type typePass struct {
	pass
	jacobian []coord.Partials
	sums     []derivatives // one for each part of the data
	visit    Visitor
}

// NewObjective returns the log-likelihood of the types in the free coordinates.
func NewObjective(j parallel.Job, l *params.Layout, types, free []int) *Objective {
	o := &Objective{job: j, layout: l, free: free, position: slices.Repeat([]int{-1}, len(l.Coordinates)), x: l.Start()}
	for k, i := range free {
		o.position[i] = k
	}
	o.passes = make([]typePass, len(types))
	for k, typ := range types {
		ps := &o.passes[k]
		ps.Intensity, ps.jacobian = &process.Intensity{Type: typ}, coord.MakePartials(len(l.Types)+4)
		ps.visit = func(part int, ws *column.Workspace, b *Batch) {
			psi, phi := ps.add(ws, b, &ps.sums[part])
			if o.RowTerms != nil {
				vec.Combine(o.RowTerms[b.Lo:][:len(psi)], 1, psi, 1, phi)
			}
		}
		for _, s := range l.Types[typ].Scales {
			ps.Scales = append(ps.Scales, kernel.Scale{Moving: slices.ContainsFunc(s.Decay, func(i int) bool { return o.position[i] >= 0 })})
		}
	}
	return o
}

// Position returns the place of a coordinate among the free ones, or -1.
func (o *Objective) Position(i int) int { return o.position[i] }

// Hold holds the other coordinates as they are in x, and returns the free ones.
func (o *Objective) Hold(x []float64) []float64 {
	copy(o.x, x)
	free := make([]float64, len(o.free))
	for k, i := range o.free {
		free[k] = x[i]
	}
	return free
}

// Spread puts the free coordinates among the held ones. The result is good until the next call.
func (o *Objective) Spread(free []float64) []float64 {
	for k, i := range o.free {
		o.x[i] = free[k]
	}
	return o.x
}

// Evaluate is [newton.Problem.Evaluate].
func (o *Objective) Evaluate(at *newton.Point) {
	scorer := o.layout.LawOf(o.Spread(at.X)).Scorer()
	if kinked, ok := scorer.(law.KinkedScorer); ok {
		kinked.Round(o.Rounding)
	}
	at.Value = 0
	for k := range o.passes {
		ps := &o.passes[k]
		o.prepare(ps, scorer)
		if len(ps.sums) != o.Data.Parts() {
			ps.sums = make([]derivatives, o.Data.Parts())
			for i := range ps.sums {
				ps.sums[i] = newDerivatives(len(ps.jacobian))
			}
		}
		o.Data.Each(o.job, ps.Intensity, ps.visit)
		for i := 1; i < len(ps.sums); i++ {
			ps.sums[0].merge(&ps.sums[i])
			ps.sums[i].reset()
		}
		o.addByChainRule(at, ps.jacobian, &ps.sums[0])
		ps.sums[0].reset()
	}
	if o.job.Stopped() {
		at.Value = math.NaN()
	}
}

// prepare moves a pass to the objective's x.
func (o *Objective) prepare(ps *typePass, scorer law.Scorer) {
	o.layout.Place(ps.Intensity, o.x)
	ps.scorer, ps.jacobian = scorer, o.layout.Jacobian(ps.jacobian, ps.Intensity, o.x)
}

// addByChainRule adds derivatives in a pass's parameters to those in the free coordinates.
func (o *Objective) addByChainRule(at *newton.Point, jacobian []coord.Partials, sum *derivatives) {
	n := len(o.free)
	addCurve := func(i, j int, d float64) {
		if i, j = o.position[i], o.position[j]; i >= 0 && j >= 0 {
			at.Hessian[i*n+j] += d
		}
	}
	at.Value += sum.value
	for p, partials := range jacobian {
		for _, s := range partials.Second {
			addCurve(s.I, s.J, sum.gradient[p]*s.D)
		}
		for _, a := range partials.First {
			if o.position[a.I] < 0 {
				continue
			}
			at.Gradient[o.position[a.I]] += sum.gradient[p] * a.D
			for q, other := range jacobian {
				curve := sum.hessian[max(p, q)*len(jacobian)+min(p, q)] * a.D
				for _, b := range other.First {
					addCurve(a.I, b.I, curve*b.D)
				}
			}
		}
	}
}
