package model

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// LogNormal is the law whose logarithm is normal, with deviation Sigma and mean -Sigma²/2.
type LogNormal struct{ Sigma float64 }

var logNormalFamily = simpleFamily(family{name: "lognormal"},
	func(p []float64) Law { return LogNormal{p[0]} },
	positive("sigma", 0.01, 1.3, 8))

// Name returns "lognormal".
func (LogNormal) Name() string { return "lognormal" }

// Params returns sigma.
func (l LogNormal) Params() []Param { return []Param{{"sigma", l.Sigma}} }

// standard returns the standard normal number that x stands for.
func (l LogNormal) standard(x float64) float64 { return math.Log(max(x, 0))/l.Sigma + l.Sigma/2 }

// PDF returns the density at x.
func (l LogNormal) PDF(x float64) float64 { return math.Exp(l.LogPDF(x)) }

// LogPDF returns the logarithm of the density at x.
func (l LogNormal) LogPDF(x float64) float64 {
	if x <= 0 {
		return math.Inf(-1)
	}
	z := l.standard(x)
	return -z*z/2 - math.Log(l.Sigma) - math.Log(x) - logSqrt2Pi
}

// CDF returns the chance of a residual of at most x.
func (l LogNormal) CDF(x float64) float64 { return normalCDF(l.standard(x)) }

// LogSurvival returns log(1 - CDF(x)).
func (l LogNormal) LogSurvival(x float64) float64 { return logNormalTail(l.standard(x)) }

// Quantile is the inverse of CDF.
func (l LogNormal) Quantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return math.Exp(l.Sigma * (mathext.NormalQuantile(p) - l.Sigma/2))
}

func (l LogNormal) validate() error { return within("sigma", l.Sigma, 1e-4, 10) }

func (l LogNormal) draw(r *rand.Rand, dst []float64) {
	for i := range dst {
		dst[i] = l.Sigma * (r.NormFloat64() - l.Sigma/2)
	}
	vec.Exp(dst, dst)
}

func (l LogNormal) scorer() scorer { return l }

func (l LogNormal) density(sh *sheet, x, w []float64) terms {
	t := termColumns(sh)
	vec.LogNormalTerms(&t, x, l.Sigma)
	return oneParameterDensity(sh, &t, w)
}

func (l LogNormal) tail(sh *sheet, x, w []float64, _ terms) terms {
	u, _, _ := sh.log(x)
	z, value, logHazard := sh.affine(1/l.Sigma, u, l.Sigma/2), sh.column(), sh.column()
	for i, z := range z {
		value[i] = logNormalTail(z)
		logHazard[i] = -z*z/2 - logSqrt2Pi - value[i]
	}
	dp, dpp := sh.column(), sh.column()
	for i, h := range sh.exp(logHazard) {
		z1 := 1 - z[i]/l.Sigma
		z2 := (1 - 2*z1) / l.Sigma
		dp[i], dpp[i] = -h*z1, -h*((h-z[i])*z1*z1+z2)
	}
	return oneParameterTail(sh, value, dp, dpp, w)
}
