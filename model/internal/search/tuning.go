// Every tuned constant of the search, with its reason. Margins and tolerances are
// in units of log-likelihood. Those "per weight" are multiplied by the gaps that a
// row of the data stands for, since a sample's likelihood is that much coarser.

package search

import "math"

// The grid of betas.
const (
	// GridStep is the distance between points, in log(beta). A maximum of the
	// likelihood is about two points wide at half its height.
	GridStep = 2 * math.Ln2
	// slowestPoint over the span is a beta under which the whole series hardly decays.
	slowestPoint = 0.5
	// fastestPoint over the shortest gap is one under which even that gap leaves 2%.
	fastestPoint = 4
)

// The samples.
const (
	// A first sample takes one gap in gapsPerRow, so that the whole grid costs
	// about one pass over all events, and between these sizes.
	gapsPerRow         = 48
	smallestSample     = 1000
	largestFirstSample = 8192
	// It has rowsPerParameter for each of the first few parameters, and never
	// fewer than leastRowsPerParameter for each of all, or they would fit its noise.
	rowsPerParameter      = 250
	fewParameters         = 8
	leastRowsPerParameter = 60
	// fewestInStratum is the least from which a stratum's variance can be estimated.
	fewestInStratum = 2

	// sampleGrowth more than halves the sampling error from round to round.
	sampleGrowth = 5
	// A sample of over largestSample rows leaves the cache, and one that stands
	// for under leastWeight gaps a row saves less than it costs to draw.
	largestSample = 60_000
	leastWeight   = 2
	// A concentrated likelihood of all events is so cheap that a sample must save more.
	leastConcentratedWeight = 8
	// A sample seldom settles beta when the excitation is weak. It must be weak, or
	// slow, when the gaps' squared coefficient of variation is under clusteredGaps,
	// since that of a Poisson process is 1. The sample must then save more again.
	clusteredGaps    = 1.3
	leastQuietWeight = 40
)

// When Newton's method stops.
const (
	// The last step is taken unseen when it promises under settledGain, or is
	// under shortStep strides and promises under shortStepGain. That leaves an
	// error of a few parts in a million in the parameters, and saves a pass.
	settledGain   = 1e-10
	shortStep     = 1.5e-3
	shortStepGain = 0.05

	// A rise that is not worth more evaluations: on all events, where it is
	// near the sum's rounding error; on a sample, per weight; and under a kinked
	// law, whose steps catch on every residual near the corner.
	negligibleRise       = 1e-7
	negligibleSampleRise = 0.05
	negligibleKinkedRise = 0.005
	// kinkedGain ends each stage of a kinked law, whose next stage moves the maximum by more.
	kinkedGain = 0.002

	// roughGain, per weight, is enough for a value that is only to be ranked, and
	// guessGain for one that is only to pick a start.
	roughGain = 0.1
	guessGain = 0.3
	// A grid point is left early when it trails the best by this many times what
	// its next step promises.
	hopeless = 8
	// nullGain is enough for the fit with no excitation, whose value is shown to one decimal.
	nullGain = 0.01
	// That fit is given up when it trails by nullMargin more than matters, and by
	// nullSafety times what its next step promises. It can then be slow to finish.
	nullMargin, nullSafety = 100, 20
	// rivalGain is enough for a lower maximum, whose value is shown likewise.
	rivalGain = 0.01

	// Beyond mostShare of the events, the excitation leaves so little to mu that its bound may matter.
	mostShare = 1 - 1e-6
	// mostShareSteps are enough for bisection alone to find a concentrated likelihood's share.
	mostShareSteps = 40
)

// roundings are the stages by which a kinked law's corner is sharpened again.
// Each starts within the reach of Newton's method from the one before.
var roundings = []float64{0.1, 0.02, 0.003, 3e-4}

