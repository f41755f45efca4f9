package model

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// Weibull is the Weibull law, scaled to mean 1.
type Weibull struct{ Shape float64 }

var weibullFamily = simpleFamily(family{name: "weibull", nestsExp: true},
	func(p []float64) Law { return Weibull{p[0]} },
	positive("shape", 0.06, 1, 200))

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
	return math.Pow(cumulativeHazard(p), 1/w.Shape) / w.rate()
}

func (w Weibull) validate() error { return within("shape", w.Shape, 0.05, 1e3) }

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

func (w Weibull) scorer() scorer {
	k := w.Shape
	g0 := logGamma(1 + 1/k)
	digamma, trigamma := polygammas(1 + 1/k)
	return &weibullScorer{k, g0, g0 - digamma/k, trigamma / (k * k * k)}
}

func (s *weibullScorer) density(sh *sheet, x, w []float64) terms {
	t := termColumns(sh)
	vec.WeibullTerms(&t, x, s.k, s.g0, s.g1, s.g2)
	return oneParameterDensity(sh, &t, w)
}

func (s *weibullScorer) tail(sh *sheet, x, w []float64, _ terms) terms {
	u, _, _ := sh.log(x)
	t, slope := sh.affine(s.k, u, s.k*s.g0), sh.affine(1, u, s.g1)
	for i := range t {
		t[i] = min(t[i], vec.WeibullLimit)
	}
	value := sh.affine(-1, sh.exp(t), 0)
	return oneParameterTail(sh, value, sh.mul(value, slope), sh.mul(value, sh.affine(1, sh.mul(slope, slope), s.g2)), w)
}
