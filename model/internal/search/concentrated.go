// The maximum at a given beta, where the likelihood concentrates to one variable.

package search

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A concentrator maximises a [likelihood.Concentrated] on all events.
type concentrator struct {
	*likelihood.Concentrated
	events      float64
	beta, ratio int // the coordinates of the decay and of the branching ratio
	here        newton.Point
}

// concentrates reports whether the search has a concentrator.
func (s *Search) concentrates() bool { return likelihood.Concentrates(s.Layout, s.Events) }

// concentrator makes it when it is first needed.
func (s *Search) concentrator() *concentrator {
	if s.cheap.Concentrated == nil {
		scale := s.Layout.Types[0].Scales[0]
		s.cheap = concentrator{
			Concentrated: likelihood.NewConcentrated(s.Layout, s.Events, s.arena()),
			events:       float64(s.Events.Terms()), beta: scale.Beta(), ratio: scale.Alphas[0].Ratio,
		}
	}
	return &s.cheap
}

// maximize moves m to the maximum at its beta, and reports whether it could. It
// cannot where a bound on mu or on the law holds the maximum, since the rest then
// has no formula. m is still a fair start for a [maximizer].
func (c *concentrator) maximize(m *Maximum, enough stopRule) bool {
	share := min(c.Hold(math.Exp(m.X[c.beta]))*m.X[c.ratio], mostShare)
	rises, falls := math.Inf(-1), math.Inf(1) // the nearest shares where it is known to
	for range mostShareSteps {
		value, slope, curve := c.At(share)
		if !verify.Finite(value + slope + curve) {
			return false
		}
		if slope > 0 {
			rises = share
		} else {
			falls = share
		}
		next, gain := c.step(share, slope, curve)
		if c.here.Value = value; next == share || enough(&c.here, gain, math.Abs(next-share)) {
			m.Value = value + gain
			return c.Spread(m.X, next) && next < mostShare
		}
		// Near a share of 1 the likelihood falls like a logarithm, which is slow to leave.
		if share = min(next, (1+share)/2); share <= rises || share >= falls {
			share = (max(rises, 0) + min(falls, mostShare)) / 2
		}
	}
	return false
}

// step returns the share at which the slope should vanish, and what that promises to gain.
//
// The slope is (p - events)/(1 - share), where p is a sum of hyperbolas, and a few
// very short gaps can make most of it. So this is Newton's step on 1/p, which is
// exact for one hyperbola. A step on the slope itself would only double the share.
func (c *concentrator) step(share, slope, curve float64) (next, gain float64) {
	p, fall := c.events+(1-share)*slope, slope-(1-share)*curve
	if !(p > 0 && fall > 0) {
		if slope > 0 {
			next = mostShare
		}
		return next, slope * (next - share)
	}
	next = min(max(share+(p/c.events-1)*p/fall, 0), mostShare)
	by := next - share
	y := by * fall / p
	log1p := y * (6 + y) / (6 + 4*y) // Padé's: close for a short step, and never too low
	return next, max(p*p/fall*log1p-c.events*by, 0) / (1 - share - by/2)
}
