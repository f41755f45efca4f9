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

	"github.com/hxsql/hxsql/model/internal/hx"
)

// A Tracker is a filter whose baselines may follow the session's level. Its methods do not allocate.
type Tracker struct {
	*hx.Filter
	levels []level // by type; nil when they do not adapt
	fresh  level
	law    lawMoments
}

// NewTracker returns a tracker with a session open at time 0.
func NewTracker(m *hx.Model, tick float64, keep, adapt bool) *Tracker {
	t := &Tracker{Filter: hx.NewFilter(m, tick, keep), law: momentsOf(m.Law)}
	if adapt {
		t.levels, t.fresh = make([]level, m.Types()), newLevel(m.Branching(math.Inf(1)), t.law.response)
	}
	t.Open(0)
	return t
}

// Open starts a session with no past, at a time on the baseline's clock.
func (t *Tracker) Open(origin float64) {
	t.Filter.Open(origin)
	for typ := range t.levels {
		t.levels[typ] = t.fresh
	}
}

// Add is [hx.Filter.Add]. After each block of a type's events, its level learns from them.
func (t *Tracker) Add(at float64, typ int, mark float64) (hx.Reading, bool) {
	r, event := t.Filter.Add(at, typ, mark)
	if t.levels != nil && event && t.levels[typ].due(t.Tallies[typ]) {
		t.levels[typ].learn(t.Tallies[typ], t.Levels[typ])
		t.Levels[typ], t.Tallies[typ] = t.levels[typ].mean(), hx.Tally{}
	}
	return r, event
}

// Numbers extends [hx.Filter.Numbers].
func (t *Tracker) Numbers(visit func(...*float64)) {
	t.Filter.Numbers(visit)
	for typ := range t.levels {
		t.levels[typ].numbers(visit)
	}
}
