// Package outlook follows a session under a known model, lets the baseline's
// level adapt to it, and forecasts the count of each type within a horizon.
//
// A count's first three cumulants are linear in the excitation and in the
// baseline, with weights that depend only on the model and the horizon. They
// are found once (response.go), so a forecast costs a few dot products and one
// distribution with those cumulants (count.go). Where the process is not linear,
// paths are simulated instead (paths.go). docs/forecasts.md gives the method.
package outlook

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/hx"
)

// A Tracker is a filter whose baselines may follow the session's level. Its methods do not allocate.
type Tracker struct {
	*hx.Filter
	levels []level // by type; nil when they do not adapt
	smooth []baseline.Cursor
	fresh  level
	law    lawMoments
}

// NewTracker returns a tracker with a session open at time 0.
func NewTracker(m *hx.Model, tick float64, keep, adapt bool) *Tracker {
	t := &Tracker{Filter: hx.NewFilter(m, tick, keep), law: momentsOf(m.Law)}
	if adapt {
		t.levels, t.fresh = make([]level, m.Types()), newLevel(m.Branching(math.Inf(1)), t.law.response)
		for _, c := range m.Baselines {
			t.smooth = append(t.smooth, baseline.Cursor{Curve: new(smooth(c))})
		}
	}
	t.Open(0)
	return t
}

// Open starts a session with no past, at a time on the baseline's clock.
func (t *Tracker) Open(origin float64) {
	t.Filter.Open(origin)
	for typ := range t.levels {
		t.levels[typ] = t.fresh
		t.levels[typ].since = origin
	}
}

// Add is [hx.Filter.Add]. After each block of a type's events, its level learns from them.
func (t *Tracker) Add(at float64, typ int, mark float64) (hx.Reading, bool) {
	r, event := t.Filter.Add(at, typ, mark)
	if t.levels == nil || !event {
		return r, event
	}
	l, tally := &t.levels[typ], &t.Tallies[typ]
	// A residual may have begun in the session before, which the tally has no part of.
	switch paused := r.Residual > longestWait && tally.Hazard > longestWait; {
	case paused:
		// One pause is a halt or a night, and says nothing of the level. More in a row say that it is far too high.
		if l.pauses++; l.pauses == 1 {
			l.since, *tally = t.Now, hx.Tally{}
			return r, event
		}
	case l.due(*tally):
		l.pauses = 0
	default:
		return r, event
	}
	t.Levels[typ], *tally = t.learn(l, typ, *tally, t.State), hx.Tally{}
	return r, event
}

// learn ends a type's block at a state's time, and returns the factor of the fitted baseline that the level then amounts to.
func (t *Tracker) learn(l *level, typ int, tally hx.Tally, s *hx.State) float64 {
	l.learn(tally, s.Levels[typ], t.smooth[typ].Integral(l.since, max(s.Now-l.since, 0)))
	l.since = s.Now
	f := l.factors()
	return f[fitted] + f[smoothed]*t.smooth[typ].At(s.Now)/(&baseline.Cursor{Curve: &t.Baselines[typ]}).At(s.Now)
}

// Numbers extends [hx.Filter.Numbers].
func (t *Tracker) Numbers(visit func(...*float64)) {
	t.Filter.Numbers(visit)
	for typ := range t.levels {
		t.levels[typ].numbers(visit)
	}
}
