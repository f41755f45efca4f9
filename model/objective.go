package model

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// An objective is the log-likelihood of some tracks, as a function of some of a
// chart's coordinates. The others are held where they are.
type objective struct {
	job
	chart    *chart
	free     []int
	position []int // of each coordinate in free, or -1
	x        []float64
	passes   []objectivePass
	problem  newton.Problem

	data dataset
	// rowTerms, when it is set, receives each row's term of the likelihood.
	rowTerms []float64
}

type objectivePass struct {
	pass
	params  []expansion
	tallies []tally // one for each part of the data
}

// An expansion is the derivatives of one of a pass's parameters in the coordinates.
type expansion struct {
	first  []partial
	second []crossPartial // both halves of the matrix
}

type partial struct {
	i int
	d float64
}

type crossPartial struct {
	i, j int
	d    float64
}

func newObjective(j job, c *chart, types, free []int) *objective {
	o := &objective{job: j, chart: c, free: free, position: slices.Repeat([]int{-1}, len(c.coordinates)), x: c.start()}
	o.problem = newton.Problem{Evaluate: o.evaluate, Ranges: make([]newton.Range, len(free))}
	for k, i := range free {
		o.position[i], o.problem.Ranges[k] = k, c.coordinates[i].Range
	}
	o.passes = make([]objectivePass, len(types))
	for k, typ := range types {
		o.passes[k].track = &track{typ: typ}
		for _, s := range c.tracks[typ].scales {
			o.passes[k].moving = append(o.passes[k].moving, slices.ContainsFunc(s.fade, func(i int) bool { return o.position[i] >= 0 }))
		}
	}
	for _, limit := range c.limits(len(types) == len(c.tracks)) {
		o.problem.Limits = append(o.problem.Limits, func(free []float64) float64 { return limit(o.spread(free)) })
	}
	return o
}

// limits returns what must not be positive. Branching is a limit on all tracks together.
func (c *chart) limits(allTracks bool) (limits []func(x []float64) float64) {
	if allTracks && !c.boxed() {
		limits = append(limits, c.excessBranching)
	}
	if c.family.limit != nil {
		limits = append(limits, func(x []float64) float64 { return c.family.limit(x[c.lawAt:]) })
	}
	if scales := c.tracks[0].scales; c.ordered() {
		for i := range scales[1:] {
			limits = append(limits, func(x []float64) float64 { return x[scales[i+1].fade[0]] - x[scales[i].fade[0]] })
		}
	}
	return limits
}

// spread puts the free coordinates among the held ones.
func (o *objective) spread(free []float64) []float64 {
	for k, i := range o.free {
		o.x[i] = free[k]
	}
	return o.x
}

// A peak is where a climb ended.
type peak struct {
	x       []float64
	value   float64
	gain    float64 // what was still to be had
	outcome newton.Outcome
	hessian []float64 // in the free coordinates
}

// A stopRule is [newton.Problem.Enough].
type stopRule func(p *newton.Point, gain, length float64) bool

// precisely stops where the next step is so short that taking it unseen leaves
// an error of about 1e-7 in the parameters.
func precisely(_ *newton.Point, gain, length float64) bool {
	return gain < 1e-10 || length < 3e-4 && gain < 0.05
}

// roughly stops when no more than tolerance is left to gain.
func roughly(tolerance float64) stopRule {
	return func(_ *newton.Point, gain, _ float64) bool { return gain < tolerance }
}

// climb goes from x to a local maximum.
func (o *objective) climb(data dataset, x []float64, enough stopRule) peak {
	o.data, o.problem.Enough = data, enough
	copy(o.x, x)
	start := make([]float64, len(o.free))
	for k, i := range o.free {
		start[k] = x[i]
	}
	r := o.problem.Maximize(start)
	p := peak{slices.Clone(o.spread(r.Next)), r.Value, r.Gain, r.Outcome, r.Hessian}
	if r.Outcome == newton.Converged {
		p.value, p.gain = p.value+p.gain, 0
	}
	return p
}

