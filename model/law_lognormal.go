// The log-normal law.

package model

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// LogNormal is the law whose logarithm is normal, with deviation Sigma and mean -Sigma²/2.
type LogNormal struct{ Sigma float64 }

var logNormalFamily = simpleFamily(law.Family{Name: "lognormal"},
	func(p []float64) Law { return LogNormal{p[0]} },
	coord.Positive("sigma", 0.01, 1.3, 8))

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
	return -z*z/2 - math.Log(l.Sigma) - math.Log(x) - special.LogSqrt2Pi
}

// CDF returns the chance of a residual of at most x.
func (l LogNormal) CDF(x float64) float64 { return special.NormalCDF(l.standard(x)) }

// LogSurvival returns log(1 - CDF(x)).
func (l LogNormal) LogSurvival(x float64) float64 { return special.NormalLogSurvival(l.standard(x)) }

// Quantile is the inverse of CDF.
func (l LogNormal) Quantile(p float64) float64 {
	if !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return math.Exp(l.Sigma * (mathext.NormalQuantile(p) - l.Sigma/2))
}

func (l LogNormal) validate() error { return verify.Within("sigma", l.Sigma, 1e-4, 10) }

func (l LogNormal) draw(r *rand.Rand, dst []float64) {
	for i := range dst {
		dst[i] = l.Sigma * (r.NormFloat64() - l.Sigma/2)
	}
	vec.Exp(dst, dst)
}

func (l LogNormal) scorer() law.Scorer { return logNormalScorer(l) }

type logNormalScorer LogNormal

func (l logNormalScorer) Density(ws *column.Workspace, x, w []float64) law.Terms {
	t := law.TermColumns(ws)
	vec.LogNormalTerms(&t, x, l.Sigma)
	return law.OneParameterDensity(ws, &t, w)
}

func (l logNormalScorer) Tail(ws *column.Workspace, x, w []float64, _ law.Terms) law.Terms {
	u, _, _ := ws.Log(x)
	z := ws.Affine(1/l.Sigma, u, l.Sigma/2)
	value := normalLogSurvivals(ws, z)
	logHazard := ws.Affine(1, ws.Combine(-0.5, ws.Mul(z, z), -1, value), -special.LogSqrt2Pi)
	dp, dpp := ws.Column(), ws.Column()
	for i, h := range ws.Exp(logHazard) {
		z1 := 1 - z[i]/l.Sigma
		z2 := (1 - 2*z1) / l.Sigma
		dp[i], dpp[i] = -h*z1, -h*((h-z[i])*z1*z1+z2)
	}
	return law.OneParameterTail(ws, value, dp, dpp, w)
}
