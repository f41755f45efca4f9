package model

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// An objective is the log-likelihood of some tracks, as a function of some of a
// chart's coordinates. The others are held where they are.
type objective struct {
	parallel.Job
	chart    *chart
	free     []int
	position []int // of each coordinate in free, or -1
	x        []float64
	passes   []objectivePass
	problem  newton.Problem

	data  dataset
	stage int // of the roundings
	// rowTerms, when it is set, receives each row's term of the likelihood.
	rowTerms []float64
}

type objectivePass struct {
	pass
	params  []coord.Partials
	tallies []tally // one for each part of the data
	visit   func(part int, ws *column.Workspace, p *page)
}

func newObjective(j parallel.Job, c *chart, types, free []int) *objective {
	o := &objective{Job: j, chart: c, free: free, position: slices.Repeat([]int{-1}, len(c.coordinates)), x: c.start()}
	o.problem = newton.Problem{Evaluate: o.evaluate, Ranges: make([]newton.Range, len(free))}
	for k, i := range free {
		o.position[i], o.problem.Ranges[k] = k, c.coordinates[i].Range
	}
	o.passes = make([]objectivePass, len(types))
	for k, typ := range types {
		ps := &o.passes[k]
		ps.track, ps.params = &track{typ: typ}, coord.MakePartials(len(c.tracks)+4)
		ps.visit = func(part int, ws *column.Workspace, p *page) {
			psi, phi := ps.add(ws, p, &ps.tallies[part])
			if o.rowTerms != nil {
				vec.Combine(o.rowTerms[p.Lo:][:len(psi)], 1, psi, 1, phi)
			}
		}
		for _, s := range c.tracks[typ].scales {
			ps.scales = append(ps.scales, scale{moving: slices.ContainsFunc(s.fade, func(i int) bool { return o.position[i] >= 0 })})
		}
	}
	o.problem.Limits = o.limits()
	return o
}

// limits are what the ranges do not enforce. Branching is a limit on all tracks together.
func (o *objective) limits() (limits []newton.Limit) {
	c := o.chart
	ofFree := func(f func(x []float64) float64) func([]float64) float64 {
		return func(free []float64) float64 { return f(o.spread(free)) }
	}
	if len(o.passes) == len(c.tracks) && !c.boxed() {
		limits = append(limits, newton.Limit{
			Value:   ofFree(c.excessBranching),
			Tangent: func(free []float64) func([]float64) float64 { return ofFree(c.branchingNear(o.spread(free))) },
		})
	}
	if c.family.Limit != nil {
		limits = append(limits, newton.Limit{Value: ofFree(func(x []float64) float64 { return c.family.Limit(x[c.lawAt:]) })})
	}
	if scales := c.tracks[0].scales; c.ordered() {
		for i := range scales[1:] {
			limits = append(limits, newton.Limit{Value: ofFree(func(x []float64) float64 { return x[scales[i+1].fade[0]] - x[scales[i].fade[0]] })})
		}
	}
	return limits
}

// spread puts the free coordinates among the held ones.
func (o *objective) spread(free []float64) []float64 {
	for k, i := range o.free {
		o.x[i] = free[k]
	}
	return o.x
}

// A peak is where a climb ended.
type peak struct {
	x       []float64
	value   float64
	gain    float64 // what was still to be had
	outcome newton.Outcome
	hessian []float64 // in the free coordinates
}

// A stopRule is [newton.Problem.Enough].
type stopRule func(p *newton.Point, gain, length float64) bool

// precisely stops where the next step is so short that taking it unseen leaves
// an error of a few parts in a million in the parameters.
func precisely(_ *newton.Point, gain, length float64) bool {
	return gain < 1e-10 || length < 1.5e-3 && gain < 0.05
}

// roughly stops when no more than tolerance is left to gain.
func roughly(tolerance float64) stopRule {
	return func(_ *newton.Point, gain, _ float64) bool { return gain < tolerance }
}

// climb goes from x to a local maximum, of a law whose kinks are rounded.
func (o *objective) climb(data dataset, x []float64, enough stopRule) peak {
	o.data, o.problem.Enough, o.problem.Negligible = data, enough, 1e-7
	if s, ok := data.(*sample); ok {
		o.problem.Negligible = 0.05 * s.weight
	} else if o.chart.family.Kinked {
		o.problem.Negligible = 0.005
	}
	copy(o.x, x)
	start := make([]float64, len(o.free))
	for k, i := range o.free {
		start[k] = x[i]
	}
	r := o.problem.Maximize(start)
	p := peak{slices.Clone(o.spread(r.Next)), r.Value, r.Gain, r.Outcome, r.Hessian}
	if r.Outcome == newton.Converged {
		p.value, p.gain = p.value+p.gain, 0
	}
	return p
}

// polish is climb on all events, under the law as it is. The peak of a kinked
// law keeps the rounded Hessian, which is the one that sampling error meets.
func (o *objective) polish(ev *events.Series, x []float64, enough stopRule) peak {
	if !o.chart.family.Kinked {
		return o.climb(allEvents{ev}, x, enough)
	}
	loosely := func(p *newton.Point, gain, length float64) bool { return gain < 0.002 || enough(p, gain, length) }
	rounded := o.climb(allEvents{ev}, x, loosely)
	p := rounded
	for o.stage = 1; o.stage < len(roundings); o.stage++ {
		p = o.climb(allEvents{ev}, p.x, loosely)
	}
	o.stage, p.hessian = 0, rounded.hessian
	if rounded.outcome == newton.Converged && p.outcome != newton.Undefined {
		p.outcome = newton.Converged
	}
	return p
}

func (o *objective) evaluate(at *newton.Point) {
	x := o.spread(at.X)
	dist := o.chart.law(x).Scorer()
	if kinked, ok := dist.(law.KinkedScorer); ok {
		kinked.Round(roundings[o.stage])
	}
	at.Value = 0
	for k := range o.passes {
		ps := &o.passes[k]
		o.prepare(ps, dist)
		if len(ps.tallies) != o.data.parts() {
			ps.tallies = make([]tally, o.data.parts())
			for i := range ps.tallies {
				ps.tallies[i] = newTally(len(ps.params))
			}
		}
		o.data.each(o.Job, ps.track, ps.visit)
		for i := 1; i < len(ps.tallies); i++ {
			ps.tallies[0].merge(&ps.tallies[i])
			ps.tallies[i].reset()
		}
		o.chain(at, ps.params, &ps.tallies[0])
		ps.tallies[0].reset()
	}
	if o.Stopped() {
		at.Value = math.NaN()
	}
}

// roundings are the stages by which a search sharpens a corner again.
var roundings = []float64{0.1, 0.02, 0.003, 3e-4}
