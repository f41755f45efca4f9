// Package simulate draws the paths of a process: one after another by a sampler
// that suits its kernel, or many side by side for a Monte Carlo estimate.
package simulate

import (
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/process"
)

// A Step is a gap and the type that ends it.
type Step struct {
	Tau  float64
	Type int
}

// A Sampler makes the steps of one path after another.
type Sampler interface {
	// Restart begins a path, just after an event that left the given excitation.
	// A process that is not Markov starts from a first event, whatever it is given.
	Restart(excitation []float64)
	// Next returns some more steps, which are good until the next call.
	Next() ([]Step, error)
}

// NewSampler returns the quickest sampler that the process's kernel allows, or an error if it allows none.
func NewSampler(p *process.Process, r *rand.Rand) (Sampler, error) {
	k, single := p.Kernel(), p.Types() == 1 && p.Scales() == 1
	switch {
	case k.Markov():
		race, err := newRaceSampler(p, r)
		if single && k.ConstantRate {
			return &laneSampler{raceSampler: race}, err
		}
		return race, err
	case k.Delay == nil:
		return nil, k.Unable("events cannot be simulated, since it is not Markov and cannot draw delays")
	case !single || !p.Law.Memoryless():
		return nil, k.Unable("only a Hawkes process of one type and one scale can be simulated")
	}
	return &clusterSampler{mu: p.Intensities[0].Mu, scale: p.Intensities[0].Scales[0], random: r}, nil
}
