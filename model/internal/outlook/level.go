// The level of a type's baseline in a session, and how much its counts scatter.

package outlook

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/hx"
)

// A level is a belief about the factor by which a session's baseline differs
// from the model's. Each of the hypotheses has a Kalman filter, and is weighted by how well it has predicted.
//
// What they observe is a block's events less its cumulative hazard. That has
// mean 0 at the true level under any law and clock, and moves with the level by
// the block's exposure. Its variance is taken from earlier blocks, except in a
// burst: events raise their own block's hazard, so weighting by that biases the level downwards.
type level struct {
	guesses [len(hypotheses)]guess
	since   float64 // when the block began, on the baseline's clock
	pauses  float64 // how many blocks in a row have ended with a wait that the level rules out
	// Fading sums, whose ratios are the events for each unit of exposure and the dispersion.
	events, exposure  float64
	squares, expected float64
	response          float64 // see lawMoments
}

// A hypothesis says that the factor is the sum of a random walk and of a swing that reverts to 0.
type hypothesis struct {
	prior float64
	shape shape // that the factor multiplies
	// The variances of the walk at first, of its step in a block, and of the swing, all relative to the walk's square.
	doubt, drift, swing float64
	blocks              float64 // over which the swing reverts
}

// A shape is the model's baseline as it is, or smoothed.
type shape int

const (
	fitted shape = iota
	smoothed
	shapes
)

// exposures are the integrals of both shapes over some time.
type exposures [shapes]float64

// A guess is the state of a hypothesis's filter.
type guess struct {
	weight                                  float64
	walk, swing                             float64
	walkVariance, covariance, swingVariance float64
}

func newLevel(branching, response float64) level {
	l := level{events: blockEvents, exposure: blockEvents * (1 - min(branching, highestBranching)), response: response}
	for k, h := range hypotheses {
		l.guesses[k] = guess{weight: h.prior, walk: 1, walkVariance: h.doubt, swingVariance: h.swing}
	}
	return l
}

// due reports whether a tally makes a block.
func (l *level) due(t hx.Tally) bool {
	return t.Exposure*l.events >= blockEvents*l.exposure || t.Events >= fullBlock
}

// dispersion returns the variance of the blocks' surprises over what the model expects.
func (l *level) dispersion() float64 {
	const prior = priorBlocks * blockEvents
	return (l.squares + prior) / (l.expected + prior)
}

// factors returns what multiplies each shape now.
func (l *level) factors() (f exposures) {
	for k, g := range l.guesses {
		f[hypotheses[k].shape] += g.weight * max(g.walk+g.swing, lowestLevel)
	}
	return f
}

// ahead returns what multiplies each shape on average over the time to come in
// which they have some exposures, and the relative variance of the baseline's integral over it.
func (l *level) ahead(e exposures) (factors exposures, variance float64) {
	blocks := e[smoothed] * l.events / l.exposure / blockEvents
	var mean, square float64
	for k, g := range l.guesses {
		h := &hypotheses[k]
		left := 1.0 // the swing's mean over the time, as a share of its value now
		if z := blocks / h.blocks; z > 0 {
			left = -math.Expm1(-z) / z
		}
		factor := max(g.walk+left*g.swing, lowestLevel)
		// Brief swings add no variance of their own: the fit has explained its day's by excitation, and the
		// dispersion measures the rest. So the doubt is that of a level which is constant, or drifts slowly.
		own := l.guesses[min(k, steady)].walkVariance
		share := e[h.shape] / e[fitted]
		factors[h.shape] += g.weight * factor
		mean, square = mean+g.weight*factor*share, square+g.weight*(factor*factor+own)*share*share
	}
	if variance = square/(mean*mean) - 1; !(variance > 0) {
		variance = 0
	}
	return factors, variance + l.news()*strayVariance*blocks/(blocks+strayBlocks)
}

