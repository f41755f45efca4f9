// One step of Newton's method, damped and held within the bounds.

package newton

import (
	"math"
	"slices"
)

// A stepper finds the step that maximises the function's quadratic model.
type stepper struct {
	*Problem
	step, rhs, end []float64
	pull           []float64 // the Hessian times the step
	factor         []float64 // Cholesky's, of minus the free variables' damped Hessian
	free           []int     // the variables that the step has not pinned to a bound or a full stride
	blocks         *blockAlgebra
}

func (a *arena) stepper(p *Problem, n, factor int) stepper {
	s := stepper{p, a.take(n), a.take(n), a.take(n), a.take(n), a.take(factor), make([]int, 0, n), nil}
	if p.Blocks != nil {
		s.blocks = newBlockAlgebra(p.Blocks, n)
	}
	return s
}

// leastPivot is the share of a variable's curvature that the others must leave it.
const leastPivot = 1e-13

// curve returns an entry of the Hessian's diagonal.
func (s *stepper) curve(at *Point, i int) float64 {
	if s.blocks != nil {
		return s.blocks.diagonal[i]
	}
	return at.Hessian[i*len(at.X)+i]
}

func (s *stepper) dampingUnit(at *Point, i int) float64 {
	return math.Abs(s.curve(at, i)) + math.Abs(at.Gradient[i])/s.Ranges[i].Stride
}

func (s *stepper) setPull(at *Point) {
	if s.blocks != nil {
		s.Blocks.Times(s.pull, at.Hessian, s.step)
		return
	}
	for i := range s.pull {
		s.pull[i] = dot(s.step, at.Hessian[i*len(s.pull):])
	}
}

// plan sets the step and returns the gain that it promises. Where the function
// is not concave, the Hessian is damped, after Levenberg and Marquardt.
func (s *stepper) plan(at *Point) float64 {
	if s.blocks != nil {
		s.Blocks.Diagonal(s.blocks.diagonal, at.Hessian)
	}
	for damping := 0.0; damping < 1e12; damping = max(5*damping, 1e-3) {
		if !s.try(at, damping) {
			continue
		}
		s.setPull(at)
		slope, curve := dot(at.Gradient, s.step), dot(s.step, s.pull)
		if gain := slope + curve/2; slope > 0 && gain > 0 {
			return gain
		}
		if s.length() < 1e-12 {
			break
		}
	}
	clear(s.step)
	return 0
}

// try solves for the free variables, pins those that go too far, and solves again.
func (s *stepper) try(at *Point, damping float64) bool {
	clear(s.step)
	s.free = s.free[:0]
	for i, r := range s.Ranges {
		g, x := at.Gradient[i], at.X[i]
		idle := g == 0 && s.curve(at, i) == 0
		if blocked := g <= 0 && x == r.Lower || g >= 0 && x == r.Upper; !idle && !blocked {
			s.free = append(s.free, i)
		}
	}
	for {
		if !s.factorize(at, damping) {
			return false
		}
		for _, i := range s.free {
			s.step[i] = 0
		}
		s.setPull(at)
		rhs := s.rhs[:len(s.free)]
		for j, i := range s.free {
			rhs[j] = at.Gradient[i] + s.pull[i]
		}
		s.solve(rhs)
		for j, i := range s.free {
			s.step[i] = rhs[j]
		}
		s.bend(at)
		if !s.pin(at) {
			return true
		}
	}
}

// pin holds the variables whose step goes farthest out of reach, and reports whether there were any.
func (s *stepper) pin(at *Point) bool {
	reach := func(i int) float64 {
		r := s.Ranges[i]
		return min(max(s.step[i], r.Lower-at.X[i], -r.Stride), r.Upper-at.X[i], r.Stride)
	}
	nearest := 1.0
	for _, i := range s.free {
		if d := reach(i); d != s.step[i] {
			nearest = min(nearest, d/s.step[i])
		}
	}
	before := len(s.free)
	s.free = slices.DeleteFunc(s.free, func(i int) bool {
		d := reach(i)
		if d == s.step[i] || d/s.step[i] > nearest && before <= fewVariables {
			return false
		}
		s.step[i] = d
		return true
	})
	return len(s.free) < before
}

// Up to fewVariables are pinned one at a time, which gives the better step.
const fewVariables = 24

// length is the step's longest part, in strides.
func (s *stepper) length() (longest float64) {
	for i, r := range s.Ranges {
		longest = max(longest, math.Abs(s.step[i])/r.Stride)
	}
	return longest
}

// factorize reports whether the damped Hessian of the free variables is negative definite.
func (s *stepper) factorize(at *Point, damping float64) bool {
	if s.blocks != nil {
		return s.factorizeBlocks(at, damping)
	}
	n, m := len(at.X), len(s.free)
	for j, i := range s.free {
		row := s.factor[j*m:][:j+1]
		for k := range j {
			row[k] = (-at.Hessian[i*n+s.free[k]] - dot(row[:k], s.factor[k*m:])) / s.factor[k*m+k]
		}
		curve := -at.Hessian[i*n+i]
		pivot := curve + damping*s.dampingUnit(at, i) - dot(row[:j], row)
		if !(pivot > leastPivot*math.Abs(curve)) {
			return false
		}
		row[j] = math.Sqrt(pivot)
	}
	return true
}

// solve multiplies b by the inverse of the matrix that was factorised.
func (s *stepper) solve(b []float64) {
	if s.blocks != nil {
		s.solveBlocks(b)
		return
	}
	m := len(b)
	for j := range b {
		b[j] = (b[j] - dot(b[:j], s.factor[j*m:])) / s.factor[j*m+j]
	}
	for j := m - 1; j >= 0; j-- {
		b[j] /= s.factor[j*m+j]
		for k := range j {
			b[k] -= s.factor[j*m+k] * b[j]
		}
	}
}
