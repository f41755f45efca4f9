// The excitation of a model, carried from event to event.

package hx

import (
	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A State is a model at a time, with what is left of all earlier events. Its methods do not allocate.
type State struct {
	*Model
	Now float64 // in seconds on the baseline's clock
	// Excitation is, by type and then decay, the excitation at Now.
	Excitation []float64

	rates     []float64 // of the decays of all scales, padded
	first     []int     // where each scale's decays begin among them
	outgoing  [][]Link  // by source
	baselines []baseline.Cursor

	ahead      float64 // the seconds past Now that left and area are for
	left, area []float64
}

// NewState returns the model with no past, at time 0.
func NewState(m *Model) *State {
	s := &State{Model: m, outgoing: make([][]Link, m.Types())}
	for _, scale := range m.Scales {
		s.first = append(s.first, len(s.rates))
		for _, d := range scale.Decays {
			s.rates = append(s.rates, d.Rate)
		}
	}
	for len(s.rates)%vec.Width != 0 {
		s.rates = append(s.rates, 1)
	}
	for _, l := range m.Links {
		s.outgoing[l.Source] = append(s.outgoing[l.Source], l)
	}
	for typ := range m.Baselines {
		s.baselines = append(s.baselines, baseline.Cursor{Curve: &m.Baselines[typ]})
	}
	s.Excitation = make([]float64, m.Types()*len(s.rates))
	s.left, s.area = make([]float64, len(s.rates)), make([]float64, len(s.rates))
	s.Look(0)
	return s
}

// Restart forgets the past, and sets the time.
func (s *State) Restart(now float64) {
	s.Now = now
	clear(s.Excitation)
}

func (s *State) of(typ int) []float64 { return s.Excitation[typ*len(s.rates):][:len(s.rates)] }

// Look makes [State.Psi], [State.Phi] and [State.Advance] speak of so many seconds past Now.
func (s *State) Look(seconds float64) {
	s.ahead = seconds
	// With the roles of rate and time swapped, area comes as the mean of the decay, times its rate.
	vec.Decay(s.left, s.area, s.rates, max(seconds, instant))
	for k, rate := range s.rates {
		s.area[k] *= seconds / rate
	}
}

// instant stands in for no time at all, where that would divide by zero.
const instant = 1e-150

// Baseline returns a type's base rate at the time looked at.
func (s *State) Baseline(typ int) float64 { return s.baselines[typ].At(s.Now + s.ahead) }

// Psi returns a type's psi at the time looked at.
func (s *State) Psi(typ int) float64 { return s.Baseline(typ) + vec.Dot(s.of(typ), s.left) }

// Phi returns the integral of a type's psi from Now to the time looked at.
func (s *State) Phi(typ int) float64 {
	return s.baselines[typ].Integral(s.Now, s.ahead) + vec.Dot(s.of(typ), s.area)
}

// Advance moves Now to the time looked at. Look again before asking more.
func (s *State) Advance() {
	for typ := range s.baselines {
		vec.Mul(s.of(typ), s.of(typ), s.left)
	}
	s.Now += s.ahead
}

// Jump adds an event at Now.
func (s *State) Jump(typ int, mark float64) {
	function, value := -1, 0.0
	for _, l := range s.outgoing[typ] {
		if l.Mark != function {
			function, value = l.Mark, s.Marks.At(l.Mark, mark)
		}
		excitation := s.of(l.Target)[s.first[l.Scale]:]
		for k, d := range s.Scales[l.Scale].Decays {
			excitation[k] += l.Weight * value * d.Height
		}
	}
}