// news returns how sure it is that the session's level swings: 0 until the hypotheses that say so have the weight newsWeight, and 1 when they have all.
func (l *level) news() float64 {
	weight := 0.0
	for k := steady + 1; k < len(l.guesses); k++ {
		weight += l.guesses[k].weight
	}
	return max(weight-newsWeight, 0) / (1 - newsWeight)
}

// scale turns a relative variance into the guess's own. A level far under 1 gets more than its square, so that it can recover.
func (g *guess) scale() float64 { return g.walk * max(g.walk, 0.5) }

// learn takes in a block: its tally, the factor of the fitted shape under which that was made, and the smoothed shape's exposure.
func (l *level) learn(t hx.Tally, used, smooth float64) {
	if share := (t.Events + longestWait) / t.Hazard; share < 1 {
		t.Hazard, t.Exposure, smooth = share*t.Hazard, share*t.Exposure, share*smooth
	}
	usual := smooth * l.events / l.exposure
	if !(usual > 0) {
		return
	}
	slopes := exposures{l.response * t.Exposure, l.response * smooth}
	seen := t.Events - t.Hazard + used*slopes[fitted] // the baseline's own part of the block, plus noise
	noise, blocks := max(usual, t.Hazard/burst)*l.dispersion(), (t.Events+usual)/2/blockEvents
	surprise, expected, least := 0.0, (t.Events+t.Hazard)/2, math.Inf(1)
	var losses [len(hypotheses)]float64
	for k := range l.guesses {
		g, h := &l.guesses[k], &hypotheses[k]
		miss, variance := g.update(seen, slopes[h.shape], noise)
		surprise, expected = surprise+g.weight*miss, expected+g.weight*variance
		losses[k] = miss * miss / (2 * noise)
		least = min(least, losses[k])
		g.age(h, blocks)
	}
	sum := 0.0
	for k, loss := range losses {
		l.guesses[k].weight *= math.Exp(learningRate * (least - loss))
		sum += l.guesses[k].weight
	}
	for k := range l.guesses {
		l.guesses[k].weight = (1-switching)*l.guesses[k].weight/sum + switching*hypotheses[k].prior
	}
	l.squares += min(surprise*surprise, largestSquare*l.dispersion()*expected) - l.squares/dispersionBlocks
	l.expected += expected - l.expected/dispersionBlocks
	l.events += t.Events - l.events/rateBlocks
	l.exposure += smooth - l.exposure/rateBlocks
}

// update is Kalman's step for seeing slope times the factor, plus noise. It
// returns the error of the prediction, and the part of its variance that is not noise.
func (g *guess) update(seen, slope, noise float64) (miss, variance float64) {
	walk, swing := slope*(g.walkVariance+g.covariance), slope*(g.covariance+g.swingVariance)
	miss, variance = seen-slope*(g.walk+g.swing), max(slope*(walk+swing), 0)
	precision := 1 / (noise + variance)
	g.walk, g.swing = max(g.walk+walk*precision*miss, lowestLevel), g.swing+swing*precision*miss
	g.walkVariance -= walk * walk * precision
	g.covariance -= walk * swing * precision
	g.swingVariance -= swing * swing * precision
	return miss, variance
}

// age lets so many blocks pass.
func (g *guess) age(h *hypothesis, blocks float64) {
	left := h.blocks / (h.blocks + blocks)
	g.walkVariance += g.scale() * min(h.drift*blocks, 1)
	g.swing, g.covariance = left*g.swing, left*g.covariance
	g.swingVariance = left*left*g.swingVariance + (1-left*left)*g.scale()*h.swing
}

func (l *level) numbers(visit func(...*float64)) {
	visit(&l.since, &l.pauses, &l.events, &l.exposure, &l.squares, &l.expected)
	for k := range l.guesses {
		g := &l.guesses[k]
		visit(&g.weight, &g.walk, &g.swing, &g.walkVariance, &g.covariance, &g.swingVariance)
	}
}
