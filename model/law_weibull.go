// The Weibull law.

package model

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Weibull is the Weibull law, scaled to mean 1.
type Weibull struct{ Shape float64 }

var weibullFamily = simpleFamily(law.Family{Name: "weibull", NestsMemoryless: true},
	func(p []float64) Law { return Weibull{p[0]} },
	coord.Positive("shape", 0.06, 1, 200))

// Name returns "weibull".
func (Weibull) Name() string { return "weibull" }

// Params returns the shape.
func (w Weibull) Params() []Param { return []Param{{"shape", w.Shape}} }

// rate is one over the scale.
func (w Weibull) rate() float64 { return math.Gamma(1 + 1/w.Shape) }

// PDF returns the density at x.
func (w Weibull) PDF(x float64) float64 { return math.Exp(w.LogPDF(x)) }

// LogPDF returns the logarithm of the density at x.
func (w Weibull) LogPDF(x float64) float64 {
	k, rate := w.Shape, w.rate()
	if offSupport(x) {
		return math.Inf(-1)
	}
	return math.Log(k) + k*math.Log(rate) + xLogY(k-1, x) - math.Pow(rate*x, k)
}

// CDF returns the chance of a residual of at most x.
func (w Weibull) CDF(x float64) float64 { return -math.Expm1(w.LogSurvival(x)) }

// LogSurvival returns log(1 - CDF(x)).
func (w Weibull) LogSurvival(x float64) float64 { return -math.Pow(w.rate()*max(x, 0), w.Shape) }

// Quantile is the inverse of CDF.
func (w Weibull) Quantile(p float64) float64 {
	return math.Pow(law.CumulativeHazard(p), 1/w.Shape) / w.rate()
}

func (w Weibull) validate() error { return verify.Within("shape", w.Shape, 0.05, 1e3) }

func (w Weibull) draw(r *rand.Rand, dst []float64) {
	Exp{}.draw(r, dst)
	vec.Log(dst, dst)
	logRate := math.Log(w.rate())
	for i, u := range dst {
		dst[i] = u/w.Shape - logRate
	}
	vec.Exp(dst, dst)
}

// weibullScorer describes the logarithm of the cumulative hazard,
// t = k*(log(x) + g0), whose derivatives in k are log(x) + g1 and g2.
type weibullScorer struct{ k, g0, g1, g2 float64 }

func (w Weibull) scorer() law.Scorer {
	k := w.Shape
	g0 := special.LogGamma(1 + 1/k)
	digamma, trigamma := special.Polygammas(1 + 1/k)
	return &weibullScorer{k, g0, g0 - digamma/k, trigamma / (k * k * k)}
}

func (s *weibullScorer) Density(ws *column.Workspace, x, w []float64) law.Terms {
	t := law.TermColumns(ws)
	vec.WeibullTerms(&t, x, s.k, s.g0, s.g1, s.g2)
	return law.OneParameterDensity(ws, &t, w)
}

func (s *weibullScorer) Tail(ws *column.Workspace, x, w []float64, _ law.Terms) law.Terms {
	u, _, _ := ws.Log(x)
	t, slope := ws.Affine(s.k, u, s.k*s.g0), ws.Affine(1, u, s.g1)
	for i := range t {
		t[i] = min(t[i], vec.WeibullLimit)
	}
	value := ws.Affine(-1, ws.Exp(t), 0)
	return law.OneParameterTail(ws, value, ws.Mul(value, slope), ws.Mul(value, ws.Affine(1, ws.Mul(slope, slope), s.g2)), w)
}
