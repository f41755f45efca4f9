// Package special holds the special functions that gonum lacks, or has too slowly
// or without their far tails.
package special

import "math"

// LogSqrt2Pi is the logarithm of the normal density's divisor.
const LogSqrt2Pi = 0.918938533204672741780329736406

// LogGamma returns the logarithm of the gamma function at x > 0.
func LogGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// Polygammas returns the first two derivatives of LogGamma at x > 0. It is
// called for every pass, where mathext's general routines would take longer than
// a small group's events do.
func Polygammas(x float64) (digamma, trigamma float64) {
	for ; x < 12; x++ {
		r := 1 / x
		digamma, trigamma = digamma-r, trigamma+r*r
	}
	r := 1 / x
	s := r * r
	digamma += math.Log(x) - r/2 - s*(1./12-s*(1./120-s*(1./252-s*(1./240-s/132))))
	trigamma += r + s/2 + r*s*(1./6-s*(1./30-s*(1./42-s*(1./30-s*5/66))))
	return digamma, trigamma
}

// NormalCDF returns the chance that a standard normal is at most z.
func NormalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// NormalLogSurvival returns the logarithm of the chance that a standard normal exceeds z.
func NormalLogSurvival(z float64) float64 {
	switch {
	case z < -1:
		return math.Log1p(-NormalCDF(z))
	case z > 35:
		s := 1 / (z * z)
		return -z*z/2 - LogSqrt2Pi - math.Log(z) + math.Log1p(-s*(1-3*s*(1-5*s*(1-7*s))))
	}
	return math.Log(NormalCDF(-z))
}

// Indicator returns 1 for true and 0 for false.
func Indicator(b bool) float64 {
	if b {
		return 1
	}
	return 0
}

// Count is [Indicator] as an integer, which takes no branch.
func Count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// GoldenStep is 2^64 over the golden ratio. Its multiples fill the circle most evenly.
const GoldenStep = 0x9e3779b97f4a7c15

// GoldenPlace returns the i-th of those multiples, from 0, as a share of the circle.
func GoldenPlace(i int) float64 { return float64((uint64(i+1)*GoldenStep)>>11) * 0x1p-53 }
