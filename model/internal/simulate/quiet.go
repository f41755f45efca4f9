// Paths that start after a time with no events.

package simulate

import (
	"errors"
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/process"
)

// A quietSampler draws each path's first event given that none came in the quiet time, and leaves the rest to another.
type quietSampler struct {
	Sampler
	law    law.Law
	random *rand.Rand
	state  *process.State
	quiet  float64
	first  []Step // the first step, until it is drawn
	step   [1]Step
	types  int
}

// AfterQuiet returns a sampler whose paths start so many seconds after the last event, with none since.
func AfterQuiet(p *process.Process, r *rand.Rand, quiet float64) (Sampler, error) {
	state, err := p.State()
	if err != nil {
		return nil, err
	}
	for typ := range p.Intensities {
		if _, spent := state.After(typ, quiet); math.IsInf(p.Law.LogSurvival(spent), -1) {
			return nil, errors.New("the quiet time since the last event is longer than the model's law allows: use an earlier stop, or another law")
		}
	}
	rest, err := NewSampler(p, r)
	return &quietSampler{Sampler: rest, law: p.Law, random: r, state: state, quiet: quiet, types: p.Types()}, err
}

func (q *quietSampler) Restart(excitation []float64) {
	copy(q.state.Excitation, excitation)
	q.first = q.step[:]
}

func (q *quietSampler) Next() ([]Step, error) {
	if q.first == nil {
		return q.Sampler.Next()
	}
	winner := Step{Tau: math.Inf(1)}
	for typ := range q.types {
		_, spent := q.state.After(typ, q.quiet)
		if wait := q.state.Wait(typ, law.Beyond(q.law, spent, q.random.ExpFloat64())); wait < winner.Tau {
			winner = Step{wait, typ}
		}
	}
	q.state.Advance(winner.Tau, winner.Type)
	q.Sampler.Restart(q.state.Excitation)
	steps := q.first
	steps[0], q.first = Step{max(winner.Tau-q.quiet, 0), winner.Type}, nil
	return steps, nil
}
