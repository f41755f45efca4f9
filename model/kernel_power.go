package model

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
)

// Power lets the whole excitation fade by (1 + beta*t)^-K from each event on,
// for K > 1. The process stays Markov, and its branching ratio is
// alpha/(beta*(K-1)).
type Power struct{ K float64 }

var powerForm = form{
	shape:    new(coord.Positive("k", 1e-3, 3, 1e3)),
	kFloor:   1,
	massHasK: true,
	at: func(f fade, t float64) (left, area float64) {
		log := math.Log1p(f.beta * t)
		return math.Exp(-f.k * log), -math.Expm1((1-f.k)*log) * f.mass()
	},
	filter: func(s scale, _ *events.Series) filter { return &powerFilter{fade: s.fade} },
	starts: []float64{6, 1.6},
	pace:   func(k float64) float64 { return k },
}

var powerKind = shapedKind(kernelKind{name: "power", form: &powerForm}, func(k float64) Kernel { return Power{k} })

// Name returns "power".
func (Power) Name() string { return "power" }

func (p Power) params(_, _ float64) []Param { return []Param{{"k", p.K}} }

func (p Power) scales(alpha, beta float64) []scale {
	return []scale{{fade: fade{&powerForm, beta, p.K}, alpha: []float64{alpha}}}
}

func (p Power) validate() error {
	if !(p.K > 1 && p.K <= 1e6) {
		return fmt.Errorf("k of kernel 'power' must be above 1 and at most 1e6, not %v", p.K)
	}
	return nil
}

type powerFilter struct {
	fade
	state jet.Jet
}

func (f *powerFilter) forget() { f.state = jet.Jet{} }

func (f *powerFilter) respond(ws *column.Workspace, tau []float64, jumps [][]float64, out []response) {
	beta := jet.Jet{jet.Value: f.beta, jet.P: f.beta, jet.PP: f.beta}
	power := f.kJet().Scale(-1)
	mass := jet.Jet{jet.Value: 1}.Div(beta.Mul(power.Shift(1))) // negative, as is the Expm1 that it multiplies
	out[0].fill(ws, func(i int) (psi, phi jet.Jet) {
		log, start := beta.Scale(tau[i]).Log1p(), f.state.Shift(jumps[0][i])
		f.state = start.Mul(log.Mul(power).Exp())
		return f.state, start.Mul(mass).Mul(log.Mul(power.Shift(1)).Expm1())
	})
}
