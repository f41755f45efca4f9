// Standard errors, from the likelihood's curvature at its maximum and the delta method.

package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/search"
)

// A StandardError is that of the named parameter.
type StandardError struct {
	Name  string
	Value float64
}

// standardErrors returns those of the parameters that are not fixed, with the
// branching ratio last, and whether the likelihood is curved in every direction.
// Coordinates on a bound are taken as known, and a parameter that moves with no
// others has a standard error of NaN.
func standardErrors(s *search.Search, top search.Maximum, robust bool) (all []StandardError, curved bool) {
	l := s.Layout
	c, curved := covarianceAt(s, top, robust)
	sensitivities := l.Sensitivities(top.X)
	all = make([]StandardError, 0, len(sensitivities)+1)
	add := func(name string, known bool, variance func() float64) {
		if l.Holds(name) {
			return
		}
		se := math.NaN()
		if known {
			if v := variance(); v > 0 {
				se = math.Sqrt(v)
			}
		}
		all = append(all, StandardError{name, se})
	}
	for _, p := range sensitivities {
		add(p.Name, curved, func() float64 { return c.variance(p) })
	}
	add(params.Branching, curved && l.ExcessBranching(top.X) <= -onLimit, c.branchingVariance)
	return all, curved
}

// A covariance is that of the estimates of the free coordinates. It gives variances by the delta method.
type covariance interface {
	variance(p params.Sensitivity) float64
	branchingVariance() float64
}

// covarianceAt returns the covariance at a maximum, if the likelihood is curved there.
func covarianceAt(s *search.Search, top search.Maximum, robust bool) (c covariance, curved bool) {
	if l := s.Layout; top.Blocks != nil {
		if c, curved = newBlockCovariance(l, top); !robust && (curved || !l.Law.Kinked) || len(l.Free()) > MostDense {
			return c, curved
		}
		top.Hessian = top.Blocks.Dense(top.Hessian) // the scores' products join every type to every other
	}
	return newDenseCovariance(s, top, robust)
}

// A denseCovariance is a matrix over the coordinates that lie within their bounds.
type denseCovariance struct {
	layout   *params.Layout
	x        []float64
	interior []int
	matrix   blas64.Symmetric
}

// newDenseCovariance returns the inverse of the observed information or, if
// robust, the sandwich of that around the scores' products.
func newDenseCovariance(s *search.Search, top search.Maximum, robust bool) (c *denseCovariance, ok bool) {
	l, free := s.Layout, s.Layout.Free()
	c = &denseCovariance{layout: l, x: top.X}
	c.interior = slices.DeleteFunc(slices.Clone(free), func(i int) bool { return !l.Interior(i, top.X) })
	n := len(c.interior)
	if n == 0 {
		return c, true
	}
	submatrix := func(lower []float64, sign float64) blas64.Symmetric {
		m := blas64.Symmetric{N: n, Stride: n, Data: make([]float64, n*n), Uplo: blas.Upper}
		for i, row := range c.interior {
			for j, col := range c.interior[:i+1] {
				m.Data[j*n+i] = sign * lower[place(free, row)*len(free)+place(free, col)]
			}
		}
		return m
	}
	products := func() blas64.Symmetric { return submatrix(likelihood.ScoreProducts(s.Job, l, s.Events, top.X), 1) }
	c.matrix = submatrix(top.Hessian, -1)
	if ok = invert(c.matrix); !ok && l.Law.Kinked { // a maximum on a kink has no Hessian to speak of
		c.matrix = products()
		ok = invert(c.matrix)
	}
	if ok && robust {
		var sandwich mat.Dense
		bread := mat.NewSymDense(n, c.matrix.Data)
		sandwich.Product(bread, mat.NewSymDense(n, products().Data), bread)
		c.matrix.Data = sandwich.RawMatrix().Data
	}
	return c, ok
}

// place returns that of a coordinate in a sorted list, or -1.
func place(coordinates []int, i int) int {
	if at, ok := slices.BinarySearch(coordinates, i); ok {
		return at
	}
	return -1
}

// invert replaces a matrix by its inverse, if it is positive definite by more than rounding could make it.
func invert(m blas64.Symmetric) bool {
	work := make([]float64, m.N)
	norm := lapack64.Lansy(lapack.MaxRowSum, m, work)
	factor, ok := lapack64.Potrf(m)
	if ok {
		_, ok = lapack64.Potri(factor)
	}
	return ok && norm*lapack64.Lansy(lapack.MaxRowSum, m, work) <= mat.ConditionTolerance
}

func (c *denseCovariance) variance(p params.Sensitivity) (sum float64) {
	for _, a := range p.Slopes {
		for _, b := range p.Slopes {
			if i, j := place(c.interior, a.I), place(c.interior, b.I); i >= 0 && j >= 0 {
				sum += a.D * c.matrix.Data[min(i, j)*c.matrix.N+max(i, j)] * b.D
			}
		}
	}
	return sum
}

func (c *denseCovariance) branchingVariance() float64 {
	const h = params.DifferenceStep
	x, branching, slopes := slices.Clone(c.x), c.layout.BranchingNear(c.x), make([]coord.Partial, len(c.interior))
	for k, i := range c.interior {
		x[i] = c.x[i] + h
		above := branching(x)
		x[i] = c.x[i] - h
		slopes[k], x[i] = coord.Partial{I: i, D: (above - branching(x)) / (2 * h)}, c.x[i]
	}
	return c.variance(params.Sensitivity{Slopes: slopes})
}
