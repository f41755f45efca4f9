// The power-law kernel.

package model

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
)

// Power lets the whole excitation decay by (1 + beta*t)^-K from each event on,
// for K > 1. The process stays Markov. Each event starts the decay afresh, so
// frequent events make it exp(-K*beta*t), and the process is stable while
// alpha < K*beta. Its branching ratio is the share of events that are triggered,
// which depends on Mu and the law too, and is over alpha/(K*beta).
type Power struct{ K float64 }

var powerDecay = kernel.Family{
	Name: "power",
	Shape: &kernel.Shape{
		Coordinate: coord.Positive("k", 1.001, 4, 1001),
		InMass:     true,
		OnBound:    "try kernel 'exp' or 'multiexp'",
		Pilot:      &exponentialDecay,
		Starts:     []float64{6, 1.6}, // nearly exponential, and a heavy tail
		Pace:       func(k float64) float64 { return k },
	},
	Restarts: true,
	Recursion: func(s kernel.Scale, ev *events.Series) kernel.Recursion {
		return kernel.Stepwise(ev.Types, func() kernel.Stepper { return newPowerStepper(s.Decay) })
	},
	At: func(d kernel.Decay, t float64) (left, area float64) {
		log := math.Log1p(d.Beta * t)
		return math.Exp(-d.K * log), -math.Expm1((1-d.K)*log) / (d.Beta * (d.K - 1))
	},
}

var powerKind = simpleKind(kernelKind{decay: &powerDecay}, func(k float64) Kernel { return Power{k} })

// Name returns "power".
func (Power) Name() string { return "power" }

func (p Power) params(_, _ float64) []Param { return []Param{{"k", p.K}} }

func (p Power) scales(alpha, beta float64) []kernel.Scale {
	return []kernel.Scale{powerDecay.Scale(beta, p.K, alpha)}
}

func (p Power) validate() error {
	if !(p.K > 1 && p.K <= 1e6) {
		return fmt.Errorf("k of kernel 'power' must be above 1 and at most 1e6, not %v", p.K)
	}
	return nil
}

// A powerStepper's state is the excitation, with its derivatives.
type powerStepper struct {
	beta, power jet.Jet
	mass        jet.Jet // negative, as is the Expm1 that it multiplies
	state       jet.Jet
}

func newPowerStepper(d kernel.Decay) *powerStepper {
	beta, power := d.BetaJet(), d.KJet().Scale(-1)
	return &powerStepper{beta: beta, power: power, mass: jet.Jet{jet.Value: 1}.Div(beta.Mul(power.Shift(1)))}
}

func (s *powerStepper) Forget() { s.state = jet.Jet{} }

func (s *powerStepper) Step(jump, tau float64) (psi, phi jet.Jet) {
	log, start := s.beta.Scale(tau).Log1p(), s.state.Shift(jump)
	s.state = start.Mul(log.Mul(s.power).Exp())
	return s.state, start.Mul(s.mass).Mul(log.Mul(s.power.Shift(1)).Expm1())
}
