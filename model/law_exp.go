package model

import (
	"math"
	"math/rand/v2"
)

// Exp is the unit exponential law, under which the model is the Hawkes process.
type Exp struct{}

var expFamily = simpleFamily(family{name: "exp"}, func([]float64) Law { return Exp{} })

// Name returns "exp".
func (Exp) Name() string { return "exp" }

// Params returns no parameters.
func (Exp) Params() []Param { return nil }

// PDF returns the density at x.
func (e Exp) PDF(x float64) float64 { return math.Exp(e.LogPDF(x)) }

// LogPDF returns the logarithm of the density at x.
func (Exp) LogPDF(x float64) float64 {
	if offSupport(x) {
		return math.Inf(-1)
	}
	return -x
}

// CDF returns the chance of a residual of at most x.
func (e Exp) CDF(x float64) float64 { return -math.Expm1(e.LogSurvival(x)) }

// LogSurvival returns log(1 - CDF(x)).
func (Exp) LogSurvival(x float64) float64 { return -max(x, 0) }

// Quantile is the inverse of CDF.
func (Exp) Quantile(p float64) float64 { return cumulativeHazard(p) }

func (Exp) validate() error { return nil }

func (Exp) draw(r *rand.Rand, dst []float64) {
	for i := range dst {
		dst[i] = r.ExpFloat64()
	}
}

func (e Exp) scorer() scorer { return e }

func (Exp) density(sh *sheet, x, _ []float64) terms {
	return terms{value: sh.affine(-1, x, 0), dx: minusOnes[:len(x)]}
}

func (Exp) tail(_ *sheet, _, _ []float64, f terms) terms { return f }

func isExp(law Law) bool {
	_, ok := orExp(law).(Exp)
	return ok
}
