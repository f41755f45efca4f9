// The weights under a memoryless law.
//
// A type's log-likelihood is then the sum over its own events of a concave
// function of psi, less the integral of psi, which is one number for each
// column. Newton's method with a bounded step finds its one maximum. Each step
// works on the columns that have a weight and on those that most want one.

package hxfit

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// fitConcave returns the maximum on a support, from a start in the same design or from none.
// A penalty makes each weight cost so many standard errors of its score.
func (d *design) fitConcave(s support, start *estimate, penalty float64) *estimate {
	e := &estimate{design: d, family: d.Memoryless, support: s, weights: make([][]float64, d.NumTypes)}
	if start != nil {
		e.weights = start.clone().weights
	}
	values, converged, qs := make([]float64, d.NumTypes), make([]bool, d.NumTypes), make([]*quadratic, d.NumTypes)
	e.eachTarget(func(p *concave) {
		if p.penalty = penalty; p.x == nil {
			p.start()
		}
		values[p.target], converged[p.target] = p.maximize()
		if d.built[p.target] == nil && penalty == 0 {
			p.last = p.around() // while its columns are at hand
		}
		e.weights[p.target], qs[p.target] = p.x, p.last
	})
	e.logLik, e.converged = floats.Sum(values), !slices.Contains(converged, false)
	e.quadratics = sync.OnceValue(func() []*quadratic {
		if slices.Contains(qs, nil) {
			e.eachTarget(func(p *concave) { qs[p.target] = p.around() })
		}
		return qs
	})
	return e
}

func (e *estimate) eachTarget(visit func(*concave)) {
	parallel.For(e.Workers, e.NumTypes, func(target int) {
		s := &e.streams[target]
		p := &concave{columns: e.columnsOf(target), hats: &e.hats[target], counted: s.counted, support: e.support, x: e.weights[target]}
		p.slopes, p.curves, p.ws = e.arena.Take(len(s.counted)), e.arena.Take(len(s.counted)), column.NewWorkspace()
		defer p.ws.Release()
		visit(p)
	})
}

// concave is the problem of one target.
type concave struct {
	*columns
	hats    *hats
	counted []float64
	support support
	penalty float64
	ws      *column.Workspace

	x              []float64
	slopes, curves []float64  // of each event's term in psi, at the last evaluation; the latter with its sign changed
	last           *quadratic // around the maximum, where that came cheaply
	pulls          []float64  // the sum of the slopes times each column, where those are few
	spreads        []float64  // the standard error of each column's score, where it has been needed
}

// open reports whether a column may have a weight.
func (p *concave) open(c int) bool { return p.costs[c] > 0 && p.support.allows(p.target, p.link(c)) }

// core reports whether a column is looked at even when it has no weight and wants none.
func (p *concave) core(c int) bool {
	return p.costs[c] > 0 && (p.few() || p.link(c).Source == p.target)
}

// cost returns what a unit of a weight takes from the log-likelihood.
func (p *concave) cost(j int) float64 {
	c := j - p.hats.len()
	switch {
	case c < 0:
		return p.hats.exposures[j]
	case p.penalty > 0:
		return p.costs[c] + p.penalty*p.spread(c)
	}
	return p.costs[c]
}

// spread returns the standard error that a column's score would have if the target were a Poisson process.
func (p *concave) spread(c int) float64 {
	if p.spreads == nil {
		p.spreads = make([]float64, len(p.costs))
	}
	if p.spreads[c] == 0 {
		x, n := p.peek(c), float64(len(p.counted))
		mean := p.costs[c] / p.Span()
		variance := vec.Dot(x, x) - 2*mean*floats.Sum(x) + n*mean*mean
		// A column may be near 0 at all of the events. The mean's own square then stands in.
		p.spreads[c] = math.Sqrt(max(variance, mean*mean)) / p.hats.mean
	}
	return p.spreads[c]
}

