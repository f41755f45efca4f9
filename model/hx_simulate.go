// Simulating the model for real markets.

package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/simulate"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Opening returns the time at which the baselines' knots begin, or 0 when they have none.
func (m HX) Opening() float64 {
	var firsts []float64
	for _, b := range m.Baselines {
		firsts = append(firsts, b.Knots[:min(len(b.Knots), 1)]...)
	}
	if len(firsts) == 0 {
		return 0
	}
	return slices.Min(firsts)
}

// Simulate starts a simulation whose time 0 is start on the baselines' clock,
// such as [HX.Opening]. A path has no past, its times are not rounded, and its
// marks come from the model's if it has any.
func (m HX) Simulate(spec Simulation, start float64) (*Simulator, error) {
	p, err := m.process()
	if err != nil {
		return nil, err
	}
	spec.Paths, spec.Limit = cmp.Or(spec.Paths, 1), cmp.Or(spec.Limit, MaxEvents)
	branching := p.Branching(math.Inf(1))
	switch err := cmp.Or(spec.validate(p.Types()), verify.Within("start", start, -verify.Huge, verify.Huge)); {
	case err != nil:
		return nil, err
	case spec.Resume:
		return nil, errors.New("resume needs the excitation after the last event, which this kind of fit does not hold: use hx_forecast")
	case spec.Marks != nil && m.Marks != nil:
		return nil, errors.New("the model draws its own marks, since they change the excitation: leave marks out")
	case !(branching < 1):
		return nil, fmt.Errorf("%w: its branching ratio is %.6g and must be under 1, so fit it with the default kernel and baseline", ErrExplodes, branching)
	}
	expected := 0.0
	for typ := range p.Baselines {
		expected += (&baseline.Cursor{Curve: &p.Baselines[typ]}).Integral(start, spec.Horizon) / (1 - branching)
	}
	if expected, err = spec.effort(expected); err != nil {
		return nil, err
	}
	random := simulate.NewStream(simulate.KeyOf(spec.Seed, m.numbers()))
	sampler := hx.NewSampler(p, start, random.Rand)
	sim := &Simulator{spec: spec, sampler: sampler, random: random, marks: random.Sibling(), runaway: simulate.Runaway(expected)}
	if m.Marks != nil {
		sim.ownMark = func() float64 { return sampler.Mark }
	}
	sim.nextPath()
	return sim, nil
}

// numbers returns enough of the model's numbers to tell it from another.
func (m HX) numbers() (all []float64) {
	for _, b := range m.Baselines {
		all = append(append(all, b.Outside), b.Levels...)
	}
	for _, l := range m.Links {
		all = append(all, l.Weight)
	}
	for _, p := range orExp(m.Law).Params() {
		all = append(all, p.Value)
	}
	return all
}
