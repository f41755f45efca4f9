// The gamma law's survival function, far into its tail.

package model

import (
	"math"

	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/special"
)

// logUpperGamma returns the logarithm of the regularised upper incomplete gamma function.
func logUpperGamma(k, z float64) float64 {
	switch {
	case math.IsNaN(z) || math.IsInf(z, 1):
		return -z
	case z <= 0:
		return 0
	case fractionReaches(k, z): // unlike the library's function, it does not underflow in the far tail
		d, _, _ := gammaFraction(k, z/k)
		return k*math.Log(z) - z - special.LogGamma(k) - math.Log(d)
	}
	if p := mathext.GammaIncReg(k, z); p < 0.9 {
		return math.Log1p(-p)
	}
	return math.Log(mathext.GammaIncRegComp(k, z))
}

func fractionReaches(k, z float64) bool { return z > max(k+2*math.Sqrt(k), 4) }

// gammaFraction returns x*f(x)/S(x) for the gamma law of shape k, by Legendre's
// continued fraction, and its first two derivatives in k.
func gammaFraction(k, x float64) (d, d1, d2 float64) {
	z := k * x
	n := math.Floor(6 + 110/z + min(4*math.Sqrt(k), 100))
	d, d1 = z-k+2*n+1, x-1
	for ; n > 0; n-- {
		r := 1 / d
		q := n * (n - k) * r
		q1 := (-n - q*d1) * r
		d, d1, d2 = z-k+2*n-1-q, x-1-q1, (2*q1*d1+q*d2)*r
	}
	return d, d1, d2
}
