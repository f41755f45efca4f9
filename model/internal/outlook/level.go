// The level of a type's baseline in a session, and how much its counts scatter.

package outlook

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/hx"
)

// A level is a belief about the factor by which a session's baseline differs
// from the model's. The factor is a random walk whose speed is unknown, so there
// is a Kalman filter for each of the drifts, and each is weighted by how well it has predicted.
//
// What they observe is a block's events less its cumulative hazard. That has
// mean 0 at the true level under any law and clock, and moves with the level by
// the block's exposure. Its variance is taken from earlier blocks only: a burst
// raises a block's own hazard, and weighting by that would bias the level downwards.
type level struct {
	guesses [len(drifts)]guess
	// Fading sums, whose ratios are the events for each unit of exposure and the dispersion.
	events, exposure  float64
	squares, expected float64
	response          float64 // see lawMoments
}

type guess struct{ mean, variance, weight float64 }

// priorWeights give the model's own baseline half of the belief.
var priorWeights = [len(drifts)]float64{0.5, 0.15, 0.15, 0.15, 0.05}

func newLevel(branching, response float64) level {
	l := level{events: blockEvents, exposure: blockEvents * (1 - min(branching, highestBranching)), response: response}
	for k, weight := range priorWeights {
		l.guesses[k] = guess{1, levelVariance, weight}
	}
	l.guesses[0].variance = 0
	return l
}

// due reports whether a tally makes a block.
func (l *level) due(t hx.Tally) bool {
	return t.Exposure*l.events >= blockEvents*l.exposure || t.Events >= fullBlock
}

func (l *level) mean() (mean float64) {
	for _, g := range l.guesses {
		mean += g.weight * g.mean
	}
	return mean
}

// variance returns that of the level's mean over the next so many events.
func (l *level) variance(events float64) (variance float64) {
	mean := l.mean()
	for k, g := range l.guesses {
		variance += g.weight * (g.variance + (g.mean-mean)*(g.mean-mean) + g.drift(k, events/blockEvents/3))
	}
	return variance
}

// drift returns the variance that so many blocks add. No level is more in doubt than its own size, and one under 1 can still recover.
func (g guess) drift(k int, blocks float64) float64 {
	return min(drifts[k]*blocks, 1) * g.mean * max(g.mean, 1)
}

// dispersion returns the variance of the blocks' surprises over what the model expects.
func (l *level) dispersion() float64 {
	const prior = priorBlocks * blockEvents
	return (l.squares + prior) / (l.expected + prior)
}

// learn takes in a tally that was made at a given level.
func (l *level) learn(t hx.Tally, used float64) {
	usual := t.Exposure * l.events / l.exposure
	if !(usual > 0) {
		return
	}
	surprise, slope, noise := t.Events-t.Hazard, l.response*t.Exposure, usual*l.dispersion()
	blocks := (t.Events + usual) / 2 / blockEvents
	l.squares += surprise*surprise - l.squares/dispersionBlocks
	l.expected += (t.Events+t.Hazard)/2 + slope*slope*l.variance(0) - l.expected/dispersionBlocks
	l.events += t.Events - l.events/rateBlocks
	l.exposure += t.Exposure - l.exposure/rateBlocks

	var losses [len(drifts)]float64
	least := math.Inf(1)
	for k := range l.guesses {
		g := &l.guesses[k]
		miss, spread := surprise-(g.mean-used)*slope, noise+slope*slope*g.variance
		losses[k] = miss * miss / (2 * noise)
		least = min(least, losses[k])
		g.mean = max(g.mean+g.variance*slope*miss/spread, lowestLevel)
		g.variance = g.variance*noise/spread + g.drift(k, blocks)
	}
	sum := 0.0
	for k, loss := range losses {
		l.guesses[k].weight *= math.Exp(least - loss)
		sum += l.guesses[k].weight
	}
	for k, prior := range priorWeights {
		l.guesses[k].weight = (1-switching)*l.guesses[k].weight/sum + switching*prior
	}
}

func (l *level) numbers(visit func(...*float64)) {
	visit(&l.events, &l.exposure, &l.squares, &l.expected)
	for k := range l.guesses {
		visit(&l.guesses[k].mean, &l.guesses[k].variance, &l.guesses[k].weight)
	}
}
