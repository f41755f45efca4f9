package model

import (
	"math"

	"gonum.org/v1/gonum/mathext"
)

const logSqrt2Pi = 0.918938533204672741780329736406

func logGamma(x float64) float64 {
	value, _ := math.Lgamma(x)
	return value
}

// polygammas returns the first two derivatives of logGamma at x > 0. It is
// called for every pass, where mathext's general routines would take longer than
// a small group's events do.
func polygammas(x float64) (digamma, trigamma float64) {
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

// logUpperGamma returns the logarithm of the regularised upper incomplete gamma function.
func logUpperGamma(k, z float64) float64 {
	switch {
	case math.IsNaN(z) || math.IsInf(z, 1):
		return -z
	case z <= 0:
		return 0
	case fractionReaches(k, z): // unlike the library's function, it does not underflow in the far tail
		d, _, _ := gammaFraction(k, z/k)
		return k*math.Log(z) - z - logGamma(k) - math.Log(d)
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

func normalCDF(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// logNormalTail returns the logarithm of the chance that a standard normal exceeds z.
func logNormalTail(z float64) float64 {
	switch {
	case z < -1:
		return math.Log1p(-normalCDF(z))
	case z > 35:
		s := 1 / (z * z)
		return -z*z/2 - logSqrt2Pi - math.Log(z) + math.Log1p(-s*(1-3*s*(1-5*s*(1-7*s))))
	}
	return math.Log(normalCDF(-z))
}

// root returns where f, whose signs at lo and hi differ, is zero. It takes
// false positions, with the Illinois rule against one end's standing still.
func root(f func(float64) float64, lo, hi float64) float64 {
	a, b, fa, fb := lo, hi, f(lo), f(hi)
	for step := 0; step < 200 && fb != 0 && math.Abs(b-a) > 1e-15*(1+math.Abs(b)); step++ {
		x := b - fb*(b-a)/(fb-fa)
		if !finite(fa) || !finite(fb) || step > 40 {
			x = (a + b) / 2
		} else if x == b {
			break
		}
		fx := f(x)
		if (fx > 0) != (fb > 0) {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		b, fb = x, fx
	}
	return b
}
