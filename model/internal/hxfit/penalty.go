// A sparse matrix of types, by the relaxed lasso.

package hxfit

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/parallel"
)

// penalty returns the weight of the L1 penalty, in standard errors of a
// column's score. The automatic one is Donoho and Johnstone's universal
// threshold, which the largest of a target's scores seldom passes by chance.
func (d *design) penalty() float64 {
	if d.Penalty >= 0 {
		return d.Penalty
	}
	return max(math.Sqrt(2*math.Log(float64(len(d.costs)))), leastPenalty)
}

// fitSparse lets the lasso choose the pairs of types that are linked, and fits
// those without the penalty, which would shrink them. Fast scales have skewed
// scores, so a chance coincidence can pass the lasso. A pair therefore also has
// to stand as many standard errors from 0 in that second fit.
func (d *design) fitSparse() *estimate {
	penalty := d.penalty()
	lasso := d.fitConcave(support{}, nil, penalty)
	e := lasso.refit(d, lasso.linked(func(int, int) bool { return true }))
	qs := e.quadratics()
	return e.refit(d, e.linked(func(target, source int) bool {
		loss, _ := e.loss(qs[target:target+1], func(l hx.Link) bool { return l.Source != source })
		return 2*loss > penalty*penalty
	}))
}

// linked returns the support of the pairs that have a weight and pass a test.
func (e *estimate) linked(passes func(target, source int) bool) support {
	s := support{links: make([][]bool, e.NumTypes)}
	parallel.For(e.Workers, e.NumTypes, func(target int) {
		links := make([]bool, e.NumTypes)
		for c, weight := range e.weights[target][e.hats[target].len():] {
			links[e.link(c).Source] = links[e.link(c).Source] || weight > 0
		}
		for source, linked := range links {
			links[source] = linked && passes(target, source)
		}
		s.links[target] = links
	})
	return s
}
