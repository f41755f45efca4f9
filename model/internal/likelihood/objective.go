// The log-likelihood as a function of a layout's coordinates, by the chain rule.

package likelihood

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/arrow"
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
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
	// Blocks is the shape of the Hessian of many types, with a block for each. It is nil for a dense one.
	Blocks *arrow.Shape

	job      parallel.Job
	layout   *params.Layout
	types    []int
	free     []int
	position []int // of each coordinate in free, or -1
	inBlock  []int // and in the block that is being filled
	x, start []float64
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
	o := &Objective{job: j, layout: l, types: types, free: free, position: slices.Repeat([]int{-1}, len(l.Coordinates)), x: l.Start()}
	for k, i := range free {
		o.position[i] = k
	}
	o.passes = make([]typePass, len(types))
	for k, typ := range types {
		ps := &o.passes[k]
		ps.Intensity, ps.jacobian = l.Followed(typ, func(i int) bool { return o.position[i] >= 0 }), coord.MakePartials(len(l.Types)+4)
		ps.visit = func(part int, ws *column.Workspace, b *Batch) {
			if o.Data.Weight() == 1 && o.RowTerms == nil && ps.addLinear(ws, b, &ps.sums[part]) {
				return
			}
			psi, phi := ps.add(ws, b, &ps.sums[part])
			if o.RowTerms != nil {
				vec.Combine(o.RowTerms[b.Lo:][:len(psi)], 1, psi, 1, phi)
			}
		}
	}
	if l.Many() && len(types) == len(l.Types) {
		owners := make([]int, len(free))
		for k, i := range free {
			owners[k] = l.Owner(i)
		}
		o.Blocks, o.inBlock = arrow.NewShape(len(types), owners), slices.Clone(o.position)
	}
	return o
}

// Retarget makes the objective what [NewObjective] would return, if that differs
// only in its events, and reports whether it does.
func (o *Objective) Retarget(j parallel.Job, l *params.Layout, types, free []int) bool {
	if !o.layout.Resembles(l) || !slices.Equal(o.types, types) || !slices.Equal(o.free, free) {
		return false
	}
	o.job, o.layout, o.Data, o.RowTerms = j, l, nil, nil
	return true
}

// Position returns the place of a coordinate among the free ones, or -1.
func (o *Objective) Position(i int) int { return o.position[i] }

// Hold holds the other coordinates as they are in x. It returns the free ones, which are good until the next call.
func (o *Objective) Hold(x []float64) []float64 {
	copy(o.x, x)
	o.start = o.start[:0]
	for _, i := range o.free {
		o.start = append(o.start, x[i])
	}
	return o.start
}

// Gather returns the free coordinates of x.
func (o *Objective) Gather(x []float64) []float64 {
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
	if len(o.passes) == 1 {
		o.run(o.job, &o.passes[0], scorer)
	} else {
		o.job.Share(len(o.passes), func(j parallel.Job, k int) { o.run(j, &o.passes[k], scorer) })
	}
	at.Value = 0
	for k := range o.passes {
		o.addByChainRule(at, k)
	}
	if o.job.Stopped() {
		at.Value = math.NaN()
	}
}

// run makes a type's pass, and leaves its derivatives in the first of its sums.
func (o *Objective) run(j parallel.Job, ps *typePass, scorer law.Scorer) {
	o.prepare(ps, scorer)
	for i := range ps.sums {
		ps.sums[i].reset()
	}
	for len(ps.sums) < o.Data.Parts() {
		ps.sums = append(ps.sums, newDerivatives(len(ps.jacobian)))
	}
	o.Data.Each(j, ps.Intensity, ps.visit)
	for i := 1; i < o.Data.Parts(); i++ {
		ps.sums[0].merge(&ps.sums[i])
	}
}

// prepare moves a pass to the objective's x.
func (o *Objective) prepare(ps *typePass, scorer law.Scorer) {
	o.layout.Place(ps.Intensity, o.x)
	ps.scorer, ps.jacobian = scorer, o.layout.Jacobian(ps.jacobian, ps.Intensity, o.x)
}

// addByChainRule adds derivatives in the parameters of pass k to those in the free coordinates.
func (o *Objective) addByChainRule(at *newton.Point, k int) {
	jacobian, sum := o.passes[k].jacobian, &o.passes[k].sums[0]
	hessian, n, place := at.Hessian, len(o.free), o.position
	if o.Blocks != nil {
		hessian, n, place = o.Blocks.Square(hessian, k), len(o.Blocks.Variables(k)), o.inBlock
		for p, i := range o.Blocks.Variables(k) {
			place[o.free[i]] = p
		}
	}
	addCurve := func(i, j int, d float64) {
		if i, j = place[i], place[j]; i >= 0 && j >= 0 {
			hessian[i*n+j] += d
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
