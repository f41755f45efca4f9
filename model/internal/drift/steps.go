// A slow excitation against its rival: a rate that moves in steps, with no excitation.
//
// The score test looks only near the fit, and so misses a jump, such as from thin
// hours to trading hours. Here both models are scored by the Poisson likelihood,
// over the residuals' variance. While psi hardly changes within a gap, that is a
// quasi-likelihood under any law.

package drift

import "math"

// Gains and costs are in units of log-likelihood.
const (
	stepCost = 3
	// leastGain on a constant rate tells the excitation from none.
	leastGain = 7
	// Steps see both ways in time, so they can beat a true excitation too. They must
	// lead by stepsLead, and by memoryLead for each time that its memory passes. One
	// that only follows the rate loses 1/4 there, by following its noise as well.
	stepsLead  = 3
	memoryLead = 0.1
	// Any lead will do for up to fewSteps that gain jumpGain each, as an open and a close do.
	fewSteps = 6
	jumpGain = 100
	// A fit whose rate swings under fewestRelaxations times in a session has seen only
	// a trend, if its excitation lasts for trendMemory events. A faster one shows in the gaps.
	fewestRelaxations = 3
	trendMemory       = 200
	// A model that is rejected anyway gets no benefit of the doubt: under
	// doubtfulRelaxations, its swings are as slow as those of a trading day.
	doubtfulRelaxations = 100
)

// followsRate reports whether the excitation does no more than follow the rate.
func (t *test) followsRate(all *sums, rejected bool, chances float64) bool {
	n := all.whole.events
	if n < shortestStretch {
		return false
	}
	scale := n / all.phi // which brings a law's psi to a rate
	variance := max(1, 1+(scale*scale*all.phiSquares-2*scale*all.firedPhi)/n)
	fit := all.logPsi + n*math.Log(scale)
	gain := (fit - poisson(n, all.whole.seconds)) / variance
	switch {
	case gain < leastGain+chances:
		return false
	case t.relaxations < fewestRelaxations && t.memory > trendMemory, rejected && t.relaxations < doubtfulRelaxations:
		return true
	}
	logLik, steps := bestSteps(all.cells, stepCost*variance)
	lead := (logLik-fit)/variance - chances
	return lead > stepsLead+memoryLead*t.memories || lead > 0 && steps <= fewSteps && gain > jumpGain*float64(steps)
}

// poisson returns the log-likelihood of events at their own constant rate, but for minus their number.
func poisson(events, seconds float64) float64 {
	if events == 0 {
		return 0
	}
	return events * math.Log(events/seconds)
}

// A step is a run of cells at one rate.
type step struct{ events, seconds, logLik float64 }

func newStep(events, seconds float64) step { return step{events, seconds, poisson(events, seconds)} }

// bestSteps returns the log-likelihood of the steps that are worth their cost,
// less that cost, and their number. It starts from the cells, and joins pairs of
// neighbours until none is left to join.
func bestSteps(cells []stretch, cost float64) (logLik float64, count int) {
	steps := make([]step, len(cells))
	for i := range cells {
		steps[i] = newStep(cells[i].events, cells[i].seconds)
	}
	for before := 0; len(steps) != before; {
		before = len(steps)
		steps = joinPairs(steps, cost)
	}
	for _, s := range steps {
		logLik += s.logLik
	}
	return logLik - cost*float64(len(steps)-1), len(steps)
}

// joinPairs joins, in place, the neighbours that gain less than the cost by standing apart. A step joins once at most.
func joinPairs(steps []step, cost float64) []step {
	kept := steps[:0]
	for i := 0; i < len(steps); i++ {
		s := steps[i]
		if i+1 < len(steps) {
			next := steps[i+1]
			if both := newStep(s.events+next.events, s.seconds+next.seconds); s.logLik+next.logLik-both.logLik < cost {
				s, i = both, i+1
			}
		}
		kept = append(kept, s)
	}
	return kept
}
