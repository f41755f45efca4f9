// The constants of the fit, each with its reason.

package hxfit

// The grid.
const (
	// fastestPerGap over the tick, or over the shortest gap, is the fastest rate
	// of decay. A faster one would leave as little at the next event, whatever its weight.
	fastestPerGap = 2.05
	// widestReach bounds the fastest rate times the memory, and with it the size of a grid.
	widestReach = 1 << 42
)

// The memory.
const (
	// The typical gap is measured on paceCells equal counts, of at least
	// leastPaceGaps. None counts as slower than slowestPace times their median.
	paceCells     = 64
	leastPaceGaps = 16
	slowestPace   = 4
	// The usual memory is at most a memoriesPerSession-th of a session, which is 16 s
	// for a trading day, unless that would hold under leastMemoryGaps of a type's gaps.
	memoriesPerSession = 1024
	leastMemoryGaps    = 16
	// A kernel is cut off when over cutOffShare of its effect comes later than the
	// memory. That is 0.37 with all of it at the slowest scale, and 0.14 at half of that.
	cutOffShare  = 0.2
	memoryGrowth = 4
	// The slowest scales must add leastScaleGain to the log-likelihood, and the
	// whole excitation leastExcitationGain, as about 1 in 100 do by chance. Each
	// further weight must add gainPerWeight, twice its mean gain by chance.
	leastScaleGain      = 3
	leastExcitationGain = 6
	gainPerWeight       = 1
	// A kernel is broad when it has spent over a tenth of its effect at a
	// broadRatio-th of the lag by which it has spent nine tenths. For an exponential the ratio is 22.
	broadRatio = 100
	// leastPenalty holds the chance of a false link to about 1 in 100 where there are few columns.
	leastPenalty = 3
)

// The baseline's levels.
const (
	// floorEvents is what the least level would give over the whole span, and so the most log-likelihood that it costs.
	floorEvents = 0.1
	// lostExposure is the share of the span that rounding may take, on the baseline's clock.
	lostExposure = 0.01
	// leastExposure is the events that a hat must expect at the floor, to be more than the rounding of a session's end.
	leastExposure = 1e-9
)

// The concave fit.
const (
	// Up to fewColumns, all start with a weight and all count for the standard errors.
	fewColumns = 128
	// newColumns may join the working set in one step, or as many as it has.
	newColumns = 24
	// negligibleScore, in standard errors, is a column's wish for a weight that would gain under 1e-6.
	negligibleScore = 1e-3
	// keptNumbers is how much of one target's columns is kept between steps: 256 MB.
	keptNumbers = 1 << 25
	// Steps of EM come before Newton's, whose first steps from a flat start set weights to 0 that
	// then grow back slowly. There is one for every columnsPerEMStep, as Newton's cost the square of those.
	columnsPerEMStep = 5
	mostEMSteps      = 8
	// For the same reason, a step leaves leastLevelShare of a baseline's level.
	leastLevelShare = 0.05
	mostSteps       = 200
	// A step must bring sufficientRise of what it promised, and is halved down to shortestStep.
	sufficientRise = 1e-3
	shortestStep   = 1e-6
	// lastGain is what a step may promise and be the last. It is taken unseen, which leaves about a hundredth of that.
	lastGain = 1e-3
	// After a step that gains under nextToLastGain, the next is usually the last.
	nextToLastGain = 3
)

// Other laws.
const (
	// mostRounds bounds the times that columns join after a climb.
	mostRounds = 8
	// stalledGain is what a climb that stops making progress may have left, and still count as converged.
	stalledGain = 0.05
	// A flexible law and the kernel trade along a ridge, where Newton's steps
	// are short. A climb ends at ridgeGain, unless differences in eta rest on it.
	ridgeGain = 0.01
	// Guesses are made from guessResiduals, and the best mostGuesses are climbed until
	// roughGain is left, on at least sampleGaps, and sampleGapsPerWeight for each weight.
	sampleGaps          = 4000
	sampleGapsPerWeight = 80
	guessResiduals      = 10240
	mostGuesses         = 3
	roughGain           = 0.2
	// placeRounds is how often kept events are placed anew. The estimates move by under a thousandth after that.
	placeRounds = 3
)

// roundings are the stages by which a law's corner is sharpened.
var roundings = []float64{0.1, 0.02, 0.003}

