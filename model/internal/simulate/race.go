// The sampler for any Markov process.

package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A raceSampler is the paper's simulation: every type draws a residual, and the
// first whose phi reaches it fires.
type raceSampler struct {
	process   *process.Process
	random    *rand.Rand
	state     *process.State
	ceiling   float64
	residuals []float64
	steps     [vec.Width]Step
}

func newRaceSampler(p *process.Process, r *rand.Rand) (*raceSampler, error) {
	state, err := p.State()
	return &raceSampler{process: p, random: r, state: state, ceiling: ceiling(p), residuals: make([]float64, vec.Width*p.Types())}, err
}

func (r *raceSampler) Restart(excitation []float64) { copy(r.state.Excitation, excitation) }

func (r *raceSampler) Next() ([]Step, error) {
	r.process.Law.Draw(r.random, r.residuals)
	types := r.process.Types()
	for i := range r.steps {
		r.steps[i] = r.race(r.residuals[i*types:][:types])
	}
	if backlog(r.process, r.state.Excitation) > r.ceiling {
		return nil, errRace
	}
	return r.steps[:], nil
}

func (r *raceSampler) race(residuals []float64) Step {
	first := Step{r.state.Wait(0, residuals[0]), 0}
	for typ := 1; typ < len(residuals); typ++ {
		if _, phi := r.state.After(typ, first.Tau); phi > residuals[typ] {
			first = Step{r.state.Wait(typ, residuals[typ]), typ}
		}
	}
	r.state.Advance(first.Tau, first.Type)
	return first
}

var errRace = fmt.Errorf("%w: with several types, a law that clusters more than the exponential can do so at a branching ratio under 1; "+
	"lower alpha, or sample more sparsely", process.ErrExplodes)

// backlog returns the events that an excitation has yet to cause.
func backlog(p *process.Process, excitation []float64) (pending float64) {
	for i, e := range excitation {
		pending += e * p.Intensities[i/p.Scales()].Scales[i%p.Scales()].Mass()
	}
	return pending
}

// ceiling is a backlog that only an explosion reaches. One type cannot explode,
// and nor can a memoryless law, while the branching ratio is under 1.
func ceiling(p *process.Process) float64 {
	if p.Types() == 1 || p.Law.Memoryless() {
		return math.Inf(1)
	}
	_, rates, err := p.Cascade()
	if err != nil {
		return math.Inf(1)
	}
	var atMeanRates []float64 // as if each scale held its type's whole rate
	for _, rate := range rates {
		atMeanRates = append(atMeanRates, slices.Repeat([]float64{rate}, p.Scales())...)
	}
	return 1e4 + 100*backlog(p, atMeanRates) + 2*backlog(p, p.Excitation)
}
