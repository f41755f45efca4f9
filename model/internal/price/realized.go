// The realised volatility of a price, by a kernel that withstands bounce.

package price

import "math"

const (
	// parzenBandwidth is c in H = c xi^(4/5) n^(3/5), the number of lags at which
	// the Parzen kernel has the least mean squared error. xi^2 is the variance of
	// the noise over that of the efficient price.
	parzenBandwidth = 3.5134
	// undersmoothing widens that bandwidth. At the optimum the bias is up to half
	// of the standard error, and at twice the optimum under a tenth.
	undersmoothing = 2
	// parzenOverlap is the sum of the kernel's squared weights, for each unit of its half-width.
	parzenOverlap = 151.0 / 140
	// pilotWindows is the number of half-widths in the series, for the first
	// estimate that xi needs: ten minutes each, in a trading day.
	pilotWindows = 40
	// fewestWindows limits the half-width when the price is nearly all noise.
	fewestWindows = 4
)

// Realized returns the standard deviation of the efficient price's change over
// all the sessions, and its standard error. It is the realised kernel of
// Barndorff-Nielsen, Hansen, Lunde and Shephard, with Parzen's weights.
func (j Jumps) Realized() (vol, se float64) {
	n := j.Len()
	if n == 0 {
		return 0, 0
	}
	unit := j.largest()
	squares := math.Pow(j.naive()/unit, 2)
	pilot, _ := j.kernel(max(n/pilotWindows, 1), unit)
	xi2 := max(squares/pilot, 1) / float64(2*n) // as if every move were noise, which errs towards more lags
	lags := undersmoothing * parzenBandwidth * math.Pow(xi2, 0.4) * math.Pow(float64(n), 0.6)
	if math.IsNaN(lags) { // a move is beyond the range of a float
		return math.NaN(), math.NaN()
	}
	variance, sampling := j.kernel(max(min(int(math.Ceil(lags/2)), n/fewestWindows), 1), unit)

	// Nothing cancels the noise in the first and the last price of a session.
	ends := float64(len(j)) * max(squares-variance, 0) / float64(n)
	return unit * math.Sqrt(variance), unit * math.Sqrt((sampling+ends*ends)/variance) / 2
}

// kernel returns the sum of the moves' autocovariances under Parzen's weights
// out to twice the half-width, and the sampling variance of that sum.
//
// Those weights are a triangle convolved with itself, and a triangle is two
// running sums. So the estimate is the sum of the squares of the twice-summed
// moves: it takes linear time and is never negative. Their fourth powers give
// its variance, however the volatility changes along the way.
func (j Jumps) kernel(halfWidth int, unit float64) (variance, sampling float64) {
	jumps, sums := make([]float64, halfWidth), make([]float64, halfWidth) // the latest, in rings
	for _, session := range j {
		m := min(halfWidth, len(session))
		if m == 0 {
			continue
		}
		clear(jumps[:m])
		clear(sums[:m])
		var once, twice, second, fourth float64
		for i, at := 0, 0; i < len(session)+2*(m-1); i++ {
			jump := 0.0
			if i < len(session) {
				jump = session[i] / unit
			}
			once += jump - jumps[at]
			twice += once - sums[at]
			jumps[at], sums[at] = jump, once
			second += twice * twice
			fourth += twice * twice * twice * twice
			if at++; at == m {
				at = 0
			}
		}
		width := float64(m)
		norm := width * (2*width*width + 1) / 3 // the sum of the triangle's squares
		variance += second / norm
		sampling += 2 * parzenOverlap * width * fourth / (3 * norm * norm)
	}
	return variance, sampling
}
