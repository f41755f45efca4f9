// The weights of all types and the law's parameters, under a law with memory.
//
// Every gap now counts for every type, and the likelihood need not be concave.
// Newton's method climbs in the columns that have a weight, and then looks
// whether any other wants one.

package hxfit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A joint problem holds the probes of each candidate weight, block by block.
type joint struct {
	*design
	candidates []variable
	blocks     []jointBlock
}

type jointBlock struct {
	hx.Block
	variables []variable
	probes    [][][]float64 // by variable and then probe
}

// candidatesOf returns the weights that a joint problem may move: all when
// they are few, and otherwise those of the start and each type's own.
func (e *estimate) candidatesOf() (candidates []variable) {
	for target, weights := range e.weights {
		h := &e.hats[target]
		for j, w := range weights {
			c := j - h.len()
			if c < 0 && h.seen(j) || c >= 0 && e.costs[c] > 0 && (w > 0 || e.few() || e.link(c).Source == target) {
				candidates = append(candidates, variable{target, j})
			}
		}
	}
	return candidates
}

// newJoint takes every stride-th gap.
func newJoint(start *estimate, stride int) *joint {
	p := &joint{design: start.design, candidates: start.candidatesOf()}
	ws := column.NewWorkspace()
	defer ws.Release()
	ends := make([]int, p.NumTypes+1) // of each target's blocks
	for target := range p.NumTypes {
		for _, b := range p.Blocks(target, hx.FitReach, stride) {
			p.blocks = append(p.blocks, jointBlock{Block: b})
			p.addHats(ws, &p.blocks[len(p.blocks)-1], target)
		}
		ends[target+1] = len(p.blocks)
	}
	in, jumps := p.NewIntegrals(p.Column), p.Column()
	for c := range p.costs {
		l, built := p.link(c), false
		for _, v := range p.candidates {
			if v.index != p.hats[v.target].len()+c || p.ctx.Err() != nil {
				continue
			}
			if !built {
				clear(jumps)
				in.Clear()
				p.AddJumps(jumps, p.streams[l.Source].events, &p.shape, l.Mark, 1)
				p.Excite(in, jumps, p.shape.Scales[l.Scale])
				built = true
			}
			for i := ends[v.target]; i < ends[v.target+1]; i++ {
				b := &p.blocks[i]
				ws.Reset(len(b.Gaps))
				b.add(ws, p.arena, v, b.Gather(ws, in))
			}
		}
	}
	return p
}

func (p *joint) addHats(ws *column.Workspace, b *jointBlock, target int) {
	ws.Reset(len(b.Gaps))
	h := &p.hats[target]
	c, own := baseline.Cursor{Curve: &h.curve}, make([]hx.Integrals, h.len())
	hat := func(j int) hx.Integrals {
		if own[j] == nil {
			own[j] = p.NewIntegrals(ws.Column)
			own[j].Clear()
		}
		return own[j]
	}
	for row, gap := range b.Gaps {
		p.AddHats(&c, int(gap), row, hat)
	}
	for j, in := range own {
		if in != nil {
			b.add(ws, p.arena, variable{target, j}, in)
		}
	}
}

func (b *jointBlock) add(ws *column.Workspace, arena *column.Arena, v variable, in hx.Integrals) {
	probes := b.Probes(ws, in)
	kept := make([][]float64, len(probes))
	for k, probe := range probes {
		kept[k] = append(arena.Take(len(probe))[:0], probe...)
	}
	b.variables, b.probes = append(b.variables, v), append(b.probes, kept)
}

// levels returns the block's probes under an estimate.
func (b *jointBlock) levels(ws *column.Workspace, e *estimate) [][]float64 {
	ws.Reset(len(b.Gaps))
	levels := ws.List(len(b.probes[0]))
	for k := range b.probes[0] {
		level := ws.Affine(0, ws.Ones(), 0)
		for i, v := range b.variables {
			if w := *e.at(v); w != 0 {
				vec.Combine(level, 1, level, w, b.probes[i][k])
			}
		}
		levels = append(levels, level)
	}
	return levels
}

// active returns the candidates that have a weight.
func (p *joint) active(e *estimate) []variable {
	return slices.DeleteFunc(slices.Clone(p.candidates), func(v variable) bool { return *e.at(v) == 0 })
}

// value returns the log-likelihood at an estimate, or -Inf where it has none.
func (p *joint) value(e *estimate) float64 {
	n := len(e.theta)
	at := newton.Point{X: e.theta, Gradient: make([]float64, n), Hessian: make([]float64, n*n)}
	if p.newObjective(e, withLaw(nil, e)).evaluate(&at); !verify.Finite(at.Value) {
		return math.Inf(-1)
	}
	return at.Value
}

