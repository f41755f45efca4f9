package model

import (
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
)

// prepare moves a pass to the objective's x, and expands its parameters there.
func (o *objective) prepare(ps *objectivePass, dist law.Scorer) {
	c, x := o.chart, o.x
	c.place(ps.track, ps.typ, x)
	ps.law, ps.params = dist, ps.params[:0]
	tc := &c.tracks[ps.typ]
	coord.Extend(&ps.params).AddExp(ps.mu, tc.mu)
	for i, s := range tc.scales {
		for j, a := range s.alphas {
			e, factor := coord.Extend(&ps.params), a.factor(x)
			e.AddExp(ps.scales[i].alpha[j], a.logs...)
			e.Add(a.ratio, factor)
			for _, log := range a.logs {
				e.AddSecond(a.ratio, log, factor)
				e.AddSecond(log, a.ratio, factor)
			}
		}
	}
	for i, s := range tc.scales {
		for _, variable := range s.fade {
			if ps.scales[i].moving {
				e := coord.Extend(&ps.params)
				e.Add(variable, 1)
			}
		}
	}
	ps.params = c.family.AppendJacobian(ps.params, x[c.lawAt:], c.lawAt)
}

// chain adds a tally to a point, by the chain rule.
func (o *objective) chain(at *newton.Point, params []coord.Partials, sum *tally) {
	n := len(o.free)
	addCurve := func(i, j int, d float64) {
		if i, j = o.position[i], o.position[j]; i >= 0 && j >= 0 {
			at.Hessian[i*n+j] += d
		}
	}
	at.Value += sum.value
	for p, e := range params {
		for _, s := range e.Second {
			addCurve(s.I, s.J, sum.gradient[p]*s.D)
		}
		for _, a := range e.First {
			if o.position[a.I] < 0 {
				continue
			}
			at.Gradient[o.position[a.I]] += sum.gradient[p] * a.D
			for q, other := range params {
				curve := sum.hessian[max(p, q)*len(params)+min(p, q)] * a.D
				for _, b := range other.First {
					addCurve(a.I, b.I, curve*b.D)
				}
			}
		}
	}
}
