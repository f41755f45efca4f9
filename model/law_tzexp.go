// The trapezoid-exponential law.

package model

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// TZExp is the paper's trapezoid-exponential law. Its density runs straight
// from c at 0 to p*Ell at A, and from there decays at the rate Ell. The mean of
// 1 settles p and c, and the pair is a law only while p > 0 and c >= 0.
type TZExp struct{ A, Ell float64 }

var tzExpFamily = simpleFamily(law.Family{
	Name:    "tzexp",
	Limit:   func(theta []float64) float64 { return TZExp{math.Exp(theta[0]), math.Exp(theta[1])}.excess() },
	OnLimit: "the tzexp density is zero at the origin, which is as regular as that law can be: try dist 'gamma' or 'lognormal'",
	Pilot:   &gammaFamily,
	Guesses: tzExpGuesses,
	Kinked:  true,
	OnKink:  "try dist 'gamma' or 'mixture'",
}, func(p []float64) Law { return TZExp{p[0], p[1]} },
	coord.Positive("a", 1e-6, 0.3, 2.99), coord.Positive("ell", 1e-3, 1, 1e3))

// tzExpGuesses tries a range of corners, with a density that falls towards them and one that rises.
func tzExpGuesses([]float64, int) []law.Guess {
	var guesses []law.Guess
	for _, pair := range [][2]float64{
		{0.004, 0.8}, {0.03, 0.7}, {0.15, 0.5}, {0.6, 0.5}, {1.5, 0.3},
		{0.05, 1.02}, {0.25, 1.1}, {1, 1.5},
	} {
		guesses = append(guesses, law.Guess{Theta: []float64{math.Log(pair[0]), math.Log(pair[1])}, Scale: 1})
	}
	return guesses
}

// Name returns "tzexp".
func (TZExp) Name() string { return "tzexp" }

// Params returns a and ell.
func (t TZExp) Params() []Param { return []Param{{"a", t.A}, {"ell", t.Ell}} }

// p is the chance of a residual beyond A.
func (t TZExp) p() float64 {
	s := t.A * t.Ell
	return (6*t.Ell - 2*s) / (s*s + 4*s + 6)
}

// excess is -a*c, which is positive where the density would start below zero.
func (t TZExp) excess() float64 { return t.p()*(2+t.A*t.Ell) - 2 }

// line returns the intercept and slope of the density below A.
func (t TZExp) line() (c, slope float64) {
	c = max(-t.excess()/t.A, 0)
	return c, (t.p()*t.Ell - c) / t.A
}

// PDF returns the density at x.
func (t TZExp) PDF(x float64) float64 { return math.Exp(t.LogPDF(x)) }

// LogPDF returns the logarithm of the density at x.
func (t TZExp) LogPDF(x float64) float64 {
	switch c, slope := t.line(); {
	case x < 0:
		return math.Inf(-1)
	case x < t.A:
		return math.Log(c + slope*x)
	}
	return math.Log(t.p()*t.Ell) - t.Ell*(x-t.A)
}

// CDF returns the chance of a residual of at most x.
func (t TZExp) CDF(x float64) float64 { return math.Abs(math.Expm1(t.LogSurvival(x))) }

// LogSurvival returns log(1 - CDF(x)).
func (t TZExp) LogSurvival(x float64) float64 {
	if x = max(x, 0); x < t.A {
		c, slope := t.line()
		return math.Log1p(-x * (c + slope*x/2))
	}
	return math.Log(t.p()) - t.Ell*(x-t.A)
}

// Quantile is the inverse of CDF.
func (t TZExp) Quantile(p float64) float64 {
	if p > 0 && p < 1-t.p() {
		c, slope := t.line()
		return 2 * p / (c + math.Sqrt(c*c+2*slope*p))
	}
	if p == 0 {
		return 0
	}
	return t.A + (law.CumulativeHazard(p)+math.Log(t.p()))/t.Ell
}

func (t TZExp) validate() error {
	if err := cmp.Or(verify.Within("a", t.A, 1e-9, 3), verify.Within("ell", t.Ell, 1e-6, 1e6)); err != nil {
		return err
	}
	if !(t.p() > 0) {
		return fmt.Errorf("tzexp with a = %v is not a density, since p = %.3g is not positive: a must be under 3", t.A, t.p())
	}
	if t.excess() > 1e-12 {
		return fmt.Errorf("tzexp with a = %v and ell = %v is not a density, since it starts below zero at c = %.3g: lower ell", t.A, t.Ell, -t.excess()/t.A)
	}
	return nil
}

func (t TZExp) draw(r *rand.Rand, dst []float64) {
	for i := range dst {
		dst[i] = t.Quantile(r.Float64())
	}
}
