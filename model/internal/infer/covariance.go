// Standard errors, from the likelihood's curvature at its maximum and the delta method.

package infer

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/column"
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
	l, free := s.Layout, s.Layout.Free()
	if top.Blocks != nil {
		if all, curved = blockErrors(l, top); !robust && l.Scales == 1 && (curved || !l.Law.Kinked) || len(free) > MostDense {
			return all, curved
		}
		all, top.Hessian = nil, top.Blocks.Dense(top.Hessian) // the scores' products join every type to every other
	}
	interior := slices.DeleteFunc(params.Indices(len(free)), func(k int) bool { return !l.Interior(free[k], top.X) })
	covariance, curved := covarianceOf(s, top, interior, robust)

	// The delta method, with each parameter's slope by central differences.
	names, x, branching := append(l.Names(), params.Branching), slices.Clone(top.X), l.BranchingNear(top.X)
	if l.Kernel.Restarts {
		branching = l.ReportedBranching
	}
	slopes := column.Make(len(names), max(len(interior), 1))
	for k, position := range interior {
		const h = 1e-6
		i := free[position]
		x[i] = top.X[i] + h
		above := append(l.Values(x), branching(x))
		x[i] = top.X[i] - h
		for p, below := range append(l.Values(x), branching(x)) {
			slopes[p][k] = (above[p] - below) / (2 * h)
		}
		x[i] = top.X[i]
	}
	for p, name := range names {
		if l.Holds(name) {
			continue
		}
		se, critical := math.NaN(), name == params.Branching && l.ExcessBranching(top.X) > -onLimit
		if variance := quadraticForm(covariance, slopes[p]); curved && variance > 0 && !critical {
			se = math.Sqrt(variance)
		}
		all = append(all, StandardError{name, se})
	}
	return all, curved
}

func quadraticForm(m *mat.SymDense, v []float64) (sum float64) {
	if m == nil {
		return 0
	}
	for i, a := range v {
		for j := 0; j < len(v) && a != 0; j++ {
			sum += a * m.At(i, j) * v[j]
		}
	}
	return sum
}

// covarianceOf returns that of the given free coordinates: the inverse of the
// observed information or, if robust, the sandwich of that around the scores' products.
func covarianceOf(s *search.Search, top search.Maximum, interior []int, robust bool) (covariance *mat.SymDense, ok bool) {
	if len(interior) == 0 {
		return nil, true
	}
	submatrix := func(lower []float64, sign float64) *mat.SymDense {
		m, n := mat.NewSymDense(len(interior), nil), len(s.Layout.Free())
		for i, row := range interior {
			for j, col := range interior[:i+1] {
				m.SetSym(j, i, sign*lower[row*n+col])
			}
		}
		return m
	}
	products := func() *mat.SymDense { return submatrix(likelihood.ScoreProducts(s.Job, s.Layout, s.Events, top.X), 1) }
	var factor mat.Cholesky
	covariance = new(mat.SymDense)
	ok = factor.Factorize(submatrix(top.Hessian, -1))
	if !ok && s.Layout.Law.Kinked { // a maximum on a kink has no Hessian to speak of
		ok = factor.Factorize(products())
	}
	if !ok || factor.InverseTo(covariance) != nil {
		return nil, false
	}
	if robust {
		var sandwich mat.Dense
		sandwich.Product(covariance, products(), covariance)
		covariance = mat.NewSymDense(len(interior), sandwich.RawMatrix().Data)
	}
	return covariance, true
}
