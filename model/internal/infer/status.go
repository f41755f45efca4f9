// How far an estimate can be trusted, and why.

package infer

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/search"
)

// A Status says how far a fit can be trusted. The values are those of model.Status, which describes them.
type Status string

// The statuses of a fit.
const (
	OK           Status = "ok"
	Boundary     Status = "boundary"
	NotConverged Status = "not_converged"
	TooFewEvents Status = "too_few_events"
)

const (
	fewestEvents = 10
	// onLimit is how near to a limit counts as on it.
	onLimit = 1e-7
	// A search that stopped short has converged if no more than this was left to
	// gain. A kinked likelihood promises more than it has.
	unfinishedGain, unfinishedKinkedGain = 1e-3, 2
	// A branching ratio of this many standard errors needs no test against none.
	surelyExcited = 10
)

// TooFew says why the events are too few for a fit of so many parameters, if they are.
func TooFew(ev *events.Series, parameters int) string {
	switch n := ev.Len(); {
	case n < fewestEvents && ev.Ties > 0:
		return fmt.Sprintf("a fit needs %d events, and merging %d ties leaves %d: use a finer clock or a larger group", fewestEvents, ev.Ties, n)
	case n < fewestEvents:
		return fmt.Sprintf("a fit needs %d events, and the group has %d: use a larger group or a wider window", fewestEvents, n)
	case n < parameters:
		return fmt.Sprintf("%d events cannot settle %d parameters: use more events, fewer types or structure 'symmetric'", n, parameters)
	case ev.Terms() < fewestEvents/2:
		return fmt.Sprintf("the %d events have only %d gaps between them: use longer sessions or a finer clock", n, ev.Terms())
	}
	return ""
}

// judge gives a maximum its status. curved says that the likelihood falls in every direction.
func judge(s *search.Search, top search.Maximum, curved bool, se []StandardError) (Status, string) {
	l := s.Layout
	if s.Events.EvenlySpaced() {
		return Boundary, "the events are evenly spaced, so there is no randomness to model: use the times of the events, not of a sampling grid"
	}
	if gain, ok := gainOfExcitation(s, top, se); ok && gain < search.LeastGain {
		return Boundary, fmt.Sprintf("alpha cannot be told from 0 (it adds %.1f to the log-likelihood), so beta means nothing: "+
			"treat the gaps as independent, or use more events", max(gain, 0))
	}
	tolerance := unfinishedGain
	if l.Law.Kinked {
		tolerance = unfinishedKinkedGain
	}
	if top.Outcome != newton.Converged && top.Gain > tolerance {
		return NotConverged, fmt.Sprintf("the search stopped with about %.2g of log-likelihood still to gain: try a simpler law or kernel", top.Gain)
	}
	if message := boundary(l, top.X); message != "" {
		return Boundary, message
	}
	if !curved && l.Law.Kinked {
		return Boundary, "the maximum lies on a kink of the likelihood, where standard errors mean nothing: " + l.Law.OnKink
	}
	if !curved {
		return NotConverged, "the likelihood is flat in some direction, so the events do not settle every parameter: try a simpler law or kernel, or use fix"
	}
	return OK, ""
}

// gainOfExcitation returns the log-likelihood over that of the best fit with no
// excitation. It does not look when an alpha or every beta is fixed, or when the
// branching ratio is far from zero.
func gainOfExcitation(s *search.Search, top search.Maximum, se []StandardError) (gain float64, ok bool) {
	l := s.Layout
	alphaFixed := slices.ContainsFunc(l.Coordinates, func(c coord.Coordinate) bool { return c.Role == coord.Alpha && c.Fixed })
	if alphaFixed || len(l.Free(coord.Beta)) == 0 || l.Branching(top.X) > surelyExcited*se[len(se)-1].Value {
		return 0, false
	}
	return s.GainOverNull(top, search.LeastGain), true
}

// boundary describes the first bound that x lies on, if any.
func boundary(l *params.Layout, x []float64) string {
	if l.ExcessBranching(x) > -onLimit {
		return "the branching ratio is at its limit of 1, as when the rate drifts: fit a shorter window, or use session"
	}
	if l.Law.Limit != nil && l.Law.Limit(x[l.LawAt:]) > -onLimit {
		return l.Law.OnLimit
	}
	for i, c := range l.Coordinates {
		if !c.OnBound(x[i]) {
			continue
		}
		side := "upper"
		if x[i] <= c.Lower {
			side = "lower"
		}
		switch name := cmp.Or(c.Name, c.Label); {
		case c.Role == coord.Alpha && l.Scales > 1:
			return "a scale's alpha is 0, so its beta means nothing: use fewer scales"
		case c.Role == coord.Alpha && side == "lower":
			return name + " is 0, its lower bound, and has no standard error: hold it there with fix"
		case c.Role == coord.Law:
			return fmt.Sprintf("%s is at its %s bound, so dist '%s' does not suit the events: try a simpler or another law", name, side, l.Law.Name)
		case c.Role == coord.Shape:
			return fmt.Sprintf("%s is at its %s bound, so kernel '%s' does not suit the events: %s", name, side, l.Kernel.Name, l.Kernel.Shape.OnBound)
		default:
			return fmt.Sprintf("%s is at its %s bound, so the events do not settle it: use more events, or hold it with fix", name, side)
		}
	}
	return ""
}