// start shares the events evenly between the baseline and the core columns,
// and then takes a few steps of EM, which are cheaper than Newton's and never overshoot.
func (p *concave) start() {
	n := p.hats.len()
	p.x = make([]float64, n+len(p.costs))
	var core []int
	for c := range p.costs {
		if p.core(c) && p.open(c) {
			core = append(core, n+c)
		}
	}
	for j := range n {
		p.x[j] = max(p.hats.mean/2, p.hats.floor)
	}
	for _, j := range core {
		p.x[j] = float64(p.streams[p.target].terms) / 2 / float64(len(core)) / p.cost(j)
	}
	for range min(len(core)/columnsPerEMStep, mostEMSteps) {
		p.evaluate(p.x)
		pulls := p.hatPulls()
		for j := range n {
			if p.hats.seen(j) {
				p.x[j] = max(p.x[j]*pulls[j]/p.cost(j), p.hats.floor)
			}
		}
		for _, j := range core {
			p.x[j] *= p.pull(j-n) / p.cost(j)
		}
	}
}

// evaluate returns the log-likelihood at x, and sets slopes, curves and pulls.
func (p *concave) evaluate(x []float64) (value float64) {
	n, ws := p.hats.len(), p.ws
	var weights []float64
	var active [][]float64
	for j, w := range x {
		if w > 0 {
			value -= w * p.cost(j)
			if j >= n {
				weights, active = append(weights, w), append(active, p.keep(j-n))
			}
		}
	}
	var all [][]float64
	for c := 0; c < len(p.costs) && p.few(); c++ {
		all = append(all, p.keep(c))
	}
	p.pulls = make([]float64, len(all))
	for i, b := range p.hats.blocks {
		lo := i * column.BlockLen
		ws.Reset(len(b.columns[0]))
		hi, psi := lo+ws.Width, ws.Affine(x[b.hats[0]], b.columns[0], 0)
		for k, j := range b.hats[1:] {
			vec.Combine(psi, 1, psi, x[j], b.columns[k+1])
		}
		vec.AddWeighted(psi, weights, rowsOf(ws, active, lo, hi))
		terms, slopes, curves := p.terms(psi)
		value += vec.Dot(p.counted[lo:hi], terms)
		vec.Mul(p.slopes[lo:hi], p.counted[lo:hi], slopes)
		vec.Mul(p.curves[lo:hi], p.counted[lo:hi], ws.Affine(-1, curves, 0))
		vec.AddDots(p.pulls, p.slopes[lo:hi], rowsOf(ws, all, lo, hi))
	}
	return value
}

func rowsOf(ws *column.Workspace, columns [][]float64, lo, hi int) [][]float64 {
	rows := ws.List(len(columns))
	for _, x := range columns {
		rows = append(rows, x[lo:hi])
	}
	return rows
}

// terms returns each event's term and its two derivatives in psi. That is
// log(psi), but for merged events on a clock with tick d. Their tick has the
// chance 1 - exp(-psi*d), and is no part of the time in which nothing happened.
func (p *concave) terms(psi []float64) (terms, slopes, curves []float64) {
	ws := p.ws
	if p.Tick == 0 || p.Kept() {
		return ws.Log(psi)
	}
	const nearlyAll = 1 - 1e-9 // leaves a maximum where every tick has an event
	empty, chance := ws.Column(), ws.Column()
	vec.Decay(empty, chance, psi, p.Tick)
	terms, slopes, curves = ws.Log(chance)
	return ws.Combine(1, terms, nearlyAll*p.Tick, psi), ws.Affine(1, ws.Mul(slopes, empty), nearlyAll*p.Tick), ws.Mul(curves, empty)
}

// hatPulls returns the sum over events of the slope times each hat.
func (p *concave) hatPulls() []float64 {
	pulls := make([]float64, p.hats.len())
	for i, b := range p.hats.blocks {
		for k, j := range b.hats {
			pulls[j] += vec.Dot(p.slopes[i*column.BlockLen:][:len(b.columns[k])], b.columns[k])
		}
	}
	return pulls
}

func (p *concave) pull(c int) float64 {
	if p.few() {
		return p.pulls[c]
	}
	return vec.Dot(p.slopes, p.peek(c))
}

func (p *concave) slope(c int) float64 { return p.pull(c) - p.cost(p.hats.len()+c) }
