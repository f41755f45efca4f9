// Newton's method on the likelihood, from a start to a local maximum.

package search

import (
	"cmp"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/arrow"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/params"
)

// A Maximum is where Newton's method ended.
type Maximum struct {
	X       []float64
	Value   float64
	Gain    float64 // what was still to be had
	Outcome newton.Outcome
	Hessian []float64    // in the free coordinates
	Blocks  *arrow.Shape // of the Hessian, or nil when it is dense
}

// ranked sorts maxima, best first.
func ranked(maxima []Maximum) []Maximum {
	slices.SortStableFunc(maxima, func(a, b Maximum) int { return cmp.Compare(b.Value, a.Value) })
	return maxima
}

func best(maxima []Maximum, n int) []Maximum { return maxima[:min(n, len(maxima))] }

// A stopRule is [newton.Problem.Enough].
type stopRule func(p *newton.Point, gain, length float64) bool

// precisely stops where the next step is so short that it can be taken unseen.
func precisely(_ *newton.Point, gain, length float64) bool {
	return gain < settledGain || length < shortStep && gain < shortStepGain
}

// roughly stops when no more than tolerance is left to gain.
func roughly(tolerance float64) stopRule {
	return func(_ *newton.Point, gain, _ float64) bool { return gain < tolerance }
}

// A maximizer maximises the likelihood of some types in some of the coordinates.
type maximizer struct {
	*likelihood.Objective
	problem newton.Problem
	all     likelihood.Dataset
	kinked  bool
}

// maximizers holds those that are done with, since making one costs as much as using it on a small group.
var maximizers sync.Pool

func (s *Search) maximizer(types, free []int) *maximizer {
	m, _ := maximizers.Get().(*maximizer)
	if m == nil || !m.Retarget(s.Job, s.Layout, types, free) {
		m = &maximizer{Objective: likelihood.NewObjective(s.Job, s.Layout, types, free)}
		m.problem = newton.Problem{Evaluate: m.Evaluate, Ranges: make([]newton.Range, len(free)), Blocks: m.Blocks}
	}
	m.all, m.kinked, m.Rounding, m.problem.Limits = s.all, s.Layout.Law.Kinked, roundings[0], m.limits(s.Layout, types)
	for k, i := range free {
		m.problem.Ranges[k] = s.Layout.Coordinates[i].Range
	}
	return m
}

// release is optional. It passes the memory of a maximizer of few parameters on to a later one.
func (m *maximizer) release() {
	if m != nil && m.Blocks == nil {
		maximizers.Put(m)
	}
}

// limits are what the ranges do not enforce. Branching is a limit on all types together.
func (m *maximizer) limits(l *params.Layout, types []int) (limits []newton.Limit) {
	ofFree := func(f func(x []float64) float64) func([]float64) float64 {
		return func(free []float64) float64 { return f(m.Spread(free)) }
	}
	if len(types) == len(l.Types) && !l.Boxed() {
		branching := newton.Limit{Value: ofFree(l.ExcessBranching)}
		if len(types) > 2 { // differences would each need eigenvalues
			branching.Gradient = func(free []float64) []float64 { return m.Gather(l.BranchingSlopes(m.Spread(free))) }
		}
		limits = append(limits, branching)
	}
	if l.Law.Limit != nil {
		limits = append(limits, newton.Limit{Value: ofFree(func(x []float64) float64 { return l.Law.Limit(x[l.LawAt:]) })})
	}
	if !l.Ordered() {
		return limits
	}
	for _, typ := range types {
		scales := l.Types[typ].Scales
		for i := range scales[1:] {
			limits = append(limits, newton.Limit{Value: ofFree(func(x []float64) float64 { return x[scales[i+1].Beta()] - x[scales[i].Beta()] })})
		}
	}
	return limits
}

// maximize goes from x to a local maximum on the data, of a law whose kinks are rounded.
func (m *maximizer) maximize(data likelihood.Dataset, x []float64, enough stopRule) Maximum {
	m.Data, m.problem.Enough, m.problem.Negligible = data, enough, negligibleRise
	if data != m.all {
		m.problem.Negligible = negligibleSampleRise * data.Weight()
	} else if m.kinked {
		m.problem.Negligible = negligibleKinkedRise
	}
	r := m.problem.Maximize(m.Hold(x))
	top := Maximum{slices.Clone(m.Spread(r.Next)), r.Value, r.Gain, r.Outcome, slices.Clone(r.Hessian), m.Blocks}
	if r.Outcome == newton.Converged {
		top.Value, top.Gain = top.Value+top.Gain, 0
	}
	return top
}

// converge is maximize on all events, under the law as it is. The maximum of a
// kinked law keeps the rounded Hessian, which is the one that sampling error meets.
func (m *maximizer) converge(x []float64, enough stopRule) Maximum {
	if !m.kinked {
		return m.maximize(m.all, x, enough)
	}
	loosely := func(p *newton.Point, gain, length float64) bool { return gain < kinkedGain || enough(p, gain, length) }
	rounded := m.maximize(m.all, x, loosely)
	top := rounded
	for _, m.Rounding = range roundings[1:] {
		top = m.maximize(m.all, top.X, loosely)
	}
	m.Rounding, top.Hessian = roundings[0], rounded.Hessian
	if rounded.Outcome == newton.Converged && top.Outcome != newton.Undefined {
		top.Outcome = newton.Converged
	}
	return top
}