func (o *objective) evaluate(at *newton.Point) {
	x := o.spread(at.X)
	law := o.chart.law(x).scorer()
	at.Value = 0
	for k := range o.passes {
		ps := &o.passes[k]
		o.prepare(ps, law)
		if len(ps.tallies) != o.data.parts() {
			ps.tallies = make([]tally, o.data.parts())
			for i := range ps.tallies {
				ps.tallies[i] = newTally(len(ps.params))
			}
		}
		o.data.each(o.job, ps.track, func(part int, sh *sheet, p *page) {
			psi, phi := ps.add(sh, p, &ps.tallies[part])
			if o.rowTerms != nil {
				vec.Combine(o.rowTerms[p.lo:][:len(psi)], 1, psi, 1, phi)
			}
		})
		for i := range ps.tallies {
			if i > 0 {
				ps.tallies[0].merge(&ps.tallies[i])
				ps.tallies[i].reset()
			}
		}
		o.chain(at, ps.params, &ps.tallies[0])
		ps.tallies[0].reset()
	}
	if o.ctx.Err() != nil {
		at.Value = math.NaN()
	}
}

// prepare moves a pass to the objective's x, and expands its parameters there.
func (o *objective) prepare(ps *objectivePass, law scorer) {
	c, x := o.chart, o.x
	c.place(ps.track, ps.typ, x)
	ps.law, ps.params = law, ps.params[:0]
	tc := &c.tracks[ps.typ]
	ps.next().exponential(ps.mu, tc.mu)
	for i, s := range tc.scales {
		for j, a := range s.alphas {
			e, factor := ps.next(), a.factor(x)
			e.exponential(ps.scales[i].alpha[j], a.logs...)
			e.first = append(e.first, partial{a.ratio, factor})
			for _, log := range a.logs {
				e.second = append(e.second, crossPartial{a.ratio, log, factor}, crossPartial{log, a.ratio, factor})
			}
		}
	}
	for i, s := range tc.scales {
		for _, variable := range s.fade {
			if ps.moving[i] {
				e := ps.next()
				e.first = append(e.first, partial{variable, 1})
			}
		}
	}
	if c.family.expand != nil {
		ps.params = append(ps.params, c.family.expand(x[c.lawAt:], c.lawAt)...)
		return
	}
	for i := c.lawAt; i < len(x); i++ {
		ps.next().exponential(math.Exp(x[i]), i)
	}
}

// next adds an empty expansion, in the memory of the last evaluation's.
func (ps *objectivePass) next() *expansion {
	ps.params = slices.Grow(ps.params, 1)[:len(ps.params)+1]
	e := &ps.params[len(ps.params)-1]
	e.first, e.second = e.first[:0], e.second[:0]
	return e
}

// exponential adds the derivatives of a value that is proportional to exp(x[i]) for each i.
func (e *expansion) exponential(value float64, logs ...int) {
	for _, i := range logs {
		e.first = append(e.first, partial{i, value})
		for _, j := range logs {
			e.second = append(e.second, crossPartial{i, j, value})
		}
	}
}

// chain adds a tally to a point, by the chain rule.
func (o *objective) chain(at *newton.Point, params []expansion, sum *tally) {
	n := len(o.free)
	addCurve := func(i, j int, d float64) {
		if i, j = o.position[i], o.position[j]; i >= 0 && j >= 0 {
			at.Hessian[i*n+j] += d
		}
	}
	at.Value += sum.value
	for p, e := range params {
		for _, s := range e.second {
			addCurve(s.i, s.j, sum.gradient[p]*s.d)
		}
		for _, a := range e.first {
			if o.position[a.i] < 0 {
				continue
			}
			at.Gradient[o.position[a.i]] += sum.gradient[p] * a.d
			for q, other := range params {
				curve := sum.hessian[max(p, q)*len(params)+min(p, q)] * a.d
				for _, b := range other.first {
					addCurve(a.i, b.i, curve*b.d)
				}
			}
		}
	}
}
