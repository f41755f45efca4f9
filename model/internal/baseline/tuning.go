// The constants of the search for knots, each with its reason.

package baseline

const (
	// leastEvents is the shortest series in which a change of rate can be told from a cluster.
	leastEvents = 64

	// Dispersion is measured over windows that last windowMemories times the
	// kernel's memory, so that they hold whole clusters. A window has at least
	// leastWindow events, and the series at least leastWindows windows.
	windowMemories = 8
	leastWindow    = 16
	leastWindows   = 16
	// outlierSquare is three standard deviations, squared, over the median of a squared normal.
	outlierSquare = 9 / 0.455

	// A piece lasts at least pieceMemories times the memory. A shorter burst is a cluster.
	pieceMemories = 4
	// The first cuts lie on countCells steps of at least leastCellEvents
	// events, and on timeCells steps of time, which find the ends of thin hours.
	countCells      = 128
	leastCellEvents = 8
	timeCells       = 16
	// cutMargin is the share of a gap that keeps a cut off the event beside it.
	cutMargin = 1e-3
	// steepestLean keeps a piece whose events all lie at one end from an endless likelihood.
	steepestLean = 0.8

	// A cut costs cutPenalty, for the choice of its place, and half the
	// logarithm of the evidence, as a parameter does in the BIC.
	cutPenalty = 4
	// leastSlopeGain is what a slope must add to a series of one piece. A flat rate gains as much once in 70.
	leastSlopeGain = 3
	// jumpDeviations is low, because a needless jump costs one parameter and a missed one passes for excitation.
	jumpDeviations = 2.5

	// What a piece's line misses would pass for excitation too, so it is drawn
	// in parts: partsForCurvature times the fifth root of its evidence, the rate
	// at which bias and variance balance, and partsForRise for each factor of e
	// by which it rises or falls. A part has the evidence of leastPartEvents.
	partsForCurvature = 0.5
	partsForRise      = 2
	leastPartEvents   = 25

	// A hole between sessions is long from longHole times the observed phases.
	// Up to mostHoles of them get jumps; more would be a baseline for each session.
	longHole  = 1.0 / 32
	mostHoles = 32
)
