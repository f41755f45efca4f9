package model

import (
	"math"
	"math/rand/v2"
)

// A Law is the distribution of the residuals. Every law has mean 1.
type Law interface {
	// Name returns the law's name, as [NewLaw] and [Options] take it.
	Name() string
	Params() []Param

	PDF(x float64) float64
	LogPDF(x float64) float64
	CDF(x float64) float64
	// LogSurvival returns log(1 - CDF(x)), and is accurate far into the tail.
	LogSurvival(x float64) float64
	// Quantile returns NaN unless p lies from 0 to 1.
	Quantile(p float64) float64

	validate() error
	// draw fills dst with random residuals.
	draw(r *rand.Rand, dst []float64)
	// scorer prepares for a pass over the events.
	scorer() scorer
}

func orExp(law Law) Law {
	if law == nil {
		return Exp{}
	}
	return law
}

// hazard returns f(x)/S(x).
func hazard(law Law, x float64) float64 { return math.Exp(law.LogPDF(x) - law.LogSurvival(x)) }

// offSupport reports whether x lies where every law's density is zero.
func offSupport(x float64) bool { return x < 0 || math.IsInf(x, 1) }

// xLogY returns x*log(y), and 0 when x is 0.
func xLogY(x, y float64) float64 {
	if x == 0 && !math.IsNaN(y) {
		return 0
	}
	return x * math.Log(y)
}

// cumulativeHazard returns -log(1-p), and NaN unless p is a probability.
func cumulativeHazard(p float64) float64 {
	if p < 0 {
		return math.NaN()
	}
	return -math.Log1p(-p)
}

// solveHazard returns the x at which -log(S(x)) is h, for laws with no formula for it.
func solveHazard(law Law, h float64) float64 {
	if !(h > 0) || math.IsInf(h, 1) {
		return h
	}
	excess := func(u float64) float64 { return math.Log(-law.LogSurvival(math.Exp(u)) / h) }
	lo, hi := -0.5, 0.5
	for excess(lo) > 0 {
		if lo, hi = 2*lo, lo; lo < -1000 {
			return 0
		}
	}
	for excess(hi) < 0 && hi < 1000 {
		lo, hi = hi, 2*hi
	}
	return math.Exp(root(excess, lo, hi))
}
