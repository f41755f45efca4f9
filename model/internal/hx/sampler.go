// The paths of a model.

package hx

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/simulate"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A Sampler makes one event at a time, by inverting phi. Under a law with
// memory each type draws a residual, and the first to reach its own fires. Under
// a memoryless one that is the same as one residual for the sum of all types.
type Sampler struct {
	*State
	// Start is the time at which a path begins, and Mark that of the last event.
	Start, Mark float64

	random    *rand.Rand
	residuals []float64
	step      [1]simulate.Step
}

// NewSampler returns a sampler of paths that begin at a time with no past.
func NewSampler(m *Model, start float64, random *rand.Rand) *Sampler {
	s := &Sampler{State: NewState(m), Start: start, random: random, residuals: make([]float64, m.Types())}
	if m.Law.Memoryless() {
		s.residuals = s.residuals[:1]
	}
	return s
}

// Restart implements [simulate.Sampler].
func (s *Sampler) Restart([]float64) { s.State.Restart(s.Start) }

// Next implements [simulate.Sampler].
func (s *Sampler) Next() ([]simulate.Step, error) {
	s.step[0].Type = s.Step(math.Inf(1))
	s.step[0].Tau = s.ahead
	return s.step[:], nil
}

// Step moves the state to just after the next event, and returns its type. If
// none comes within so many seconds it returns -1, and leaves the state as it is.
func (s *Sampler) Step(within float64) (typ int) {
	s.Law.Draw(s.random, s.residuals)
	each, wait, typ := s.Types()/len(s.residuals), min(within, verify.Huge), -1
	s.Look(wait)
	for i, residual := range s.residuals {
		if _, phi := s.sums(i*each, (i+1)*each); phi > residual || typ < 0 && math.IsInf(within, 1) {
			wait, typ = s.invert(i*each, (i+1)*each, residual, wait), i
		}
	}
	if typ < 0 {
		return typ
	}
	if each > 1 {
		psi, _ := s.sums(0, each)
		for left := s.random.Float64()*psi - s.Psi(0); left > 0 && typ < each-1; left -= s.Psi(typ) {
			typ++
		}
	}
	s.Advance()
	s.Mark = s.MarkLaws[typ].Draw(s.random)
	s.Jump(typ, s.Mark)
	return typ
}

// Race moves the state to just after the next instant with events, given each
// type's residual, and returns the seconds to it. It sets fired to their types.
// With a tick that is not 0, the instant is the end of one, and every type that
// reaches its residual by then fires. If none does within so many seconds,
// fired is empty and the state is left as it is. Otherwise phi is taken off the residuals.
func (s *State) Race(residuals []float64, within, tick float64, random *rand.Rand, fired *[]int) (wait float64) {
	wait, *fired = within, (*fired)[:0]
	first := -1
	s.Look(wait)
	for typ, residual := range residuals {
		if s.Phi(typ) > residual {
			wait, first = s.invert(typ, typ+1, residual, wait), typ
		}
	}
	if first < 0 {
		return within
	}
	if tick > 0 {
		wait = tick * max(math.Ceil(wait/tick), 1)
		s.Look(wait)
	}
	for typ, residual := range residuals {
		if typ == first || tick > 0 && s.Phi(typ) > residual {
			*fired = append(*fired, typ)
		}
		residuals[typ] -= s.Phi(typ)
	}
	s.Advance()
	for _, typ := range *fired {
		s.Jump(typ, s.MarkLaws[typ].Draw(random))
	}
	return wait
}

// sums returns psi and phi at the time looked at, summed over the types from lo to hi.
func (s *State) sums(lo, hi int) (psi, phi float64) {
	for typ := lo; typ < hi; typ++ {
		psi, phi = psi+s.Psi(typ), phi+s.Phi(typ)
	}
	return psi, phi
}

// invert returns the wait, of at most so long, at which phi reaches a residual,
// and leaves the state looking at it. A jump in the baseline can throw Newton's
// step out of the bracket, which is then halved.
func (s *State) invert(lo, hi int, residual, longest float64) (wait float64) {
	const tolerance, mostSteps = 1e-10, 500
	shortest := 0.0
	for range mostSteps {
		s.Look(wait)
		psi, phi := s.sums(lo, hi)
		if math.Abs(phi-residual) <= tolerance*residual || longest-shortest <= tolerance*shortest {
			break
		}
		if phi < residual {
			shortest = wait
		} else {
			longest = wait
		}
		if wait += (residual - phi) / psi; !(wait > shortest && wait < longest) {
			wait = (shortest + longest) / 2
		}
	}
	return s.ahead
}
