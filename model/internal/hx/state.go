// The excitation of a model, carried from event to event.

package hx

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/marks"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A State is a model at a time, with what is left of all earlier events. Its methods do not allocate.
type State struct {
	*Model
	Now float64 // in seconds on the baseline's clock
	// Excitation is, by type and then decay, the excitation at Now. See [State.Of].
	Excitation []float64
	// Levels multiply the baselines, by type. They start at 1.
	Levels []float64
	// Rates are those of the decays of the scales that have links.
	Rates []float64
	// Jumps is what an event adds to the excitation, by its type.
	Jumps [][]Jump

	padded, spans []float64 // Rates, for the vector kernels, and one over each
	baselines     []baseline.Cursor
	plain         [][]float64 // by type, the whole rise of Excitation, if no mark changes it and it is not sparse

	ahead      float64 // the seconds past Now that left and area are for
	left, area []float64
}

// A Jump is what an event adds to the excitation for each unit of one function of its mark.
type Jump struct {
	Function int
	Steps    []Step
}

// A Step is the rise of one decay of one type.
type Step struct {
	Target, Decay int32
	Size          float64
}

// NewState returns the model with no past, at time 0.
func NewState(m *Model) *State {
	s := &State{Model: m, Jumps: make([][]Jump, m.Types()), Levels: slices.Repeat([]float64{1}, m.Types())}
	first := map[int]int{} // where each scale's decays begin among the rates
	for _, l := range m.Links {
		if _, met := first[l.Scale]; !met {
			first[l.Scale] = len(s.Rates)
			for _, d := range m.Scales[l.Scale].Decays {
				s.Rates, s.spans = append(s.Rates, d.Rate), append(s.spans, 1/d.Rate)
			}
		}
		s.addLink(l, first[l.Scale])
	}
	s.padded = slices.Repeat([]float64{1}, vec.Pad(len(s.Rates)))
	copy(s.padded, s.Rates)
	for typ := range m.Baselines {
		s.baselines = append(s.baselines, baseline.Cursor{Curve: &m.Baselines[typ]})
	}
	s.Excitation = make([]float64, m.Types()*len(s.Rates))
	s.left, s.area = make([]float64, len(s.padded)), make([]float64, len(s.padded))
	s.plain = make([][]float64, m.Types())
	for typ, jumps := range s.Jumps {
		if hats, ok := m.Marks.(marks.Hats); ok && hats.Len() == 1 && len(jumps) == 1 && 2*len(jumps[0].Steps) >= len(s.Excitation) {
			s.rise(jumps[0].Steps, 1)
			s.plain[typ] = slices.Clone(s.Excitation)
			clear(s.Excitation)
		}
	}
	s.Look(0)
	return s
}

func (s *State) addLink(l Link, firstDecay int) {
	at := slices.IndexFunc(s.Jumps[l.Source], func(j Jump) bool { return j.Function == l.Mark })
	if at < 0 {
		at, s.Jumps[l.Source] = len(s.Jumps[l.Source]), append(s.Jumps[l.Source], Jump{Function: l.Mark})
	}
	j := &s.Jumps[l.Source][at]
	for k, d := range s.Scales[l.Scale].Decays {
		j.Steps = append(j.Steps, Step{int32(l.Target), int32(firstDecay + k), l.Weight * d.Height})
	}
}

// Restart forgets the past, and sets the time.
func (s *State) Restart(now float64) {
	s.Now = now
	clear(s.Excitation)
}

// Set copies another state of the same model.
func (s *State) Set(other *State) {
	s.Now = other.Now
	copy(s.Excitation, other.Excitation)
	copy(s.Levels, other.Levels)
}

// Of returns a type's excitation at Now, by decay.
func (s *State) Of(typ int) []float64 { return s.Excitation[typ*len(s.Rates):][:len(s.Rates)] }

// Look makes [State.Psi], [State.Phi] and [State.Advance] speak of so many seconds past Now.
func (s *State) Look(seconds float64) {
	s.ahead = seconds
	// With the roles of rate and time swapped, area comes as the mean of the decay, times its rate.
	vec.Decay(s.left, s.area, s.padded, max(seconds, instant))
	area := s.area[:len(s.spans)]
	for k, span := range s.spans {
		area[k] *= seconds * span
	}
}

// instant stands in for no time at all, where that would divide by zero.
const instant = 1e-150

// Baseline returns a type's base rate at the time looked at.
func (s *State) Baseline(typ int) float64 {
	return s.Levels[typ] * s.baselines[typ].At(s.Now+s.ahead)
}

// Exposure returns the integral of a type's baseline, at a level of 1, over so many seconds from a time.
func (s *State) Exposure(typ int, from, seconds float64) float64 {
	return s.baselines[typ].Integral(from, seconds)
}

// Psi returns a type's psi at the time looked at.
func (s *State) Psi(typ int) float64 { return s.Baseline(typ) + dot(s.Of(typ), s.left) }

// Phi returns the integral of a type's psi from Now to the time looked at.
func (s *State) Phi(typ int) float64 {
	return s.Levels[typ]*s.Exposure(typ, s.Now, s.ahead) + dot(s.Of(typ), s.area)
}

// dot is quicker than a vector kernel on the dozen decays that a model has.
func dot(x, y []float64) (sum float64) {
	y = y[:len(x)]
	for k, v := range x {
		sum += v * y[k]
	}
	return sum
}

// Advance moves Now to the time looked at. Look again before asking more.
func (s *State) Advance() {
	for typ := range s.baselines {
		excitation := s.Of(typ)
		for k, left := range s.left[:len(excitation)] {
			excitation[k] *= left
		}
	}
	s.Now += s.ahead
}

// Jump adds an event at Now.
func (s *State) Jump(typ int, mark float64) {
	if jumps := s.plain[typ]; jumps != nil {
		excitation := s.Excitation[:len(jumps)]
		for k, size := range jumps {
			excitation[k] += size
		}
		return
	}
	for _, j := range s.Jumps[typ] {
		s.rise(j.Steps, s.Marks.At(j.Function, mark))
	}
}

// remark changes the mark of an event at Now.
func (s *State) remark(typ int, from, to float64) {
	for _, j := range s.Jumps[typ] {
		s.rise(j.Steps, s.Marks.At(j.Function, to)-s.Marks.At(j.Function, from))
	}
	for k, x := range s.Excitation {
		s.Excitation[k] = max(x, 0) // which rounding may have crossed
	}
}

func (s *State) rise(steps []Step, times float64) {
	if times == 0 {
		return
	}
	excitation, decays := s.Excitation, len(s.Rates)
	for _, step := range steps {
		excitation[int(step.Target)*decays+int(step.Decay)] += times * step.Size
	}
}