// fit returns the maximum that a climb from the start reaches.
func (p *joint) fit(start *estimate) *estimate {
	e, moving, tolerance := start.clone(), p.active(start), lastGain
	if len(e.eta) == 0 {
		tolerance = ridgeGain
	}
	var q *quadratic
	for range mostRounds {
		p.climb(e, moving, tolerance)
		if q = p.around(e); q == nil {
			break
		}
		step := q.Maximize(e.holding(q, func(l hx.Link) bool { return e.support.allows(l.Target, l) }))
		gain, grown := q.Gain(q.gradient, step), false
		moving = moving[:0]
		for k, v := range p.candidates {
			if w := *e.at(v); w > 0 || step[k] > 0 {
				moving, grown = append(moving, v), grown || w == 0
			}
		}
		if !grown || gain < stalledGain {
			break
		}
	}
	e.quadratics = func() []*quadratic { return []*quadratic{q} }
	if q == nil {
		e.logLik, e.converged, e.quadratics = math.Inf(-1), false, func() []*quadratic { return nil }
	}
	return e
}

// rangeOf returns where a variable may lie. A weight's stride is one that would explain half of the target's events.
func (p *joint) rangeOf(e *estimate, v variable) newton.Range {
	if v.target == ofLaw {
		return e.family.Coordinates(p.Components)[v.index].Range
	}
	h, half := &p.hats[v.target], float64(p.streams[v.target].terms+1)/2
	if v.index < h.len() {
		return newton.Range{Lower: h.floor, Upper: math.Inf(1), Stride: half / h.exposures[v.index]}
	}
	return newton.Range{Upper: math.Inf(1), Stride: half / p.costs[v.index-h.len()]}
}

// withLaw returns the weights and then the law's coordinates.
func withLaw(weights []variable, e *estimate) []variable {
	all := slices.Clone(weights)
	for i := range e.theta {
		all = append(all, variable{ofLaw, i})
	}
	return all
}

// climb moves an estimate to a local maximum in some of its weights and in the law.
func (p *joint) climb(e *estimate, weights []variable, tolerance float64) {
	variables := withLaw(weights, e)
	o := p.newObjective(e, variables)
	problem := newton.Problem{Evaluate: o.evaluate, Negligible: tolerance / 10}
	problem.Enough = func(_ *newton.Point, gain, _ float64) bool { return gain < tolerance }
	var x []float64
	for _, v := range variables {
		x, problem.Ranges = append(x, *e.at(v)), append(problem.Ranges, p.rangeOf(e, v))
	}
	if limit := e.family.Limit; limit != nil {
		problem.Limits = []newton.Limit{{Value: func(x []float64) float64 { return limit(x[len(weights):]) }}}
	}
	stages := roundings[:1]
	if e.family.Kinked {
		stages = roundings
	}
	for stage, rounding := range stages {
		o.rounding = rounding
		r := problem.Maximize(x)
		if x, e.logLik = r.Next, r.Value; r.Outcome == newton.Converged {
			e.logLik += r.Gain
		}
		if stage == 0 { // later ones only sharpen a corner, on which Newton's method may stall
			e.converged = r.Outcome == newton.Converged || r.Outcome != newton.Undefined && r.Gain < stalledGain
		}
	}
	o.place(x)
}

// around returns the likelihood around an estimate in all candidates, or nil where it has no value.
func (p *joint) around(e *estimate) *quadratic {
	variables := withLaw(p.candidates, e)
	n := len(variables)
	at, lower := newton.Point{X: make([]float64, n), Gradient: make([]float64, n), Hessian: make([]float64, n*n)}, make([]float64, n)
	for k, v := range variables {
		r := p.rangeOf(e, v)
		if at.X[k] = *e.at(v); at.X[k] < r.Upper {
			lower[k] = min(r.Lower-at.X[k], 0)
		}
	}
	p.newObjective(e, variables).evaluate(&at)
	if !verify.Finite(at.Value + floats.Sum(at.Hessian)) {
		return nil
	}
	for k, v := range variables {
		if v.target == ofLaw && lower[k] == 0 { // on either bound, it stays there
			at.Gradient[k] = -math.Abs(at.Gradient[k])
		}
	}
	vec.Combine(at.Hessian, -1, at.Hessian, 0, at.Hessian)
	return newQuadratic(variables, lower, at.Gradient, at.Hessian)
}
