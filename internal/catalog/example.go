package catalog

// The simulated data of the examples. The last bits of a fit vary with the
// processor, and with them what it draws, so examples round such results well.
const (
	hawkesModel = "{mu: 0.2, alpha: 0.5, beta: 0.8}"
	gammaModel  = "{mu: 0.2, alpha: 0.5, beta: 0.8, dist: 'gamma', dist_params: {shape: 1.5}}"
	twoTypes    = "{mu: [0.3, 0.2], alpha: [[0.4, 0.7], [0.5, 0.2]], beta: [1.5, 1.2]}"

	hawkesTicks  = "flex_simulate(" + hawkesModel + ", n := 10000)"
	gammaTicks   = "flex_simulate(" + gammaModel + ", n := 10000)"
	twoTypeTicks = "flex_simulate(" + twoTypes + ", n := 10000)"

	withQuotes = "WITH quotes AS (\n" +
		"  SELECT ts, 100 + 0.01 * sum(if(type = 1, 1, -1)) OVER (ORDER BY ts) AS mid\n" +
		"  FROM " + twoTypeTicks + "\n)\n"
)
