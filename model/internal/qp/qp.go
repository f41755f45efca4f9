// Package qp maximises a concave quadratic over variables that have lower
// bounds, by Lawson and Hanson's active-set method. It is the step of Newton's
// method for weights that may not be negative.
package qp

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// ridge is added to the diagonal, as a share of it, so that equal columns have a solution.
	ridge = 1e-11
	// leastCurvature stands in for a diagonal of 0, and sends such a variable to its bound.
	leastCurvature = 1e-100
	// leastGain is what a variable must promise to be let off its bound.
	leastGain = 1e-13
)

// A Solver maximises g's - s'As/2 over s >= lower, for one A and any number of
// gradients g. Each solution starts from the one before.
type Solver struct {
	a        []float64 // symmetric, row by row
	lower, s []float64
	free     []int       // the variables that are off their bounds
	factor   [][]float64 // Cholesky's, of their rows and columns of A
}

// New returns a solver that starts at s = 0, so no bound may be positive. It
// reports whether A is positive definite in the variables that start off their bounds.
func New(a, lower []float64) (solver *Solver, definite bool) {
	q := &Solver{a: a, lower: lower, s: make([]float64, len(lower))}
	definite = true
	for j, bound := range lower {
		if bound < 0 && !q.release(j) {
			definite = false
		}
	}
	return q, definite
}

func (q *Solver) row(j int) []float64 { return q.a[j*len(q.s):][:len(q.s)] }

// Maximize returns the best s, which is good until the next call.
func (q *Solver) Maximize(g []float64) []float64 {
	slope := func(j int) float64 { return g[j] - floats.Dot(q.row(j), q.s) }
	step, tried := make([]float64, len(g)), make([]bool, len(g))
	for range 10 * (len(g) + 1) {
		step = step[:len(q.free)]
		for k, j := range q.free {
			step[k] = slope(j)
		}
		q.solve(step)
		if blocked := q.advance(step); blocked >= 0 {
			q.hold(blocked)
			continue
		}
		best, most := -1, leastGain
		for j, s := range q.s {
			if s > q.lower[j] || tried[j] || slices.Contains(q.free, j) {
				continue
			}
			if r := slope(j); r > 0 && r*r > most*q.row(j)[j] {
				best, most = j, r*r/q.row(j)[j]
			}
		}
		if best < 0 {
			break
		}
		tried[best] = !q.release(best)
	}
	return q.s
}

// Gain returns g's - s'As/2.
func (q *Solver) Gain(g, s []float64) (gain float64) {
	for j, sj := range s {
		if sj != 0 {
			gain += sj * (g[j] - floats.Dot(q.row(j), s)/2)
		}
	}
	return gain
}

// Response returns how the solution moves with the gradient along c, while
// the variables that are on their bounds stay there.
func (q *Solver) Response(c []float64) []float64 {
	packed, response := make([]float64, len(q.free)), make([]float64, len(c))
	for k, j := range q.free {
		packed[k] = c[j]
	}
	q.solve(packed)
	for k, j := range q.free {
		response[j] = packed[k]
	}
	return response
}

// advance takes as much of the step as the bounds allow, and returns the place
// in free of the variable that stopped it, or -1.
func (q *Solver) advance(step []float64) (blocked int) {
	share, blocked := 1.0, -1
	for k, j := range q.free {
		if room := q.lower[j] - q.s[j]; share*step[k] < room {
			share, blocked = room/step[k], k
		}
	}
	for k, j := range q.free {
		q.s[j] = max(q.s[j]+share*step[k], q.lower[j])
	}
	return blocked
}

// release adds a variable to the free ones, unless A would lose its definiteness.
func (q *Solver) release(j int) bool {
	m, a := len(q.free), q.row(j)
	row := make([]float64, m+1)
	for k, i := range q.free {
		row[k] = (a[i] - floats.Dot(row[:k], q.factor[k][:k])) / q.factor[k][k]
	}
	pivot := a[j]*(1+ridge) + leastCurvature - floats.Dot(row[:m], row[:m])
	if !(pivot > 0) {
		return false
	}
	row[m] = math.Sqrt(pivot)
	q.free, q.factor = append(q.free, j), append(q.factor, row)
	return true
}

// hold puts the k-th free variable on its bound, and mends the factor by Givens's rotations.
func (q *Solver) hold(k int) {
	q.s[q.free[k]] = q.lower[q.free[k]]
	q.free, q.factor = slices.Delete(q.free, k, k+1), slices.Delete(q.factor, k, k+1)
	for i := k; i < len(q.free); i++ {
		length := math.Hypot(q.factor[i][i], q.factor[i][i+1])
		cos, sin := q.factor[i][i]/length, q.factor[i][i+1]/length
		for _, row := range q.factor[i:] {
			row[i], row[i+1] = cos*row[i]+sin*row[i+1], cos*row[i+1]-sin*row[i]
		}
		q.factor[i] = q.factor[i][:i+1]
	}
}

// solve multiplies b by the inverse of the free variables' part of A.
func (q *Solver) solve(b []float64) {
	for k, row := range q.factor {
		b[k] = (b[k] - floats.Dot(b[:k], row[:k])) / row[k]
	}
	for k, row := range slices.Backward(q.factor) {
		b[k] /= row[k]
		floats.AddScaled(b[:k], -b[k], row[:k])
	}
}
