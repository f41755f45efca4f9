// Exponential decay over gaps: its recursion, and the inverse of its integral.

package vec

import "math"

// DecayLimit is the exponent at which a decay stops. What is left, 2e-35, is lost
// in any sum, and the product of eight such factors is still a normal number.
const DecayLimit = 80

// Decay sets left to exp(-beta*tau) and area to its integral, (1-left)/beta.
func Decay(left, area, tau []float64, beta float64) {
	if vectored(left, area, tau) {
		decayVector(left, area, tau, beta, 1/beta)
		return
	}
	for i := range left {
		remains, gone := DecayOne(beta * tau[i])
		left[i], area[i] = remains, gone/beta
	}
}

// DecayOne returns exp(-z) and 1-exp(-z), each to full precision.
func DecayOne(z float64) (left, gone float64) {
	if z < 0.25 {
		gone = -math.Expm1(-z)
		return 1 - gone, gone
	}
	left = math.Exp(-min(z, DecayLimit))
	return left, 1 - left
}

// Excite follows an excitation that rises by jump at the start of each gap tau
// and then decays; left and area come from [Decay]. It sets a[0] to the
// excitation at the end of each gap and b[0] to its integral over the gap.
// a[k] and b[k] are their k-th derivatives in log(beta). state is a at the end
// of the gap before, and is updated.
func Excite(a, b *[3][]float64, left, area, tau, jump []float64, beta float64, state *[3]float64) {
	if vectored(a[0], a[1], a[2], b[0], b[1], b[2], left, area, tau, jump) {
		exciteVector(a[0], a[1], a[2], b[0], b[1], b[2], left, area, tau, jump, beta, 1/beta, state)
		return
	}
	s0, s1, s2 := state[0], state[1], state[2]
	for i, e := range left {
		z := min(beta*tau[i], DecayLimit)
		edge := z * e / beta
		q0 := area[i]
		q1 := edge - q0
		q2 := -z*edge - q1

		s0 += jump[i]
		b[0][i], b[1][i], b[2][i] = s0*q0, s1*q0+s0*q1, s2*q0+2*s1*q1+s0*q2
		s0, s1, s2 = e*s0, e*(s1-z*s0), e*(s2-2*z*s1+(z*z-z)*s0)
		a[0][i], a[1][i], a[2][i] = s0, s1, s2
	}
	*state = [3]float64{s0, s1, s2}
}

// ExciteValue is [Excite] without the derivatives.
func ExciteValue(a, b, left, area, jump []float64, state *[3]float64) {
	if vectored(a, b, left, area, jump) {
		exciteValueVector(a, b, left, area, jump, state)
		return
	}
	s := state[0]
	for i, e := range left {
		s += jump[i]
		a[i], b[i] = s*e, s*area[i]
		s *= e
	}
	state[0] = s
}

// Follow sets end to the excitation at the end of each gap, when it rises by 1 at
// the start of each. before is what it was just before the first rise. The
// assembly is good to nine digits, which is enough to compare rates of decay.
func Follow(end, tau []float64, beta, before float64) {
	if vectored(end, tau) {
		followVector(end, tau, beta, before)
		return
	}
	for i, tau := range tau {
		before = (before + 1) * math.Exp(-min(beta*tau, DecayLimit))
		end[i] = before
	}
}

// FollowMean is [Follow], and also sets the excitation's mean over each gap. overTau is 1/tau.
func FollowMean(end, mean, tau, overTau []float64, beta, before float64) {
	if vectored(end, mean, tau, overTau) {
		followMeanVector(end, mean, tau, overTau, beta, 1/beta, before)
		return
	}
	for i, tau := range tau {
		left, gone := DecayOne(beta * tau)
		end[i], mean[i] = (before+1)*left, (before+1)*gone*overTau[i]/beta
		before = end[i]
	}
}

// Invert solves x + u*(1-exp(-x)) = d for u, d >= 0, and sets rest to u*exp(-x).
func Invert(x, rest, u, d []float64) {
	if vectored(x, rest, u, d) {
		invertVector(x, rest, u, d)
		return
	}
	for i := range x {
		x[i], rest[i] = InvertOne(u[i], d[i])
	}
}

// InvertOne is [Invert] for one pair. The logarithm w of rest solves
// w + exp(w) = v, which gives a start within 0.4 of x. Three of Halley's steps
// take that to full precision.
func InvertOne(u, d float64) (x, rest float64) {
	x = d / (1 + u)
	if x > 0.4 {
		logU := math.Log(max(u, 1e-300))
		if v := logU + u - d; v > 1 {
			x = logU - math.Log(v)
		} else {
			x = logU - min(v, 0.6*(v-1))
		}
	}
	for range 3 {
		left, gone := DecayOne(x)
		rest = u * left
		f, slope := x-d+u*gone, 1+rest
		step := f * slope / (slope*slope + f*rest/2)
		x, rest = x-step, rest*(1+min(step, 1))
		if math.Abs(step) < 1e-8*min(x, 1) {
			break
		}
	}
	return x, rest
}
