// The memory: how slow a scale may be and still count as excitation.
//
// A slow scale and a moving baseline explain the same thing, so the branching
// ratio has a meaning only up to a memory. The fit starts from one that is well
// under the baseline's resolution. It lengthens that while the kernel is plainly
// cut off, and shortens it while the slowest scales add nothing but noise.

package hxfit

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/hx"
)

// usualMemory returns the memory that suits a baseline found from the data. It
// is a power of two, so that similar days get the same grid.
func (f *fitter) usualMemory() float64 {
	gap := f.typicalGap
	session := gap * float64(len(f.Times)) / float64(f.NumTypes*len(f.Windows))
	return powerOfTwo(max(session/memoriesPerSession, leastMemoryGaps*gap))
}

func powerOfTwo(atMost float64) float64 { return math.Exp2(math.Floor(math.Log2(atMost))) }

// fitMemoryless returns the maximum under the memoryless law, with the knots and the memory chosen.
func (f *fitter) fitMemoryless() (*estimate, error) {
	if f.Memory > 0 {
		return f.fitWith(f.Memory)
	}
	memory, longest := f.Baseline.Memory(f.exposure, f.usualMemory())
	e, err := f.fitWith(powerOfTwo(min(memory, longest)))
	for err == nil && e.reach.Memory*memoryGrowth <= longest && e.cutOff() {
		var longer *estimate
		if longer, err = f.fitWith(e.reach.Memory * memoryGrowth); err != nil || longer.bic(longer.logLik) >= e.bic(e.logLik) {
			break
		}
		e = longer
	}
	if err == nil && len(e.eta) > 0 && !f.Kernel.WholePast && !e.excited() {
		// With nothing to find, the search would settle on the slowest noise.
		if short := powerOfTwo(f.typicalGap); short < e.reach.Memory {
			return f.fitIn(e.hats, short), nil
		}
	}
	return e, err
}

func (f *fitter) fitWith(memory float64) (*estimate, error) {
	hats, err := f.findHats(memory)
	if err != nil {
		return nil, err
	}
	return f.fitIn(hats, memory), nil
}

func (f *fitter) fitIn(hats []hats, memory float64) *estimate {
	reach := f.reachOf(memory)
	var eta []float64
	for _, c := range f.coordinates(reach) {
		eta = append(eta, c.Start)
	}
	d := f.newDesign(hats, reach, eta, f.Kernel.Shape(eta, reach))
	var e *estimate
	switch {
	case f.Penalty == 0:
		e = d.fitConcave(support{}, nil, 0).searchKernel()
	case len(eta) == 0:
		e = d.fitSparse()
	default:
		e = d.fitConcave(support{}, nil, 0).searchKernel().fitSparse().climbKernel()
	}
	// In a dense matrix of many types, noise is the larger error.
	if f.Kernel.Refine != nil && (d.few() || f.Penalty != 0) {
		if finer, ok := f.Kernel.Refine(e.shape, e.causedByScale()); ok && e.excited() {
			start := e.onFiner(finer)
			return start.fitConcave(e.support, start, 0)
		}
	}
	return e
}

// significant reports whether the links that are not allowed add more than chance would.
func (e *estimate) significant(allowed func(hx.Link) bool, least float64) bool {
	loss, dropped := e.loss(e.quadratics(), allowed)
	return dropped > 0 && loss > least+gainPerWeight*float64(dropped-1)
}

// excited reports whether the excitation can be told from none.
func (e *estimate) excited() bool {
	return e.significant(func(hx.Link) bool { return false }, leastExcitationGain)
}

// caused returns the events that the excitation causes in all, and those of them that come after a lag.
func (e *estimate) caused(lag float64) (all, late float64) {
	for k, events := range e.causedByScale() {
		scale := e.shape.Scales[k]
		all, late = all+events, late+events*(1-scale.Within(lag)/scale.Mass)
	}
	return all, late
}

func (e *estimate) causedByScale() []float64 {
	events := make([]float64, len(e.shape.Scales))
	for target, w := range e.weights {
		for c, weight := range w[e.hats[target].len():] {
			events[c%len(events)] += weight * e.costs[c]
		}
	}
	return events
}

// cutOff reports whether the kernel leans so heavily on its slowest scale that it probably goes on beyond.
func (e *estimate) cutOff() bool {
	all, late := e.caused(e.reach.Memory)
	slowest := len(e.shape.Scales) - 1
	return !e.Kernel.WholePast && late > cutOffShare*all &&
		e.significant(func(l hx.Link) bool { return l.Scale < slowest }, leastScaleGain)
}

// memory returns one over the slowest rate of decay that the estimate may use.
func (e *estimate) memory() float64 {
	if e.support.scales == 0 {
		return e.reach.Memory
	}
	return e.timeScale(e.support.scales - 1)
}

func (e *estimate) timeScale(scale int) float64 { return 1 / e.shape.Scales[scale].Decays[0].Rate }

// broad reports whether the excitation is spread over decades of lags, as a power law is.
func (e *estimate) broad() bool {
	for scale := range e.shape.Scales {
		if all, late := e.caused(e.timeScale(scale)); late < 0.9*all {
			_, late = e.caused(broadRatio * e.timeScale(scale))
			return late > 0.1*all
		}
	}
	return false
}

// trim drops the slow end of a grid, as far as it cannot be told from 0.
// Weights cannot be negative, so noise there could only raise the branching ratio.
// A broad kernel has no end to find, and keeps the usual memory, so that its days compare.
func (e *estimate) trim() *estimate {
	if e.Memory > 0 || len(e.eta) > 0 {
		return e
	}
	s, usual, excited := e.support, e.usualMemory(), e.excited()
	least := e.typicalGap / float64(e.NumTypes)
	if excited && e.broad() {
		least = usual
	}
	for s.scales = len(e.shape.Scales); s.scales > 1 && e.timeScale(s.scales-1) > least; s.scales-- {
		gain := float64(leastScaleGain)
		if e.timeScale(s.scales-1) > usual {
			gain = leastExcitationGain // chance has many such scales to choose from, and each would add much
		}
		if excited && e.significant(func(l hx.Link) bool { return l.Scale < s.scales-1 }, gain) {
			break
		}
	}
	if _, dropped := e.loss(e.quadratics(), func(l hx.Link) bool { return s.allows(l.Target, l) }); dropped == 0 {
		e.support = s
		return e
	}
	return e.refit(e.design, s)
}
