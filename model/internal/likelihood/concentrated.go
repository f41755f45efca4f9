// The likelihood of one type at a given decay, with all but one parameter solved for.
//
// With r = alpha/mu, and a and b the responses of psi and phi,
//
//	psi = mu * (1 + r*a)    phi = mu * tau * (1 + r*b/tau)
//
// Under a law that is [law.Family.Concentrate]d, the best mu gives phi a mean of
// 1, and the best law depends only on the mean of log(phi). What is left is a
// function of the share of the events that the excitation causes, and it needs
// only the sums of log(1 + r*a) and log(1 + r*b/tau).
//
// Where that mu would take the branching ratio over its limit, the best is the one
// that meets the limit, and the mean of phi is a level under 1.

package likelihood

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// Concentrated is that likelihood. It keeps columns for all gaps, so that an
// evaluation costs about a tenth of an [Objective]'s.
type Concentrated struct {
	layout       *params.Layout
	sessions     []events.Session
	events, span float64

	// Each session has its own rows, padded for the vector kernels.
	tau []float64
	a   []float64 // 0 where no event ends the gap
	// A memoryless law needs none of these.
	bOverTau, overTau []float64
	sumLogTau         float64

	beta  float64
	reach float64   // the share that a branching ratio of 1 stands for, at a level of 1
	theta []float64 // the best law, as of the last evaluation
}

// Concentrates reports whether a layout's likelihood on the events can be [Concentrated].
func Concentrates(l *params.Layout, ev *events.Series) bool {
	simple := l.Boxed() && len(l.Fix) == 0 && l.Kernel.ConstantRate && len(ev.Chunks) == 1
	return simple && l.Law.Concentrate != nil && (l.Law.Memoryless || ev.Terms() == len(ev.Gaps))
}

// NewConcentrated takes its columns from the arena.
func NewConcentrated(l *params.Layout, ev *events.Series, memory *column.Arena) *Concentrated {
	c := &Concentrated{layout: l, sessions: ev.Sessions, events: float64(ev.Terms()), span: ev.Span, theta: memory.Zeros(len(l.Coordinates) - l.LawAt)}
	rows := 0
	for _, s := range ev.Sessions {
		rows += vec.Pad(s.Hi - s.Lo)
	}
	c.tau, c.a = memory.Take(rows)[:0], memory.Take(rows)
	for _, s := range ev.Sessions {
		c.tau = append(c.tau, ev.Gaps[s.Lo:s.Hi]...)
		c.tau = append(c.tau, column.Ones[:vec.Pad(len(c.tau))-len(c.tau)]...) // whose logarithms add nothing
	}
	if !l.Law.Memoryless {
		c.bOverTau, c.overTau = memory.Take(rows), memory.Take(rows)
		vec.LogTerms(&vec.Terms{Value: c.a, DX: c.overTau, DXX: c.bOverTau}, c.tau)
		c.sumLogTau = column.Sum(c.a)
	}
	return c
}

// Hold holds the decay at beta. It returns the share that a branching ratio of 1 stands for.
func (c *Concentrated) Hold(beta float64) (reach float64) {
	c.beta, c.reach = beta, 0
	lo := 0
	for i := range c.sessions {
		if s := &c.sessions[i]; s.Lo < s.Hi {
			c.follow(s, lo)
			lo += vec.Pad(s.Hi - s.Lo)
		}
	}
	return c.reach
}

// follow fills the rows of a session, which start at lo.
func (c *Concentrated) follow(s *events.Session, lo int) {
	end, hi := lo+s.Hi-s.Lo, lo+vec.Pad(s.Hi-s.Lo)
	before := -special.Indicator(s.Opening == 0) // which undoes the first rise
	if c.overTau == nil {
		vec.Follow(c.a[lo:hi], c.tau[lo:hi], c.beta, before)
	} else {
		vec.FollowMean(c.a[lo:hi], c.bOverTau[lo:hi], c.tau[lo:hi], c.overTau[lo:hi], c.beta, before)
		clear(c.bOverTau[end:hi])
	}
	c.reach += (float64(end-lo) + before - c.a[end-1]) / c.events // what has decayed
	if s.Censored {
		end--
	}
	clear(c.a[end:hi])
}

// At returns the log-likelihood at a share, and its derivatives in that.
func (c *Concentrated) At(share float64) (value, slope, curve float64) {
	rest, each := 1/(1-share), 1/c.events
	dr := rest * rest * c.span * c.beta * each / c.reach
	r := share * (1 - share) * dr
	logMu := math.Log((1 - share) * c.events / c.span)
	// meanLog returns the mean of log(mu * (1 + r*x)), and its derivatives in the share.
	meanLog := func(x []float64) (value, slope, curve float64) {
		logs, ratios, squares := vec.LogSums(x, r)
		slope = dr * ratios * each
		return logMu + logs*each, slope - rest, 2*rest*slope - dr*dr*squares*each - rest*rest
	}
	value, slope, curve = meanLog(c.a)
	var m, dm, ddm float64 // of log(phi)
	if c.overTau != nil {
		m, dm, ddm = meanLog(c.bOverTau)
		m += c.sumLogTau * each
	}
	if level := c.level(share); level < 1 { // which takes as much from the value as from the law's meanLog
		e, de, dde := math.Log(level)+1-level, (level-1)/share, (1-2*level)/(share*share)
		value, slope, curve, m, dm, ddm = value+e, slope+de, curve+dde, m+e, dm+de, ddm+dde
	}
	g, dg, ddg := c.layout.Law.Concentrate(m, c.theta)
	return c.events * (value + g), c.events * (slope + dg*dm), c.events * (curve + dg*ddm + ddg*dm*dm)
}

func (c *Concentrated) level(share float64) float64 {
	return min(params.MostBranching*c.reach/share, 1)
}

// Null returns the maximum with no excitation, and whether its law lies within its bounds.
func (c *Concentrated) Null() (value float64, inside bool) {
	logMu := math.Log(c.events / c.span)
	g, _, _ := c.layout.Law.Concentrate(logMu+c.sumLogTau/c.events, c.theta)
	return c.events * (logMu + g), !math.IsNaN(g) && c.lawInside()
}

// Spread sets the coordinates of x, but for the decay, to their best at a share
// near the last that was evaluated. It reports whether the law lies within its bounds.
func (c *Concentrated) Spread(x []float64, share float64) bool {
	l := c.layout
	x[l.Types[0].Mu] = math.Log(c.level(share) * (1 - share) * c.events / c.span)
	x[l.Types[0].Scales[0].Alphas[0].Ratio] = min(share/c.reach, params.MostBranching)
	copy(x[l.LawAt:], c.theta)
	return c.lawInside()
}

func (c *Concentrated) lawInside() bool {
	for i, theta := range c.theta {
		if c.layout.Coordinates[c.layout.LawAt+i].OnBound(theta) {
			return false
		}
	}
	return true
}
