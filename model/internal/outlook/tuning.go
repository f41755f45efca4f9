// Every tuned constant, with its reason.

package outlook

// The level of a session.
const (
	// A block is about blockEvents expected events: enough for its surprise to be
	// roughly normal. One that has fullBlock ends early, as the level is then far too low.
	blockEvents, fullBlock = 16, 64
	// levelVariance is that of a session's level before its first event. Days differ by a factor of about 1.5,
	// and now and then by far more, which one hypothesis allows for with wideVariance.
	levelVariance, wideVariance = 0.25, 2
	// lowestLevel keeps a baseline positive after a long silence.
	lowestLevel = 0.02
	// A wait with a cumulative hazard over longestWait, whose chance is 1e-13, is a pause. No block counts as
	// further short of its hazard than that, or one silence would outweigh hours of events.
	longestWait = 30
	// switching is the chance in each block that another hypothesis becomes the right one.
	switching = 0.002
	// learningRate tempers the hypotheses' normal likelihoods, whose tails are too light for surprises.
	learningRate = 0.3
	// A block with over burst times the usual hazard has more noise to match, which keeps one burst from setting the level.
	burst = 4
	// largestSquare bounds a block's squared surprise in the dispersion, so that one burst does not widen the band for hours.
	largestSquare = 6
	// The events for each unit of exposure are averaged over rateBlocks, and the
	// squared surprises over dispersionBlocks, for a standard error of about a tenth.
	// The model's own dispersion counts as priorBlocks.
	rateBlocks, dispersionBlocks, priorBlocks = 16, 256, 32
	// On a day with news the baseline's mean over a horizon strays from the level, by a relative variance that
	// rises to strayVariance, and has half of that at strayBlocks. Without it an hour's band holds 64% of real counts.
	strayVariance, strayBlocks = 0.2, 60
	// newsWeight is the prior of the hypotheses that swing. Only weight beyond it is a sign of news.
	newsWeight = 0.4
	// highestBranching bounds the first guess at the events for each unit of exposure.
	highestBranching = 0.9
)

// hypotheses begin with a model that is right as it is, and one that is right but for a constant factor.
// In the others the day has news of its own, in swings that are larger the sooner they pass.
var hypotheses = [...]hypothesis{
	{prior: 0.35, shape: fitted, blocks: 1},
	{prior: 0.02, shape: fitted, doubt: levelVariance, blocks: 1},
	{prior: 0.23, shape: smoothed, doubt: wideVariance, drift: 1e-4, blocks: 1},
	{prior: 0.2, shape: smoothed, doubt: levelVariance, drift: 1e-4, swing: 0.05, blocks: 80},
	{prior: 0.1, shape: smoothed, doubt: levelVariance, drift: 1e-3, swing: 0.1, blocks: 24},
	{prior: 0.1, shape: smoothed, doubt: levelVariance, drift: 1e-3, swing: 0.25, blocks: 8},
}

// steady is the last of the hypotheses that have no swing.
const steady = 2

// The smoothed baseline is a running median of smoothPoints steps, over smoothReach to each side: half an hour of a trading day.
const smoothPoints, smoothReach = 400, 32

// The response's grid. With these the cumulants are right to about a thousandth.
const (
	cells       = 64  // equal parts of the horizon
	pieces      = 16  // over each of which the baseline counts as flat
	firstSteps  = 24  // into which the first cell is cut, each
	stepShrinks = 0.8 // of the next
	// Beyond mostOffspring events from one, within the horizon, a model explodes.
	mostOffspring = 1e9
)

// When the cumulants' formulas hold.
const (
	// A law with memory needs renewalEvents times its variance in the horizon, to have forgotten how the horizon began.
	renewalEvents = 12
	// Merged ticks need the horizon to hold fewestTicks, of which no more than mostOccupied have an event.
	fewestTicks, mostOccupied = 10, 0.1
	// pilotEvents are simulated once, to measure what merging and the law's memory cost an event, to about 0.3%.
	pilotEvents = 4000
	// Their long-run variance is that of batches of pilotBatch, which holds most bursts whole, if there are fewestBatches.
	pilotBatch, fewestBatches = 20, 10
)

// Simulation, where they do not.
const (
	// A forecast simulates about pathEvents events, in fewestPaths to mostPaths.
	// With one less than a multiple of 20 paths, the 5% and 95% quantiles are order statistics.
	pathEvents, fewestPaths, mostPaths = 10_000, 199, 999
	// longestPath is the most events in a horizon that is simulated.
	longestPath = 100_000
)

// longestSum is the largest count up to which probabilities are summed one by one, at a cost that grows with its square.
const longestSum = 1024