// The kernel's own parameters.
const (
	// etaStep is that of the differences. Its square is well above the error of a maximum, and the error of the differences.
	etaStep = 0.02
	// Within nearEta in every coordinate, a maximum is a better start than a flat one.
	nearEta = 0.7
	// kernelSweeps is how often the grids of several coordinates are looked along.
	kernelSweeps = 2
	// rivalGain is what a second peak on a grid may trail by, beyond what lay between the grid's points at the first.
	rivalGain = 3
	// flatCurvature is that of a coordinate which the likelihood does not depend on, up to the error of the differences.
	flatCurvature = 0.02
)

// Standard errors.
const (
	// doubtfulMemory times a trimmed memory is how far scales that were dropped still widen the interval.
	doubtfulMemory = 2
	// An end of the interval is sought in tiltSteps, to within tiltTolerance, from a variance of at least leastVariance.
	tiltSteps     = 40
	tiltTolerance = 0.03
	leastVariance = 1e-12
	// leastClusters is the sessions from which errors are clustered. With fewer the sandwich is too noisy.
	leastClusters = 10
	// robustClusters is the stretches of time that stand in for sessions, when robust errors are asked for.
	robustClusters = 50
	// influenceStep is that of the differences of a cluster's log-likelihood, in standard errors.
	influenceStep = 1e-3
)

// Statuses and warnings.
const (
	// A joint problem of several types holds at most mostJointNumbers of each probe, about 2 GB, and mostJointWeights weights.
	mostJointNumbers = 1 << 27
	mostJointWeights = 1500
	// onLimit is how near to a law's limit counts as on it.
	onLimit = 1e-7
	// noticeable is a share of the events, and so a part of the branching ratio, that is worth a word.
	noticeable = 0.05
	// Up to shortSeries events, the dispersion of counts is too uncertain to vouch for the knots.
	shortSeries = 1000
	// nearlyCritical is the branching ratio that a missed change in the base rate gives.
	nearlyCritical = 0.97
	// roundedShare of the gaps at one tick shows a clock, in a sample of sampledGaps.
	sampledGaps  = 500
	roundedShare = 0.01
	// From busyTicks of all ticks holding an event, most offspring fall in a tick that has one anyway.
	// From coarseTicks on, a mergedShare of the rows is more than the fills of single orders.
	busyTicks   = 0.3
	coarseTicks = 0.02
	mergedShare = 1.0 / 3
	// Merging may raise the branching ratio by mergedExcess unremarked. Trades on a millisecond
	// clock reach two thirds of that, and keeping their ties would count each order's fills.
	mergedExcess = 0.075
	// Sessions of leastSessionEvents are uneven when their levels differ by unevenSpread, with a chance under unevenChance of that being noise.
	leastSessionEvents = 30
	unevenSpread       = 0.1
	unevenChance       = 1e-3
	// Over manyKnots at a given spacing are more than a day's rate needs, and may take a part of the excitation.
	manyKnots = 32
	// A baseline of manyTurns is more than a day's shape, and slowMemories times the memory is tried in
	// its place. Excitation that must reach trendBranching to follow it is itself a sign of a trend.
	manyTurns      = 3
	slowMemories   = 64
	trendBranching = 0.9
	// Kept ties are recovered while at most unresolvedShare of the excitation falls within one tick,
	// or under a law with memory within coarseUnderALaw ticks.
	// From crowdedTicks events in a tick, that share must be under crowdedShare.
	unresolvedShare = 0.75
	crowdedTicks    = 4
	crowdedShare    = 0.5
	coarseUnderALaw = 3
	// A pause lasts pauseGaps typical gaps, and pauseShare of the span.
	pauseGaps  = 1000
	pauseShare = 0.05
	// A misfit is a Kolmogorov-Smirnov distance of misfitDistance, which is also significant at 1 in 1,000.
	misfitDistance = 0.05
	misfitCritical = 1.95
)

// Bursts on the clock.
const (
	// A session must hold leastCycles of a period, so that it covers all cycleParts of it evenly.
	leastCycles = 20
	cycleParts  = 60
	// burstSample events show a burst of a tenth of them at many times burstScore, which chance does not reach.
	burstSample = 2048
	burstScore  = 5
	// A part is busy at busyPart times the mean count.
	busyPart = 1.5
	// A longer period must show sharperBurst times the contrast of a shorter one.
	sharperBurst = 1.5
)
