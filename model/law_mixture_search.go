// The mixture's coordinates, and the EM algorithm that gives its starts.

package model

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A mixture of n components is searched in coordinates that keep its weights'
// sum and its mean at 1: the log-odds of n-1 weights against the last, the
// log-odds of their shares of the mean, and the logarithms of the n sigmas.
var mixtureFamily = law.Family{
	Name:        "mixture",
	Parse:       parseMixture,
	Coordinates: mixtureCoordinates,
	Build:       buildMixture,
	Jacobian:    mixtureJacobian,
	Canonical:   sortMixture,
	Pilot:       &logNormalFamily,
	Guesses:     mixtureGuesses,
	Unscaled:    &unscaledMixture,
	Spiky:       true,
}

// narrowest is the least sigma of a fitted component, without which one could
// shrink onto a single residual and raise the likelihood without limit.
const narrowest = 0.05

func mixtureCoordinates(n int) []coord.Coordinate {
	coordinates := make([]coord.Coordinate, 3*n-2)
	for k := range n - 1 {
		coordinates[k] = coord.Coordinate{Label: "a component's weight", Range: newton.Range{Lower: -15, Upper: 15, Stride: 2}}
		coordinates[n-1+k] = coord.Coordinate{Label: "a component's mean", Range: newton.Range{Lower: -60, Upper: 60, Stride: 2}}
	}
	for k := range n {
		c := coord.Positive("", narrowest, 1, 8)
		c.Label, c.Stride = "a component's sigma", 1
		coordinates[2*n-2+k] = c
	}
	return coordinates
}

// softmax returns the shares whose log-odds against the last are given.
func softmax(odds []float64) []float64 {
	shares := append(slices.Clone(odds), 0)
	total := floats.LogSumExp(shares)
	for i := range shares {
		shares[i] = math.Exp(shares[i] - total)
	}
	return shares
}

func buildMixture(theta []float64) law.Law {
	n := (len(theta) + 2) / 3
	weights, shares := softmax(theta[:n-1]), softmax(theta[n-1:2*n-2])
	m := Mixture{make([]Component, n)}
	for k := range n {
		m.Components[k] = Component{weights[k], shares[k] / weights[k], math.Exp(theta[2*n-2+k])}
	}
	return toEngine(m)
}

// addLogShare adds sign times the derivatives of log(p[k]) in its log-odds, which start at a coordinate.
func addLogShare(e *coord.Partials, sign float64, p []float64, k, at int) {
	for i := range len(p) - 1 {
		e.Add(at+i, sign*(special.Indicator(i == k)-p[i]))
		for j := range len(p) - 1 {
			e.AddSecond(at+i, at+j, sign*p[i]*(p[j]-special.Indicator(i == j)))
		}
	}
}

func mixtureJacobian(theta []float64, first int) []coord.Partials {
	n := (len(theta) + 2) / 3
	weights, shares := softmax(theta[:n-1]), softmax(theta[n-1:2*n-2])
	out := make([]coord.Partials, 3*n)
	for k := range n {
		logWeight, center, logSigma := &out[3*k], &out[3*k+1], &out[3*k+2]
		at, variance := first+2*n-2+k, math.Exp(2*theta[2*n-2+k])
		addLogShare(logWeight, 1, weights, k, first)
		addLogShare(center, -1, weights, k, first)
		addLogShare(center, 1, shares, k, first+n-1)
		center.Add(at, -variance)
		center.AddSecond(at, at, -2*variance)
		logSigma.Add(at, 1)
	}
	return out
}

// The guesses are only starts, so they are found roughly.
const (
	histogramBins      = 64
	emSteps            = 40
	sameMixture        = 2e-4 // results this near in mean log-likelihood are one
	mostMixtureGuesses = 3
)

// A bin is the logarithms of some residuals, and their share of all.
type bin struct{ u, share float64 }

