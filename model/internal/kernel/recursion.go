// A decay followed through the events, to give the likelihood's columns.

package kernel

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/jet"
)

// A Recursion follows a decay through the events, a block at a time.
type Recursion interface {
	// Respond sets out[j] for the jumps[j] that start the gaps tau. Those are
	// of any height, and their columns may be fewer than the types.
	Respond(ws *column.Workspace, tau []float64, jumps [][]float64, out []Response)
	// Forget clears the past.
	Forget()
}

// A Response is what jumps of height 1 add to psi and to phi at the end of each
// gap. Each has a column for every part of a [jet.Jet] in the family's variables.
type Response [2][len(jet.Jet{})][]float64

// The two sides of a [Response].
const (
	Psi = iota
	Phi
)

// A Splittable recursion has a state that is the sum of what each past event
// leaves, so that the chunks of a long series can be followed side by side.
type Splittable interface {
	Recursion
	// State returns the state, which the caller may set.
	State() []float64
	// Age lets time pass over a state.
	Age(state []float64, seconds float64)
	// Memory returns the seconds after which an event has left nothing.
	Memory() float64
	// Retune moves the recursion to another scale of its family, for any events with as many types.
	Retune(s Scale)
}

// A Stepper follows the events of one type, a gap at a time. It is the simplest way to write a recursion.
type Stepper interface {
	// Step adds a jump, and returns psi and phi at the end of the gap tau that it starts.
	Step(jump, tau float64) (psi, phi jet.Jet)
	// Forget clears the past.
	Forget()
}

// Stepwise returns a recursion with a stepper for each type of event.
func Stepwise(types int, newStepper func() Stepper) Recursion {
	all := make(steppers, types)
	for j := range all {
		all[j] = newStepper()
	}
	return all
}

type steppers []Stepper

func (all steppers) Forget() {
	for _, s := range all {
		s.Forget()
	}
}

func (all steppers) Respond(ws *column.Workspace, tau []float64, jumps [][]float64, out []Response) {
	for j, s := range all[:len(jumps)] {
		r := &out[j]
		for part := range r[Psi] {
			r[Psi][part], r[Phi][part] = ws.Column(), ws.Column()
		}
		for i, jump := range jumps[j] {
			psi, phi := s.Step(jump, tau[i])
			for part := range psi {
				r[Psi][part][i], r[Phi][part][i] = psi[part], phi[part]
			}
		}
	}
}
