// The numbers that a fit reports, as functions of its variables.

package hxfit

import (
	"maps"
	"math"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/perron"
)

// A quantity is a reported number, with its slope in each variable at the estimate.
type quantity struct {
	name  string
	value func(*estimate) float64
	slope func(variable) float64
}

// quantities returns the parameters that have names, and the branching ratio last.
func (e *estimate) quantities(m *hx.Model) (all []quantity) {
	if e.NumTypes == 1 {
		all = e.namedWeights()
	}
	if e.Kernel.Params != nil {
		for i, p := range e.Kernel.Params(e.eta, e.reach) {
			value := func(at *estimate) float64 { return at.Kernel.Params(at.eta, at.reach)[i].Value }
			all = append(all, quantity{p.Name, value, func(variable) float64 { return 0 }})
		}
	}
	for name := range m.Law.Parameters() {
		value := func(at *estimate) float64 { return maps.Collect(at.law().Parameters())[name] }
		all = append(all, quantity{name, value, func(v variable) float64 {
			if v.target != ofLaw {
				return 0
			}
			const h = 1e-6
			below, above := e.clone(), e.clone()
			below.theta[v.index] -= h
			above.theta[v.index] += h
			return (value(above) - value(below)) / (2 * h)
		}})
	}
	return append(all, e.branching(m))
}

// namedWeights returns, for one type, mu where the baseline is constant, and
// the height alpha of each scale where the kernel has few and one function of the mark.
func (e *estimate) namedWeights() (all []quantity) {
	add := func(name string, index int, factor func(*estimate) float64) {
		own := variable{0, index}
		all = append(all, quantity{name, func(at *estimate) float64 { return *at.at(own) * factor(at) }, func(v variable) float64 {
			if v != own {
				return 0
			}
			return factor(e)
		}})
	}
	if e.hats[0].len() == 1 {
		add("mu", 0, func(*estimate) float64 { return 1 })
	}
	for k := 0; k < len(e.shape.Scales) && len(e.eta) > 0 && e.shape.Marks.Len() == 1; k++ {
		name := "alpha"
		if len(e.shape.Scales) > 1 {
			name = coord.Numbered(name, k)
		}
		add(name, e.hats[0].len()+k, func(at *estimate) float64 { return at.shape.Scales[k].At(0) })
	}
	return all
}

func (e *estimate) branching(m *hx.Model) quantity {
	means, sensitivity := m.MarkMeans(), perron.Slopes(m.Offspring(math.Inf(1)), e.NumTypes)
	return quantity{
		"branching",
		(*estimate).ratio,
		func(v variable) float64 {
			l, ok := e.linkOf(v)
			if !ok || math.IsInf(e.shape.Scales[l.Scale].Mass, 1) {
				return 0
			}
			return sensitivity[l.Target*e.NumTypes+l.Source] * means[l.Source][l.Mark] * e.shape.Scales[l.Scale].Mass
		},
	}
}
