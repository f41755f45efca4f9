// The maximum at a given beta, where the likelihood concentrates to one variable.

package search

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/params"
)

// A concentrator maximises a [likelihood.Concentrated] on all events.
type concentrator struct {
	*likelihood.Concentrated
	problem newton.Problem
	ratio   int // the coordinate of the branching ratio
}

// concentrates reports whether the search has a concentrator.
func (s *Search) concentrates() bool { return likelihood.Concentrates(s.Layout, s.Events) }

// concentrator makes it when it is first needed.
func (s *Search) concentrator() *concentrator {
	if s.cheap != nil {
		return s.cheap
	}
	if s.memory == nil {
		s.memory = column.NewArena()
	}
	c := &concentrator{
		Concentrated: likelihood.NewConcentrated(s.Job, s.Layout, s.Events, s.all, s.memory),
		ratio:        s.Layout.Types[0].Scales[0].Alphas[0].Ratio,
	}
	c.problem = newton.Problem{Evaluate: c.Evaluate, Ranges: []newton.Range{s.Layout.Coordinates[c.ratio].Range}, Negligible: negligibleRise}
	s.cheap = c
	return c
}

// maximize moves m to the maximum at its beta, and reports whether it could. It
// cannot where a bound other than an alpha of 0 holds the maximum, since the best
// mu and law then have no formula. m is still a fair start for a [maximizer].
func (c *concentrator) maximize(m *Maximum, enough stopRule) bool {
	reach := c.Hold(m.X)
	most := params.MostBranching * min(reach, 1)
	c.problem.Ranges[0].Upper, c.problem.Enough = most, enough
	r := c.problem.Maximize([]float64{reach * m.X[c.ratio]})
	if r.Outcome != newton.Converged {
		return false
	}
	m.Value = r.Value + r.Gain
	return c.Spread(m.X, r.Next[0]) && r.Next[0] < most
}
