// A whole kernel, which has no shape, written as docs/architecture.md says to add one.

package model

import (
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
)

// hyperbolic lets the whole excitation decay by (1 + beta*t)^-2 from each event on.
type hyperbolic struct{}

var hyperbolicDecay = kernel.Family{
	Name: "hyperbolic",
	Recursion: func(s kernel.Scale, ev *events.Series) kernel.Recursion {
		return kernel.Stepwise(ev.Types, func() kernel.Stepper { return &hyperbolicStepper{beta: s.BetaJet()} })
	},
	At: func(d kernel.Decay, t float64) (left, area float64) {
		r := 1 / (1 + d.Beta*t)
		return r * r, t * r
	},
}

var hyperbolicKind = simpleKind(kernelKind{decay: &hyperbolicDecay}, func(float64) Kernel { return hyperbolic{} })

func (hyperbolic) Name() string                { return "hyperbolic" }
func (hyperbolic) params(_, _ float64) []Param { return nil }
func (hyperbolic) validate() error             { return nil }

func (hyperbolic) scales(alpha, beta float64) []kernel.Scale {
	return []kernel.Scale{hyperbolicDecay.Scale(beta, 0, alpha)}
}

type hyperbolicStepper struct{ beta, excitation jet.Jet }

func (s *hyperbolicStepper) Forget() { s.excitation = jet.Jet{} }

func (s *hyperbolicStepper) Step(jump, tau float64) (psi, phi jet.Jet) {
	divisor := s.beta.Scale(tau).Shift(1)
	once := s.excitation.Shift(jump).Div(divisor)
	s.excitation = once.Div(divisor)
	return s.excitation, once.Scale(tau)
}
