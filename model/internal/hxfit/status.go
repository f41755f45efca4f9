// Whether events can be fitted, and how far an estimate can be trusted.

package hxfit

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/infer"
)

const fewestEvents = 10

// unfit says why events cannot be fitted at all, if they cannot.
func unfit(l *events.Timeline) (infer.Status, string) {
	gaps := 0
	for range l.Gaps {
		if gaps++; gaps >= fewestEvents {
			break
		}
	}
	for _, w := range l.Windows {
		if w.First == w.Lo && w.Lo < w.Hi {
			gaps++
		}
	}
	shortest, longest := l.GapRange()
	switch n := len(l.Times); {
	case n < fewestEvents && l.Ties > 0 && !l.Keep:
		return infer.TooFewEvents, fmt.Sprintf("a fit needs %d events, and merging %d ties leaves %d: use a finer clock or a larger group", fewestEvents, l.Ties, n)
	case n < fewestEvents:
		return infer.TooFewEvents, fmt.Sprintf("a fit needs %d events, and the group has %d: use a larger group or a wider window", fewestEvents, n)
	case gaps < fewestEvents/2:
		return infer.TooFewEvents, fmt.Sprintf("the %d events have only %d gaps between them: use longer sessions or a finer clock", n, gaps)
	case n < 2*l.NumTypes:
		return infer.TooFewEvents, fmt.Sprintf("%d events cannot settle the rates of %d types: use more events or fewer types", n, l.NumTypes)
	case longest > 0 && longest < shortest*(1+events.TickTolerance) && !(l.Keep && l.Ties > 0):
		return infer.Boundary, "the events are evenly spaced, so there is no randomness to model: use the times of the events, not of a sampling grid, " +
			"or ties 'keep' if every tick of the clock has some"
	}
	return infer.OK, ""
}

// checkSize refuses a law with memory where the probes would not fit in memory, or take hours.
func (e *estimate) checkSize() error {
	weights, limit := 0, mostJointNumbers/e.Len()
	for _, v := range e.candidatesOf() {
		if _, ok := e.linkOf(v); ok {
			weights++
		}
	}
	if e.NumTypes == 1 || weights <= min(limit, mostJointWeights) {
		return nil
	}
	return fmt.Errorf("under a law with memory every gap counts for every type, and %d weights on %d gaps are too many: "+
		"leave dist out, merge some types, or use penalty 'auto'", weights, e.Len())
}

// judge gives an estimate its status, and says what else a reader should know of it.
func (e *estimate) judge(branching, logLik float64) (infer.Status, []string) {
	var notes []string
	if branching >= 1 && e.Kernel.WholePast {
		notes = append(notes, fmt.Sprintf("the branching ratio is %.3g, above 1, as a tail that reaches far beyond the data allows: "+
			"the model describes these events, but cannot be simulated", branching))
	}
	if e.noisy() {
		notes = append(notes, "many links between types cannot be told from 0, and their noise raises the branching ratio: use penalty 'auto'")
	}
	switch why := e.bound(branching); {
	case !e.converged || !(logLik > math.Inf(-1)):
		return infer.NotConverged, append([]string{"the search stopped short of a maximum: try a simpler law or kernel"}, notes...)
	case why != "":
		return infer.Boundary, append([]string{why}, notes...)
	case len(e.eta) > 0 && !e.excited():
		notes = append(notes, "the excitation cannot be told from 0, so the kernel's parameters mean nothing")
	}
	return infer.OK, notes
}

// bound describes the first bound that the estimate lies on, if any. A weight of 0 is none.
func (e *estimate) bound(branching float64) string {
	side := func(value, lower float64) string {
		if value <= lower {
			return "lower"
		}
		return "upper"
	}
	if branching >= 1 && !e.Kernel.WholePast {
		return "the branching ratio is 1 or more, as when the rate drifts: use baseline 'auto', a shorter memory, or session"
	}
	if limit := e.family.Limit; limit != nil && limit(e.theta) > -onLimit {
		return e.family.OnLimit
	}
	for i, c := range e.family.Coordinates(e.Components) {
		if c.OnBound(e.theta[i]) {
			return fmt.Sprintf("%s is at its %s bound, so dist '%s' does not suit the events: try a simpler or another law",
				cmp.Or(c.Name, c.Label), side(e.theta[i], c.Lower), e.family.Name)
		}
	}
	for i, c := range e.coordinates(e.reach) {
		if c.OnBound(e.eta[i]) && e.excited() {
			return fmt.Sprintf("%s is at its %s bound, so the events do not settle it: leave kernel out, or set another memory",
				cmp.Or(c.Name, c.Label), side(e.eta[i], c.Lower))
		}
	}
	return ""
}

// noisy reports whether links that cannot be told from 0 cause a share of the events that matters.
func (e *estimate) noisy() bool {
	if e.NumTypes == 1 || e.Penalty != 0 {
		return false
	}
	noise := 0.0
	for _, q := range e.quadratics() {
		caused := map[[2]int][]float64{} // by target and source, the events that a unit of each weight causes
		var pairs [][2]int
		for k, v := range q.variables {
			if l, ok := e.linkOf(v); ok && l.Weight > 0 {
				pair := [2]int{l.Target, l.Source}
				if caused[pair] == nil {
					caused[pair], pairs = make([]float64, len(q.variables)), append(pairs, pair)
				}
				caused[pair][k] = e.costs[v.index-e.hats[v.target].len()]
			}
		}
		q.Maximize(e.holding(q, func(l hx.Link) bool { return l.Weight > 0 }))
		for _, pair := range pairs {
			var events, variance float64
			for k, response := range q.Response(caused[pair]) {
				events, variance = events+caused[pair][k]**e.at(q.variables[k]), variance+caused[pair][k]*response
			}
			if events < leastPenalty*math.Sqrt(variance) {
				noise += events
			}
		}
	}
	return noise > noticeable*float64(e.terms)
}
