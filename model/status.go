package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/newton"
)

// leastGain is the log-likelihood that the excitation must add to be told from
// none. About 1 in 100 Poisson processes gains as much at its best beta.
const leastGain = 6

// judge gives a maximum its status. curved says that the likelihood falls in every direction.
func (s *search) judge(top peak, curved bool, errors []Param) (Status, string) {
	c := s.chart
	if s.ev.EvenlySpaced() {
		return Boundary, "the events are evenly spaced, so there is no randomness to model: use the times of the events, not of a sampling grid"
	}
	if gain, ok := s.gainOfExcitation(top, errors); ok && gain < leastGain {
		return Boundary, fmt.Sprintf("alpha cannot be told from 0 (it adds %.1f to the log-likelihood), so beta means nothing: "+
			"treat the gaps as independent, or use more events", max(gain, 0))
	}
	tolerance := 1e-3
	if c.family.Kinked {
		tolerance = 2
	}
	if top.outcome != newton.Converged && top.gain > tolerance {
		return NotConverged, fmt.Sprintf("the search stopped with about %.2g of log-likelihood still to gain: try a simpler law or kernel", top.gain)
	}
	if message := c.boundary(top.x); message != "" {
		return Boundary, message
	}
	if !curved && c.family.Kinked {
		return Boundary, "the maximum lies on a kink of the likelihood, where standard errors mean nothing: " + c.family.OnKink
	}
	if !curved {
		return NotConverged, "the likelihood is flat in some direction, so the events do not settle every parameter: try a simpler law or kernel, or use fix"
	}
	return OK, ""
}

// gainOfExcitation returns the log-likelihood over that of the best fit with no
// excitation. It does not look when the branching ratio is far from zero.
func (s *search) gainOfExcitation(top peak, errors []Param) (gain float64, ok bool) {
	c := s.chart
	if slices.ContainsFunc(c.coordinates, func(co coord.Coordinate) bool { return co.Role == coord.Alpha && co.Fixed }) {
		return 0, false
	}
	ratio := (&system{tracks: c.tracksAt(top.x)}).branching()
	if ratio > 10*errors[len(errors)-1].Value {
		return 0, false
	}
	x, scanned := slices.Clone(top.x), false
	for i, co := range c.coordinates {
		switch {
		case co.Role == coord.Alpha:
			x[i] = 0
		case co.Role == coord.Mu:
			c.set(x, i, co.Start+math.Ln2)
		case co.Role == coord.Beta && !co.Fixed:
			scanned = true
		}
	}
	free := slices.DeleteFunc(c.withoutFades(c.free()), func(i int) bool { return c.coordinates[i].Role == coord.Alpha })
	return top.value - newObjective(s.Job, c, upTo(len(c.tracks)), free).polish(s.ev, x, roughly(0.01)).value, scanned
}

// strayWindow warns of a start or stop so far from the events that it is probably a mistake.
func strayWindow(ev *events.Series) string {
	if ev.Empty() < 0.9*ev.Span {
		return ""
	}
	return "over 90% of the time from start to stop lies before the first event or after the last: check that they are in the unit of the times"
}

// onLimit is how near to a limit counts as on it.
const onLimit = 1e-7

// boundary describes the first bound that x lies on, if any.
func (c *chart) boundary(x []float64) string {
	if c.excessBranching(x) > -onLimit {
		return "the branching ratio is at its limit of 1, as when the rate drifts: fit a shorter window, or use session"
	}
	if c.family.Limit != nil && c.family.Limit(x[c.lawAt:]) > -onLimit {
		return c.family.OnLimit
	}
	for i, co := range c.coordinates {
		if !co.OnBound(x[i]) {
			continue
		}
		side := "upper"
		if x[i] <= co.Lower {
			side = "lower"
		}
		switch name := cmp.Or(co.Name, co.Label); {
		case co.Role == coord.Alpha && c.Scales > 1:
			return "a scale's alpha is 0, so its beta means nothing: use fewer scales"
		case co.Role == coord.Alpha && side == "lower":
			return name + " is 0, its lower bound, and has no standard error: hold it there with fix"
		case co.Role == coord.Law:
			return fmt.Sprintf("%s is at its %s bound, so dist '%s' does not suit the events: try a simpler or another law", name, side, c.family.Name)
		case co.Role == coord.Shape:
			return fmt.Sprintf("k is at its %s bound, so kernel '%s' does not suit the events: try kernel 'exp' or 'multiexp'", side, c.kind.name)
		default:
			return fmt.Sprintf("%s is at its %s bound, so the events do not settle it: use more events, or hold it with fix", name, side)
		}
	}
	return ""
}
