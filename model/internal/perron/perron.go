// Package perron finds the largest eigenvalue of a matrix with no negative
// entries, which for a matrix of offspring is the branching ratio. Matrices are n by n, row by row.
package perron

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Radius returns the spectral radius, or NaN when an entry is not finite.
func Radius(a []float64, n int) float64 {
	switch {
	case n == 0 || slices.ContainsFunc(a, func(v float64) bool { return !verify.Finite(v) }):
		return math.NaN()
	case n == 1:
		return a[0]
	case n == 2:
		half := (a[0] - a[3]) / 2
		return (a[0]+a[3])/2 + math.Sqrt(max(half*half+a[1]*a[2], 0))
	}
	if radius, _, ok := dominant(a, n); ok {
		return radius
	}
	var eigen mat.Eigen
	if !eigen.Factorize(mat.NewDense(n, n, a), mat.EigenNone) {
		return math.NaN()
	}
	radius := 0.0
	for _, v := range eigen.Values(nil) {
		radius = max(radius, real(v))
	}
	return radius
}

// Slopes returns the derivative of the radius in each entry. That is uv'/u'v for
// the left and right Perron vectors, to whose transpose a high power of A + I is proportional.
func Slopes(a []float64, n int) []float64 {
	if slopes, ok := slopesByPowers(a, n); ok {
		return slopes
	}
	const squarings, connection = 24, 1e-12
	var power mat.Dense
	power.Apply(func(i, j int, v float64) float64 { return v + special.Indicator(i == j) + connection }, mat.NewDense(n, n, a))
	for range squarings {
		power.Mul(&power, &power)
		power.Scale(1/mat.Trace(&power), &power)
	}
	return mat.DenseCopyOf(power.T()).RawMatrix().Data
}
