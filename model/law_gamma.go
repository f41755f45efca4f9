package model

import (
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// Gamma is the gamma law whose rate equals its shape. Below a shape of 1 events
// cluster more than in a Hawkes process, and above it they are more regular.
type Gamma struct{ Shape float64 }

var gammaFamily = simpleFamily(family{name: "gamma", nestsExp: true},
	func(p []float64) Law { return Gamma{p[0]} },
	positive("shape", 0.01, 1, 1e4))

// Name returns "gamma".
func (Gamma) Name() string { return "gamma" }

// Params returns the shape.
func (g Gamma) Params() []Param { return []Param{{"shape", g.Shape}} }

// PDF returns the density at x.
func (g Gamma) PDF(x float64) float64 { return math.Exp(g.LogPDF(x)) }

// LogPDF returns the logarithm of the density at x.
func (g Gamma) LogPDF(x float64) float64 {
	if offSupport(x) {
		return math.Inf(-1)
	}
	k := g.Shape
	return k*math.Log(k) - logGamma(k) + xLogY(k-1, x) - k*x
}

// CDF returns the chance of a residual of at most x.
func (g Gamma) CDF(x float64) float64 {
	if z := g.Shape * x; z > 0 && z < g.Shape+3 {
		return mathext.GammaIncReg(g.Shape, z)
	}
	return math.Abs(math.Expm1(g.LogSurvival(x)))
}

// LogSurvival returns log(1 - CDF(x)).
func (g Gamma) LogSurvival(x float64) float64 {
	if !(g.Shape > 0) {
		return math.NaN()
	}
	return logUpperGamma(g.Shape, g.Shape*x)
}

// Quantile is the inverse of CDF.
func (g Gamma) Quantile(p float64) float64 { return solveHazard(g, cumulativeHazard(p)) }

func (g Gamma) validate() error { return within("shape", g.Shape, 1e-3, 1e6) }

// draw is the method of Marsaglia and Tsang. A shape k under 1 is drawn as
// k+1, times a uniform number to the power 1/k.
func (g Gamma) draw(r *rand.Rand, dst []float64) {
	d := g.Shape - 1./3
	if g.Shape < 1 {
		d++
		for i := range dst {
			dst[i] = -r.ExpFloat64() / g.Shape
		}
		vec.Exp(dst, dst)
	} else {
		for i := range dst {
			dst[i] = 1
		}
	}
	c, scale := 1/math.Sqrt(9*d), d/g.Shape
	squeeze := 1 / (50 * d) // where t > 0.4, the chance of refusal is under squeeze*z^4
	for i := 0; i < len(dst); {
		z, u := r.NormFloat64(), r.Float64()
		t := 1 + c*z
		v, zz := t*t*t, z*z
		if t > 0.4 && u < 1-squeeze*zz*zz || t > 0 && math.Log(u) < zz/2+d*(1-v+math.Log(v)) {
			dst[i] *= scale * v
			i++
		}
	}
}

// gammaScorer holds c0 = k*log(k) - logGamma(k) and its derivatives in k.
type gammaScorer struct {
	k, c0, c1, c2 float64
	once          sync.Once
	series        *[3]vec.Coefficients
}

func (g Gamma) scorer() scorer {
	k, logK := g.Shape, math.Log(g.Shape)
	digamma, trigamma := polygammas(k)
	return &gammaScorer{k: k, c0: k*logK - logGamma(k), c1: logK + 1 - digamma, c2: 1/k - trigamma}
}

func (g *gammaScorer) density(sh *sheet, x, w []float64) terms {
	t := vec.Terms{Value: sh.column(), DX: sh.column(), DXX: sh.column(), DP: sh.column(), DPX: sh.column()}
	vec.GammaTerms(&t, x, g.k, g.c0, g.c1)
	dpp := sh.sums(1)
	dpp[0] = g.c2 * vec.Dot(w, sh.ones())
	return terms{t.Value, t.DX, t.DXX, sh.listOf(t.DP), sh.listOf(t.DPX), dpp}
}

// prepareSeries expands the distribution function as F(x) = x*f(x) * the sum
// over n of x^n * k^n/(k(k+1)...(k+n)), with the sum's two derivatives in k.
func (g *gammaScorer) prepareSeries() {
	g.series = new([3]vec.Coefficients)
	k := g.k
	term, slope, curve := 1/k, -1/k, 1/(k*k) // the last two are derivatives of its logarithm
	for n := range g.series[0] {
		g.series[0][n], g.series[1][n], g.series[2][n] = term, term*slope, term*(curve+slope*slope)
		r := 1 / (k + float64(n+1))
		term, slope, curve = term*k*r, slope+1/k-r, curve-1/(k*k)+r*r
	}
}

// seriesReaches reports whether the series' last term is negligible at x.
func (g *gammaScorer) seriesReaches(x float64) bool { return g.k*x < 4.5+g.k/3 }

func (g *gammaScorer) tail(sh *sheet, x, w []float64) terms {
	g.once.Do(g.prepareSeries)
	f := g.density(sh, x, w)
	front := sh.mul(x, sh.exp(f.value))
	survival, dp, dpp := sh.column(), sh.column(), sh.column()
	vec.Polynomial(survival, x, &g.series[0])
	vec.Polynomial(dp, x, &g.series[1])
	vec.Polynomial(dpp, x, &g.series[2])
	for i, score := range f.dp[0] {
		s0, s1, s2 := survival[i], dp[i], dpp[i]
		survival[i] = 1 - front[i]*s0
		ratio := -front[i] / survival[i]
		dp[i] = ratio * (score*s0 + s1)
		dpp[i] = ratio*((score*score+g.c2)*s0+2*score*s1+s2) - dp[i]*dp[i]
	}
	value := sh.column()
	vec.Log(value, survival)
	for i, x := range x {
		if !g.seriesReaches(x) {
			value[i], dp[i], dpp[i] = g.farTail(x, w[i] > 0)
		}
	}
	return oneParameterTail(sh, value, dp, dpp, w)
}

// farTail differentiates log(S) in the shape by central differences.
func (g *gammaScorer) farTail(x float64, needed bool) (value, dp, dpp float64) {
	value = Gamma{g.k}.LogSurvival(x)
	if !needed {
		return value, 0, 0
	}
	h := 1e-4 * g.k
	below, above := Gamma{g.k - h}.LogSurvival(x), Gamma{g.k + h}.LogSurvival(x)
	return value, (above - below) / (2 * h), (above - 2*value + below) / (h * h)
}
