// Package gof tests whether numbers are independent and unit exponential. Each
// test returns its statistic and its p-value.
package gof

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hxsql/hxsql/model/internal/ks"
)

func cdf(x float64) float64 { return -math.Expm1(-x) }

// KolmogorovSmirnov uses Kolmogorov's law, with Stephens's correction for the size.
func KolmogorovSmirnov(x []float64) (statistic, p float64) {
	statistic = ks.Distance(x, ks.Pointwise(cdf), 1)
	root := math.Sqrt(float64(len(x)))
	z := statistic * (root + 0.12 + 0.11/root)
	if z < 0.2 {
		return statistic, 1
	}
	for k, sign := 1.0, 2.0; k <= 40; k, sign = k+1, -sign {
		p += sign * math.Exp(-2*k*k*z*z)
	}
	return statistic, min(p, 1)
}

// AndersonDarling uses the statistic's limiting law, which is near even for 10 numbers.
func AndersonDarling(x []float64) (statistic, p float64) {
	n := float64(len(x))
	for i, v := range slices.Sorted(slices.Values(x)) {
		rank := 2*float64(i) + 1
		statistic -= (rank*math.Log(max(cdf(v), 1e-300))-(2*n-rank)*v)/n + 1
	}
	return statistic, andersonDarlingTail(statistic)
}

// andersonDarlingTail is Smirnov's formula for the tail of a weighted sum of
// squared normals. Here the weights are 1/(j(j+1)), and the product of
// (1 - u*weight) is -cos(pi*sqrt(1+4u)/2)/(pi*u).
func andersonDarlingTail(z float64) (p float64) {
	if z < 0.05 {
		return 1
	}
	const nodes = 200
	for j, sign := 1.0, 1.0; j < 60; j, sign = j+2, -sign {
		lo, hi := j*(j+1), (j+1)*(j+2)
		for i := range nodes { // the cosine's substitution takes the singularities out of both ends
			sin, cos := math.Sincos(math.Pi * (float64(i) + 0.5) / nodes)
			u := (lo+hi)/2 - cos*(hi-lo)/2
			product := math.Abs(math.Cos(math.Pi*math.Sqrt(1+4*u)/2)) / (math.Pi * u)
			p += sign * math.Exp(-z*u/2) / (u * math.Sqrt(product)) * sin * (hi - lo) / (2 * nodes)
		}
	}
	return min(max(p, 0), 1)
}

// LjungBox tests up to 20 lags, and fewer in a short series.
func LjungBox(x []float64) (statistic, p float64) {
	n, lags := float64(len(x)), min(20, max(len(x)/5, 1))
	centred := slices.Clone(x)
	floats.AddConst(-stat.Mean(x, nil), centred)
	total := floats.Dot(centred, centred)
	for lag := 1; lag <= lags; lag++ {
		r := floats.Dot(centred[lag:], centred[:len(x)-lag]) / total
		statistic += n * (n + 2) * r * r / (n - float64(lag))
	}
	return statistic, ChiSquareTail(statistic, lags)
}

// Dispersion is sqrt(n/8) times the variance less 1, which is about standard
// normal. Both too much and too little count against the model.
func Dispersion(x []float64) (statistic, p float64) {
	statistic = math.Sqrt(float64(len(x))/8) * (stat.Variance(x, nil) - 1)
	return statistic, math.Erfc(math.Abs(statistic) / math.Sqrt2)
}

// ChiSquareTail returns the chance that a chi-square number exceeds x.
func ChiSquareTail(x float64, degrees int) float64 {
	switch {
	case math.IsNaN(x):
		return x
	case x > 1e6:
		return 0
	}
	return distuv.ChiSquared{K: float64(degrees)}.Survival(max(x, 0))
}

// Vuong returns the one-sided p-value that the mean of the gains in
// log-likelihood, event by event, is not above zero.
func Vuong(gains []float64) float64 {
	mean, deviation := stat.MeanStdDev(gains, nil)
	if deviation == 0 && mean <= 0 {
		return 1
	}
	return math.Erfc(mean*math.Sqrt(float64(len(gains)))/deviation/math.Sqrt2) / 2
}
