// A maximum of the likelihood, and the quadratic that describes it nearby.

package hxfit

import (
	"cmp"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/qp"
)

// An estimate is a maximum over the weights and the law, in one design.
type estimate struct {
	*design
	family  *law.Family
	support support

	weights   [][]float64 // by target
	theta     []float64
	logLik    float64
	converged bool

	// quadratics returns the likelihood near the maximum, in parts that do not depend on each other.
	quadratics func() []*quadratic
	// profile is set at a maximum over the kernel's own parameters.
	profile *profile
}

// A support says which columns may have a weight.
type support struct {
	scales int      // so many of the fastest; 0 for all
	links  [][]bool // by target and source; nil for all
}

func (s support) allows(target int, l hx.Link) bool {
	return (s.scales == 0 || l.Scale < s.scales) && (s.links == nil || s.links[target][l.Source])
}

// A variable is a weight of one target, or one of the law's coordinates.
type variable struct{ target, index int }

const ofLaw = -1 // in place of a target

// linkOf returns the link whose weight a variable is, if it is one.
func (e *estimate) linkOf(v variable) (l hx.Link, ok bool) {
	if v.target == ofLaw || v.index < e.hats[v.target].len() {
		return l, false
	}
	l = e.link(v.index - e.hats[v.target].len())
	l.Target, l.Weight = v.target, e.weights[v.target][v.index]
	return l, true
}

func (e *estimate) at(v variable) *float64 {
	if v.target == ofLaw {
		return &e.theta[v.index]
	}
	return &e.weights[v.target][v.index]
}

// clone returns a copy whose variables can be moved.
func (e *estimate) clone() *estimate {
	c := *e
	c.weights, c.theta = make([][]float64, len(e.weights)), slices.Clone(e.theta)
	for target, w := range e.weights {
		c.weights[target] = slices.Clone(w)
	}
	return &c
}

// moveTo returns a start in another design with the same hats and as many
// columns. Each column causes as many events there as here, if the support allows it.
func (e *estimate) moveTo(d *design, s support) *estimate {
	c := e.clone()
	c.design, c.support, c.profile = d, s, nil
	for target, w := range c.weights {
		kernel := w[d.hats[target].len():]
		for j := range kernel {
			if kernel[j] > 0 && d.costs[j] > 0 && s.allows(target, d.link(j)) {
				kernel[j] *= e.costs[j] / d.costs[j]
			} else {
				kernel[j] = 0
			}
		}
	}
	return c
}

// onFiner returns the same point on a grid that has further scales. The columns that were built go with it.
func (e *estimate) onFiner(grid hx.Shape) *estimate {
	d := e.newDesign(e.hats, e.reach, nil, grid)
	places := make([]int, len(e.costs))
	for c := range places {
		old := e.shape.Scales[e.link(c).Scale]
		scale := slices.IndexFunc(grid.Scales, func(s hx.Scale) bool { return slices.Equal(s.Decays, old.Decays) })
		places[c] = c/len(e.shape.Scales)*len(grid.Scales) + scale
	}
	start := &estimate{design: d}
	for target, old := range e.weights {
		first, from, to := e.hats[target].len(), e.built[target], d.columnsOf(target)
		weights := append(slices.Clone(old[:first]), make([]float64, len(d.costs))...)
		for c, place := range places {
			if weights[first+place] = old[first+c]; from != nil {
				to.kept[place] = from.kept[c]
			}
		}
		start.weights = append(start.weights, weights)
	}
	return start
}

func (e *estimate) law() law.Law {
	if e.family.Canonical != nil {
		return e.family.Canonical(e.family.Build(e.theta))
	}
	return e.family.Build(e.theta)
}