// mixtureGuesses runs EM on a histogram of the residuals' logarithms, from
// several ways of cutting it, and returns the best distinct results.
func mixtureGuesses(residuals []float64, n int) []law.Guess {
	bins, width := logHistogram(residuals)
	type result struct {
		normals []normal
		value   float64
	}
	var results []result
	for _, cut := range []func(u, below float64) float64{
		func(_, below float64) float64 { return below },
		func(_, below float64) float64 { return math.Cbrt(below) },
		func(_, below float64) float64 { return 1 - math.Cbrt(1-below) },
		func(_, below float64) float64 { return 0.5 + math.Pow(2*below-1, 3)/2 },
		func(u, _ float64) float64 { return (u - bins[0].u) / (bins[len(bins)-1].u - bins[0].u + width) },
	} {
		normals, value := em(bins, n, width, cut)
		if !slices.ContainsFunc(results, func(r result) bool { return math.Abs(r.value-value) < sameMixture }) {
			results = append(results, result{normals, value})
		}
	}
	slices.SortStableFunc(results, func(a, b result) int { return cmp.Compare(b.value, a.value) })
	var guesses []law.Guess
	for _, r := range results[:min(len(results), mostMixtureGuesses)] {
		guesses = append(guesses, guessOf(r.normals))
	}
	return guesses
}

func logHistogram(residuals []float64) (bins []bin, width float64) {
	lo, hi := math.Log(floats.Min(residuals)), math.Log(floats.Max(residuals))
	width = (hi-lo)/histogramBins + 1e-9
	bins = make([]bin, histogramBins)
	for i := range bins {
		bins[i].u = lo + (float64(i)+0.5)*width
	}
	for _, x := range residuals {
		bins[min(max(int((math.Log(x)-lo)/width), 0), histogramBins-1)].share += 1 / float64(len(residuals))
	}
	return slices.DeleteFunc(bins, func(b bin) bool { return b.share == 0 }), width
}

type normal struct{ weight, center, sigma float64 }

// em fits n normal laws to the bins, and returns their mean log-likelihood. A
// bin starts in the component that cut gives it, as a fraction from 0 to 1.
func em(bins []bin, n int, width float64, cut func(u, below float64) float64) (normals []normal, value float64) {
	claims, below := make([][maxComponents]float64, len(bins)), 0.0
	for i, b := range bins {
		claims[i][min(max(int(float64(n)*cut(b.u, below+b.share/2)), 0), n-1)] = 1
		below += b.share
	}
	normals = make([]normal, n)
	for range emSteps {
		for k := range normals {
			var m0, m1, m2 float64
			for i, b := range bins {
				w := b.share * (claims[i][k] + 1e-9)
				m0, m1, m2 = m0+w, m1+w*b.u, m2+w*b.u*b.u
			}
			center := m1 / m0
			normals[k] = normal{m0, center, math.Sqrt(max(m2/m0-center*center, width*width, 4*narrowest*narrowest))}
		}
		value = 0
		for i, b := range bins {
			claim := claims[i][:n]
			for k, c := range normals {
				z := (b.u - c.center) / c.sigma
				claim[k] = c.weight/c.sigma*math.Exp(-z*z/2) + verify.Tiny
			}
			total := floats.Sum(claim)
			floats.Scale(1/total, claim)
			value += b.share * math.Log(total)
		}
	}
	return normals, value
}

func guessOf(normals []normal) law.Guess {
	n := len(normals)
	part := func(c normal) float64 { return math.Log(c.weight) + c.center + c.sigma*c.sigma/2 }
	g, last := law.Guess{Theta: make([]float64, 3*n-2)}, normals[n-1]
	for k, c := range normals {
		if k < n-1 {
			g.Theta[k], g.Theta[n-1+k] = math.Log(c.weight/last.weight), part(c)-part(last)
		}
		g.Theta[2*n-2+k] = math.Log(c.sigma)
		g.Scale += math.Exp(part(c))
	}
	return g
}
