// The exponential kernel.

package model

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// Exponential is the kernel alpha*exp(-beta*t).
type Exponential struct{}

var exponentialDecay = kernel.Family{
	Name: "exp",
	Recursion: func(s kernel.Scale, ev *events.Series) kernel.Recursion {
		return &expRecursion{s.Beta, s.Moving, make([]float64, 3*ev.Types)}
	},
	At: func(d kernel.Decay, t float64) (left, area float64) {
		left, gone := vec.DecayOne(d.Beta * t)
		return left, gone / d.Beta
	},
	Invert: func(d kernel.Decay, mu, excitation, phi float64) float64 {
		x, _ := vec.InvertOne(excitation/mu, phi*d.Beta/mu)
		return x / d.Beta
	},
	ConstantRate: true,
}

var exponentialKind = simpleKind(kernelKind{decay: &exponentialDecay}, func(float64) Kernel { return Exponential{} })

// Name returns "exp".
func (Exponential) Name() string { return "exp" }

func (Exponential) params(_, _ float64) []Param { return nil }

func (Exponential) scales(alpha, beta float64) []kernel.Scale {
	return []kernel.Scale{expScale(beta, alpha)}
}

func (Exponential) validate() error { return nil }

func expScale(beta float64, alpha ...float64) kernel.Scale {
	return exponentialDecay.Scale(beta, 0, alpha...)
}

// An expRecursion is a [kernel.Splittable]. Its state is, for each type, the excitation and its two derivatives in log(beta).
type expRecursion struct {
	beta   float64
	moving bool
	state  []float64
}

func (r *expRecursion) Forget()               { clear(r.state) }
func (r *expRecursion) State() []float64      { return r.state }
func (r *expRecursion) Memory() float64       { return vec.DecayLimit / r.beta }
func (r *expRecursion) Retune(s kernel.Scale) { r.beta, r.moving = s.Beta, s.Moving }

func (r *expRecursion) Respond(ws *column.Workspace, tau []float64, jumps [][]float64, out []kernel.Response) {
	left, area := ws.Column(), ws.Column()
	vec.Decay(left, area, tau, r.beta)
	for j, jump := range jumps {
		psi, phi := (*[3][]float64)(out[j][kernel.Psi][:]), (*[3][]float64)(out[j][kernel.Phi][:])
		state := (*[3]float64)(r.state[3*j:])
		if !r.moving {
			psi[0], phi[0] = ws.Column(), ws.Column()
			vec.ExciteValue(psi[0], phi[0], left, area, jump, state)
			continue
		}
		for part := range psi {
			psi[part], phi[part] = ws.Column(), ws.Column()
		}
		vec.Excite(psi, phi, left, area, tau, jump, r.beta, state)
	}
}

func (r *expRecursion) Age(state []float64, seconds float64) {
	z := min(r.beta*seconds, vec.DecayLimit)
	e, _ := vec.DecayOne(z)
	for a := range slices.Chunk(state, 3) {
		a[0], a[1], a[2] = e*a[0], e*(a[1]-z*a[0]), e*(a[2]-2*z*a[1]+(z*z-z)*a[0])
	}
}
