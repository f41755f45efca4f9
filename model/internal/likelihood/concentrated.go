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

package likelihood

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// Concentrated is that likelihood. It keeps a column for all gaps, so that an
// evaluation costs about a tenth of an [Objective]'s.
type Concentrated struct {
	job       parallel.Job
	layout    *params.Layout
	data      Dataset
	intensity process.Intensity
	collect   Visitor

	events, span float64
	a            []float64 // 0 where no event ends the gap
	area         float64   // the sum of b
	// A memoryless law needs none of these.
	bOverTau, overTau []float64
	sumLogTau         float64

	theta []float64 // the best law, as of the last evaluation
}

// Concentrates reports whether a layout's likelihood on the events can be [Concentrated].
func Concentrates(l *params.Layout, ev *events.Series) bool {
	simple := l.Boxed() && len(l.Fix) == 0 && l.Kernel.ConstantRate && len(ev.Chunks) == 1
	return simple && l.Law.Concentrate != nil && (l.Law.Memoryless || ev.Terms() == len(ev.Gaps))
}

// NewConcentrated takes all the events as data, and its columns from the arena.
func NewConcentrated(j parallel.Job, l *params.Layout, ev *events.Series, all Dataset, memory *column.Arena) *Concentrated {
	c := &Concentrated{job: j, layout: l, data: all, events: float64(ev.Terms()), span: ev.Span, theta: l.Start()[l.LawAt:]}
	width := vec.Pad(len(ev.Gaps))
	padded := func() []float64 { return memory.Zeros(width + vec.Width)[:width] } // a session's last block may overrun
	c.a, c.collect = padded(), c.add
	if !l.Law.Memoryless {
		c.bOverTau, c.overTau = padded(), padded()
		ws := column.NewWorkspace()
		defer ws.Release()
		for i := range ev.Blocks {
			b := &ev.Blocks[i]
			ws.Reset(b.Len())
			logs, inverses, _ := ws.Log(ev.Tau(ws, b))
			c.sumLogTau += vec.Dot(column.Ones[:b.Len()], logs[:b.Len()])
			copy(c.overTau[b.Lo:b.Hi], inverses)
		}
	}
	return c
}

// Hold holds the decay as it is in x. It returns the share that a branching ratio of 1 stands for.
func (c *Concentrated) Hold(x []float64) (reach float64) {
	c.layout.Place(&c.intensity, x)
	c.area = 0
	c.data.Each(c.job, &c.intensity, c.collect)
	return c.reach()
}

func (c *Concentrated) reach() float64 { return c.area / c.intensity.Scales[0].Mass() / c.events }

func (c *Concentrated) add(_ int, ws *column.Workspace, b *Batch) {
	psi, phi := b.Responses[0][kernel.Psi][jet.Value], b.Responses[0][kernel.Phi][jet.Value]
	lo, hi := b.Lo, b.Lo+ws.Width
	vec.Mul(c.a[lo:hi], psi, b.Fired)
	if c.area += vec.Dot(b.Fired, phi); b.Censored != nil {
		c.area += vec.Dot(b.Censored, phi)
	}
	if c.overTau != nil {
		vec.Mul(c.bOverTau[lo:hi], phi, c.overTau[lo:hi])
	}
}

// Evaluate is [newton.Problem.Evaluate], in the share alone.
func (c *Concentrated) Evaluate(at *newton.Point) {
	share := at.X[0]
	rest := 1 / (1 - share)
	r, dr := share*rest*c.span/c.area, rest*rest*c.span/c.area
	logMu := math.Log(c.events / (c.span * rest))
	// meanLog returns the mean of log(mu * (1 + r*x)), and its derivatives in the share.
	meanLog := func(x []float64) (value, slope, curve float64) {
		logs, ratios, squares := vec.LogSums(x, r)
		slope = dr * ratios / c.events
		return logMu + logs/c.events, slope - rest, 2*rest*slope - dr*dr*squares/c.events - rest*rest
	}
	value, slope, curve := meanLog(c.a)
	var m, dm, ddm float64 // of log(phi)
	if c.overTau != nil {
		m, dm, ddm = meanLog(c.bOverTau)
		m += c.sumLogTau / c.events
	}
	g, dg, ddg := c.layout.Law.Concentrate(m, c.theta)
	at.Value = c.events * (value + g)
	at.Gradient[0] = c.events * (slope + dg*dm)
	at.Hessian[0] = c.events * (curve + dg*ddm + ddg*dm*dm)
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
	x[l.Types[0].Mu] = math.Log((1 - share) * c.events / c.span)
	x[l.Types[0].Scales[0].Alphas[0].Ratio] = share / c.reach()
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
