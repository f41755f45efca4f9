// Package law says what the engine knows of the residuals' distribution, and
// turns psi and phi into terms of the likelihood. The laws themselves are in
// package model.
package law

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/special"
)

// A Distribution is one of positive numbers.
type Distribution interface {
	LogPDF(x float64) float64
	CDF(x float64) float64
	// LogSurvival returns log(1 - CDF(x)), and is accurate far into the tail.
	LogSurvival(x float64) float64
	Quantile(p float64) float64
}

// A Law is the distribution of the residuals.
type Law interface {
	Distribution
	// Parameters yields their names and values.
	Parameters() iter.Seq2[string, float64]
	// Validate reports the first parameter that is out of bounds.
	Validate() error
	// Draw fills dst with random residuals.
	Draw(r *rand.Rand, dst []float64)
	// Scorer prepares for a pass over the events. It is nil for a law with no density.
	Scorer() Scorer
	// Atoms returns, in order, the equally likely values of a law with no density.
	Atoms() []float64
	// Memoryless reports whether the hazard is constant, so that psi is the intensity.
	Memoryless() bool
}

// Hazard returns f(x)/S(x).
func Hazard(dist Distribution, x float64) float64 {
	return math.Exp(dist.LogPDF(x) - dist.LogSurvival(x))
}

// CumulativeHazard returns -log(1-p), and NaN unless p is a probability.
func CumulativeHazard(p float64) float64 {
	if p < 0 {
		return math.NaN()
	}
	return -math.Log1p(-p)
}

// InverseHazard returns the x at which -log(S(x)) is h, for laws with no formula for it.
func InverseHazard(dist Distribution, h float64) float64 {
	if !(h > 0) || math.IsInf(h, 1) {
		return h
	}
	excess := func(u float64) float64 { return math.Log(-dist.LogSurvival(math.Exp(u)) / h) }
	lo, hi := -0.5, 0.5
	for excess(lo) > 0 {
		if lo, hi = 2*lo, lo; lo < -1000 {
			return 0
		}
	}
	for excess(hi) < 0 && hi < 1000 {
		lo, hi = hi, 2*hi
	}
	return math.Exp(special.Root(excess, lo, hi))
}

// Beyond returns the residual that is passed with a chance of exp(-h), given that spent has been.
func Beyond(l Law, spent, h float64) float64 {
	const farOut = 12 // for a probability to hold
	if h -= l.LogSurvival(spent); h < farOut || l.Scorer() == nil {
		return l.Quantile(-math.Expm1(-h))
	}
	return InverseHazard(l, h)
}
