// The gamma law.

package model

import (
	"math"
	"math/rand/v2"
	"sync"

	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Gamma is the gamma law whose rate equals its shape. Below a shape of 1 events
// cluster more than in a Hawkes process, and above it they are more regular.
type Gamma struct{ Shape float64 }

var gammaFamily = simpleFamily(law.Family{Name: "gamma", NestsMemoryless: true, Concentrate: concentrateGamma},
	func(p []float64) Law { return Gamma{p[0]} },
	coord.Positive("shape", 0.01, 1, 1e4))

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
	return k*math.Log(k) - special.LogGamma(k) + xLogY(k-1, x) - k*x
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
func (g Gamma) Quantile(p float64) float64 { return law.InverseHazard(g, law.CumulativeHazard(p)) }

func (g Gamma) validate() error { return verify.Within("shape", g.Shape, 1e-3, 1e6) }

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

// concentrateGamma solves log(k) - digamma(k) = -meanLog. Minka's formula for k
// is within 1.5%, and one of Newton's steps takes that to a few parts in 10,000.
// The value is then good to 1e-7.
func concentrateGamma(meanLog float64, theta []float64) (value, slope, curve float64) {
	s := -meanLog
	if !(s > 0) {
		return math.NaN(), 0, 0
	}
	k := (3 - s + math.Sqrt((s-3)*(s-3)+24*s)) / (12 * s)
	logK := math.Log(k)
	digamma, trigamma := special.Polygammas(k)
	score, information := logK-digamma-s, trigamma-1/k
	step := score / (information * k) // in log(k)
	theta[0] = logK + step
	// The information goes about as 1/k², which gives the terms of higher order.
	gain, factor := k*score*step*(1./2+step/3), 1/(1-step)
	return k*logK - special.LogGamma(k) - (k-1)*s - k + gain, k*factor - 1, factor * factor / information
}

// gammaScorer holds c0 = k*log(k) - logGamma(k) and its derivatives in k.
type gammaScorer struct {
	k, c0, c1, c2 float64
	once          sync.Once
	series        *[3]vec.Coefficients
}

func (g Gamma) scorer() law.Scorer {
	k, logK := g.Shape, math.Log(g.Shape)
	digamma, trigamma := special.Polygammas(k)
	return &gammaScorer{k: k, c0: k*logK - special.LogGamma(k), c1: logK + 1 - digamma, c2: 1/k - trigamma}
}

func (g *gammaScorer) Density(ws *column.Workspace, x, w []float64) law.Terms {
	t := vec.Terms{Value: ws.Column(), DX: ws.Column(), DXX: ws.Column(), DP: ws.Column(), DPX: ws.Column()}
	vec.GammaTerms(&t, x, g.k, g.c0, g.c1)
	dpp := ws.Sums(1)
	dpp[0] = g.c2 * vec.Dot(w, ws.Ones())
	return law.Terms{Value: t.Value, DX: t.DX, DXX: t.DXX, DP: ws.ListOf(t.DP), DPX: ws.ListOf(t.DPX), DPP: dpp}
}

func (g *gammaScorer) Linear() law.Linear {
	return law.Linear{
		Constant: law.Coefficient{Value: g.c0, DP: g.c1, DPP: g.c2},
		LogX:     law.Coefficient{Value: g.k - 1, DP: 1},
		X:        law.Coefficient{Value: -g.k, DP: -1},
	}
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

func (g *gammaScorer) Tail(ws *column.Workspace, x, w []float64, f law.Terms) law.Terms {
	g.once.Do(g.prepareSeries)
	var sum [3][]float64
	for i := range sum {
		sum[i] = ws.Column()
		vec.Polynomial(sum[i], x, &g.series[i])
	}
	front, score := ws.Mul(x, ws.Exp(f.Value)), f.DP[0]
	value, inverse, _ := ws.Log(ws.Affine(-1, ws.Mul(front, sum[0]), 1))
	ratio := ws.Affine(-1, ws.Mul(front, inverse), 0)
	first := ws.Blend(score, sum[0], sum[1], ws.Ones())
	second := ws.Blend(score, ws.Combine(1, first, 1, sum[1]), ws.Combine(g.c2, sum[0], 1, sum[2]), ws.Ones())
	dp := ws.Mul(ratio, first)
	dpp := ws.Blend(ratio, second, ws.Affine(-1, dp, 0), dp)
	for i, x := range x {
		switch {
		case g.seriesReaches(x):
		case w[i] > 0:
			value[i], dp[i], dpp[i] = g.farTail(x, f.Value[i], score[i])
		default:
			value[i], dp[i], dpp[i] = f.Value[i], 0, 0
		}
	}
	return law.OneParameterTail(ws, value, dp, dpp, w)
}

// farTail returns log(S) and its derivatives in the shape, given log(f) and its first.
func (g *gammaScorer) farTail(x, logF, score float64) (value, dp, dpp float64) {
	if z := g.k * x; fractionReaches(g.k, z) {
		d, d1, d2 := gammaFraction(g.k, x)
		return logF + math.Log(x/d), score - d1/d, g.c2 - d2/d + d1*d1/(d*d)
	}
	h := 1e-4 * g.k
	value, below, above := Gamma{g.k}.LogSurvival(x), Gamma{g.k - h}.LogSurvival(x), Gamma{g.k + h}.LogSurvival(x)
	return value, (above - below) / (2 * h), (above - 2*value + below) / (h * h)
}
