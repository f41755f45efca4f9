// The mixture with its mean left free, in coordinates that are nearly independent.

package model

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
)

// The coordinates of n components are the log-odds of n-1 weights, the n centers
// and the logarithms of the n sigmas.
var unscaledMixture = law.Unscaled{
	Family: law.Family{
		Name:        "mixture",
		Coordinates: unscaledCoordinates,
		Build:       func(theta []float64) law.Law { return toEngine(mixtureOf(unscaledNormals(theta))) },
		Jacobian:    unscaledJacobian,
	},
	Enter: enterUnscaled,
	Leave: func(theta []float64) law.Guess { return guessOf(unscaledNormals(theta)) },
}

func unscaledCoordinates(n int) []coord.Coordinate {
	center := coord.Positive("", 1e-20, 1, 1e20)
	return slices.Replace(mixtureCoordinates(n), n-1, 2*n-2, slices.Repeat([]coord.Coordinate{center}, n)...)
}

func unscaledNormals(theta []float64) (normals []normal) {
	n := (len(theta) + 1) / 3
	for k, weight := range softmax(theta[:n-1]) {
		normals = append(normals, normal{weight, theta[n-1+k], math.Exp(theta[2*n-1+k])})
	}
	return normals
}

func mixtureOf(normals []normal) (m Mixture) {
	for _, c := range normals {
		m.Components = append(m.Components, Component{c.weight, math.Exp(c.center + c.sigma*c.sigma/2), c.sigma})
	}
	return m
}

// enterUnscaled holds the center that the residuals settle best.
func enterUnscaled(scaled []float64) (theta []float64, held int) {
	components := fromEngine(buildMixture(scaled)).(Mixture).Components
	n, most := len(components), 0.0
	theta = slices.Clone(scaled[:n-1])
	for _, c := range components {
		if precision := c.Weight / (c.Sigma * c.Sigma); precision > most {
			held, most = len(theta), precision
		}
		theta = append(theta, c.center())
	}
	return append(theta, scaled[2*n-2:]...), held
}

func unscaledJacobian(theta []float64, first int) []coord.Partials {
	n := (len(theta) + 1) / 3
	weights, out := softmax(theta[:n-1]), make([]coord.Partials, 3*n)
	for k := range n {
		addLogShare(&out[3*k], 1, weights, k, first)
		out[3*k+1].Add(first+n-1+k, 1)
		out[3*k+2].Add(first+2*n-1+k, 1)
	}
	return out
}