// The profile over beta.
const (
	// An alpha of 0 is given its start over revival at the next
	// point. From 0, Newton's steps see little of what a few very short gaps have to give.
	revival = 20
	// A point stays a candidate while it trails the best by no more than the
	// weight, plus bendShare of the profile's second difference (a parabola's top
	// lies at most an eighth of that above its best point), plus on a sample the
	// weight again and noiseDeviations of the sampling error.
	bendShare       = 1.0 / 5
	noiseDeviations = 3.5
	// With over mostCandidates, a larger sample is cheaper than maximising from each.
	mostCandidates = 5

	// A point is taken to lead to a known maximum within sameHill grid steps of
	// it or, if it lies on a slope of the profile, within sameSlope.
	sameHill  = 0.75
	sameSlope = 1.3
	// A maximisation is given up as a repeat when it comes within sameTop grid
	// steps of a known maximum, and repeatSafety times its promised gain would not
	// take it repeatMargin above the best.
	sameTop      = 0.3
	repeatSafety = 2
	repeatMargin = 1

	// mostRivals lower maxima are followed up, since a message names only one.
	mostRivals = 2
	// A rival is worth a word within rivalGap of the best, or rivalShare of its
	// value if that is more: so near, another day's events could reverse the order.
	rivalGap   = 20
	rivalShare = 0.01
	// LeastGain is what the excitation must add to be told from none. About 1 in
	// 100 Poisson processes gains as much at its best beta.
	LeastGain = 6
)

// The closer look between the grid's points.
const (
	// bump is added to the margins there. A few gaps of nearly one length, as on a
	// coarse clock, raise a narrow hill that is about so high and bends no point.
	bump = 1.5
	// A maximum needs no closer look when the profile's curvature in log(beta) is
	// over sharp, so that it falls by 9 within a quarter of a step. That is unless
	// a neighbouring point has fallen by under shoulderShare of what that curvature
	// says, or the curvature is under plateauShare of what the grid's values show.
	// A single hill, even a skewed one, stays above both shares.
	sharp         = 150
	shoulderShare = 0.25
	plateauShare  = 0.7
	// A profile is flat when no candidate bends by over flatBend, half of what a sharp hill would.
	flatBend = sharp * GridStep * GridStep / 2
	// An interval is bisected until its margin is under finestMargin, which takes
	// a flat profile to a quarter of a step: the width of the narrowest hills.
	finestMargin = 0.6
	// finestStep, in log(beta), ends it beside a cliff, whose margin is vast.
	finestStep = 0.1
	// The new points are found to fineGain, and a peak among them is followed up
	// within fineMargin of the best: the search aims to miss no more than that.
	fineGain   = 0.02
	fineMargin = 0.05
)

// Up to mostKeptTypes, the samples of all types are small enough to keep for a second look.
const mostKeptTypes = 12

// Many types with symmetric alphas.
const (
	// One type hardly moves the alphas when the excitation gains settlingGain for
	// each type, or when the types are over mostJointTypes.
	settlingGain   = 20
	mostJointTypes = 32
	// The betas and the alphas then take turns, of which the second seldom finds anything.
	mostReconsiderations = 4
)

// Starts from a simpler model.
const (
	// pilotMaxima of the pilot are tried, since its best and its rival may swap places.
	pilotMaxima = 2
	// leastStartBranching gives a kernel's shape something to act on.
	leastStartBranching = 0.05

	// A start at another beta has acrossBranching, or fewer where so fast a decay
	// reaches few events: acrossReach times the rate over beta. Its mu makes room
	// for acrossShare of those events.
	acrossBranching = 0.3
	acrossReach     = 30
	acrossShare     = 0.9

	// guessResiduals are enough for a histogram that suggests a law's guesses.
	guessResiduals = 8000
	// mostGuessBranching keeps a guess's rescaled alpha off its bound.
	mostGuessBranching = 0.9
	// Only the best guessesPerStart distinct guesses go on with beta free, which costs most.
	guessesPerStart = 3
	// Two maxima are one when their values, per weight, and their log(beta) are this near.
	sameValue   = 0.7
	sameLogBeta = 0.2
	// Of the maxima on the sample, up to finalists go on to all events, if they are
	// within finalistMargin per weight of the best. A spiky law has more, found
	// only to spikyGain, since one of them is yet to be chosen.
	finalists      = 3
	finalistMargin = 8
	spikyFinalists = 8
	spikyGain      = 1
)

// acrossSteps are the betas of those starts, in grid steps from the rate of
// events: from far slower than the mean gap to the bursts of a fast market.
var acrossSteps = []float64{-3, 0, 3, 6}

// The choice among a spiky law's maxima.
const (
	// plausible is the log-likelihood per gap by which a maximum may fall short of the best and still be chosen.
	plausible = 0.04
	// ksCritical over the root of the residuals' number is the test's critical value at 1%.
	ksCritical = 1.63
	// A lower maximum must be closer by more than ksTie, the distance's own imprecision.
	ksTie = 1e-4
	// A higher maximum is mentioned when it leads by more than mentionGap, about one parameter's worth.
	mentionGap = 2
)
