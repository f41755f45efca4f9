// From the fit under the memoryless law to that under another.

package hxfit

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/law"
)

// refit returns the maximum nearest to an estimate, in a design like its own and under its law.
func (e *estimate) refit(d *design, s support) *estimate {
	start := e.moveTo(d, s)
	if e.family.Memoryless {
		return d.fitConcave(s, start, 0)
	}
	return newJoint(start, 1).fit(start)
}

// under returns the maximum under a family with memory, from the one under the memoryless law.
func (e *estimate) under(family *law.Family) *estimate {
	if family.Pilot != nil && len(e.eta) > 0 {
		e = e.under(family.Pilot) // the kernel's parameters are searched under the simpler law
	}
	start := e.moveTo(e.design, e.support)
	start.family, start.theta = family, nil
	if family.Guesses != nil {
		return start.fromGuesses().climbKernel().locate()
	}
	for _, c := range family.Coordinates(e.Components) {
		start.theta = append(start.theta, c.Start)
	}
	return start.refit(e.design, e.support).searchKernel().locate()
}

// fromGuesses climbs from the best of a family's guesses on a sample of the
// gaps, and then on all of them from the place that is highest there.
func (e *estimate) fromGuesses() *estimate {
	whole := newJoint(e, 1)
	sample, stride := whole, e.Len()/max(sampleGaps, sampleGapsPerWeight*len(whole.candidates))
	if stride > 1 {
		sample = newJoint(e, stride)
	}
	var starts []*estimate
	for _, g := range e.family.Guesses(whole.firedResiduals(e), e.Components) {
		start := e.clone()
		start.theta = g.Theta
		for _, v := range whole.candidates {
			*start.at(v) = max(*start.at(v)/g.Scale, whole.rangeOf(start, v).Lower)
		}
		start.logLik = sample.value(start)
		starts = append(starts, start)
	}
	slices.SortStableFunc(starts, byLikelihood)
	starts = starts[:min(len(starts), mostGuesses)]
	for _, start := range starts {
		sample.climb(start, sample.active(start), roughGain)
		start.logLik = whole.value(start)
	}
	return whole.fit(slices.MinFunc(starts, byLikelihood))
}

// firedResiduals returns phi at up to about guessResiduals events.
func (p *joint) firedResiduals(e *estimate) []float64 {
	ws := column.NewWorkspace()
	defer ws.Release()
	residuals, stride := []float64{1}, p.terms/guessResiduals+1
	for i := range p.blocks {
		if b := &p.blocks[i]; b.Fired() {
			phi := b.levels(ws, e)[0]
			for row := i % stride; row < len(b.Gaps); row += stride {
				residuals = append(residuals, phi[row])
			}
		}
	}
	return residuals
}

// locate places kept events within their ticks by the estimate, and fits again, until the two agree.
func (e *estimate) locate() *estimate {
	for round := 0; round < placeRounds && e.Kept() && e.logLik > math.Inf(-1); round++ {
		e.Locate(e.model())
		e = e.refit(e.design, e.support).climbKernel()
	}
	return e
}
