package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// offspring returns the mean number of events of type i that one of type j causes, row by row.
func (s *system) offspring() []float64 {
	n := len(s.tracks)
	counts := make([]float64, n*n)
	for i, t := range s.tracks {
		for _, sc := range t.scales {
			for j, alpha := range sc.alpha {
				counts[i*n+j] += alpha * sc.mass()
			}
		}
	}
	return counts
}

func (s *system) branching() float64 { return spectralRadius(s.offspring(), len(s.tracks)) }

// spectralRadius is that of an n by n matrix with no negative entries.
func spectralRadius(a []float64, n int) float64 {
	switch {
	case n == 0 || slices.ContainsFunc(a, func(v float64) bool { return !verify.Finite(v) }):
		return math.NaN()
	case n == 1:
		return a[0]
	case n == 2:
		half := (a[0] - a[3]) / 2
		return (a[0]+a[3])/2 + math.Sqrt(max(half*half+a[1]*a[2], 0))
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

// cascade returns (I - offspring)^-1, the mean size of an event's whole family
// by type, and each type's mean rate under the exponential law.
func (s *system) cascade() (sizes *mat.Dense, rates []float64, err error) {
	n := len(s.tracks)
	sizes, rates = mat.NewDense(n, n, s.offspring()), make([]float64, n)
	sizes.Apply(func(i, j int, v float64) float64 { return special.Indicator(i == j) - v }, sizes)
	var condition mat.Condition
	if err := sizes.Inverse(sizes); err != nil && (!errors.As(err, &condition) || !verify.Finite(condition)) {
		return nil, nil, fmt.Errorf("%w: its branching ratio is too near 1", ErrExplodes)
	}
	for i := range rates {
		for j, t := range s.tracks {
			rates[i] += sizes.At(i, j) * t.mu
		}
	}
	return sizes, rates, nil
}

func (c *chart) offspring(x []float64) []float64 { return (&system{tracks: c.tracksAt(x)}).offspring() }

// excessBranching must not be positive. Well inside that limit it takes an
// upper bound for the spectral radius, which is far quicker to find.
func (c *chart) excessBranching(x []float64) float64 {
	n, offspring := len(c.tracks), c.offspring(x)
	bound := 0.0
	for row := range slices.Chunk(offspring, n) {
		bound = max(bound, floats.Sum(row))
	}
	if n > 2 && bound < 0.99 {
		return bound - mostBranching
	}
	return spectralRadius(offspring, n) - mostBranching
}

// boxed reports whether the coordinates' ranges alone keep the branching ratio under 1.
func (c *chart) boxed() bool {
	t := c.tracks[0]
	return len(c.tracks) == 1 && len(t.scales) == 1 && t.scales[0].alphas[0].logs != nil
}

// branchingNear returns a function whose slope at x is the branching ratio's,
// and which needs no eigenvalues: u'Av/u'v, for the left and right Perron
// vectors u and v of the offspring A at x.
func (c *chart) branchingNear(x []float64) func(x []float64) float64 {
	n := len(c.tracks)
	if n <= 2 {
		return func(x []float64) float64 { return spectralRadius(c.offspring(x), n) }
	}
	// A high power of A + I is proportional to vu'.
	power := mat.NewDense(n, n, c.offspring(x))
	power.Apply(func(i, j int, v float64) float64 { return v + special.Indicator(i == j) + 1e-12 }, power)
	for range 24 {
		power.Mul(power, power)
		power.Scale(1/mat.Trace(power), power)
	}
	weights := mat.DenseCopyOf(power.T()).RawMatrix().Data
	return func(x []float64) float64 { return floats.Dot(weights, c.offspring(x)) }
}