// model returns the estimate as a process.
func (e *estimate) model() *hx.Model {
	m := &hx.Model{Shape: e.shape, MarkLaws: e.markLaws, Law: e.law()}
	for target, w := range e.weights {
		h := &e.hats[target]
		curve, events := h.curve, 0.0
		curve.Levels = slices.Clone(w[:h.len()])
		for j, level := range curve.Levels {
			events += level * h.exposures[j]
		}
		for j := range curve.Levels {
			if !h.seen(j) {
				curve.Levels[j] = events / e.Span()
			}
		}
		m.Baselines = append(m.Baselines, curve)
		for j := range w {
			if l, ok := e.linkOf(variable{target, j}); ok && l.Weight != 0 {
				m.Links = append(m.Links, l)
			}
		}
	}
	return m
}

// ratio returns the branching ratio.
func (e *estimate) ratio() float64 { return e.model().Branching(math.Inf(1)) }

// parameters counts what the fit chose: the levels and the weights that are off their bounds, eta and theta.
func (e *estimate) parameters() int {
	count := len(e.eta) + len(e.theta)
	for target, w := range e.weights {
		h := &e.hats[target]
		for j, weight := range w {
			if j >= h.len() && weight > 0 || j < h.len() && h.seen(j) {
				count++
			}
		}
	}
	return count
}

// bic counts the likelihood's terms as the observations.
func (e *estimate) bic(logLik float64) float64 { return e.penalized(logLik, e.parameters()) }

func (f *fitter) penalized(logLik float64, parameters int) float64 {
	return float64(parameters)*math.Log(float64(f.terms)) - 2*logLik
}

// A quadratic is the likelihood as a function of steps in some variables.
type quadratic struct {
	*qp.Solver
	variables   []variable
	gradient    []float64
	information []float64 // minus the Hessian
	curved      bool      // the likelihood falls in every direction that the bounds allow
}

// newQuadratic takes the steps that would bring each variable to its bound.
func newQuadratic(variables []variable, lower, gradient, information []float64) *quadratic {
	q := &quadratic{variables: variables, gradient: gradient, information: information}
	q.Solver, q.curved = qp.New(information, lower)
	return q
}

// holding returns the gradient, tilted so steeply against the links that are not allowed that they go to 0.
func (e *estimate) holding(q *quadratic, allowed func(hx.Link) bool) []float64 {
	const steep = 1e12 // standard errors of the score
	tilted := slices.Clone(q.gradient)
	for j, v := range q.variables {
		if l, ok := e.linkOf(v); ok && !allowed(l) {
			tilted[j] = -steep * (math.Sqrt(math.Abs(q.information[j*len(tilted)+j])) + math.Abs(tilted[j]))
		}
	}
	return tilted
}

// loss returns about how much log-likelihood it would cost to keep only the
// allowed links, and how many weights above 0 are not allowed.
func (e *estimate) loss(qs []*quadratic, allowed func(hx.Link) bool) (loss float64, dropped int) {
	for _, q := range qs {
		before := dropped
		for _, v := range q.variables {
			if l, ok := e.linkOf(v); ok && l.Weight > 0 && !allowed(l) {
				dropped++
			}
		}
		if dropped > before {
			held := e.holding(q, func(l hx.Link) bool { return allowed(l) && e.support.allows(l.Target, l) })
			loss -= q.Gain(q.gradient, q.Maximize(held))
		}
	}
	return loss, dropped
}

// mirror copies the lower triangle of an n by n matrix to the upper.
func mirror(a []float64, n int) {
	for i := range n {
		for j := range i {
			a[j*n+i] = a[i*n+j]
		}
	}
}

// scatter adds the lower triangle of a matrix to the rows and columns at of the lower triangle of another.
func scatter(dst []float64, n int, src []float64, at []int) {
	for a, i := range at {
		for b, j := range at[:a+1] {
			if i >= 0 && j >= 0 {
				dst[max(i, j)*n+min(i, j)] += src[a*len(at)+b]
			}
		}
	}
}

// byLikelihood orders estimates, best first.
func byLikelihood(a, b *estimate) int { return cmp.Compare(b.logLik, a.logLik) }
