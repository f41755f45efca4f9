package model

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/newton"
)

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

// newExpansions returns room for n expansions of the usual size, in few allocations.
func newExpansions(n int) []expansion {
	all, first, second := make([]expansion, n), make([]partial, 2*n), make([]crossPartial, 3*n)
	for i := range all {
		all[i] = expansion{first[2*i:][:0:2], second[3*i:][:0:3]}
	}
	return all[:0]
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
			if ps.scales[i].moving {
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
