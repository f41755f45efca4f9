// Cholesky's method, block by block and then on what that leaves of the border.

package arrow

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Factor is Cholesky's, of minus a matrix in some of its variables.
type Factor struct {
	shape  *Shape
	blocks []triangle
	border triangle
}

// A triangle is the factor of one square. The first own of its variables are
// eliminated, and the rows after those hold what is left for the border.
type triangle struct {
	variables []int
	places    []int // in the square
	own       int
	entries   []float64
}

func (t *triangle) row(j int) []float64 { return t.entries[j*(j+1)/2:][:j+1] }

// NewFactor returns room for the factors of a shape's matrices.
func (s *Shape) NewFactor() *Factor {
	return &Factor{shape: s, blocks: make([]triangle, len(s.variables))}
}

// Factorize factors minus the matrix in the chosen variables, with the ridge added
// to its diagonal. It reports whether each pivot is over the variable's least.
func (f *Factor) Factorize(matrix []float64, chosen []bool, ridge, least func(i int) float64) bool {
	f.border.choose(f.shape.border, len(f.shape.border), chosen)
	for b, variables := range f.shape.variables {
		t, square := &f.blocks[b], f.shape.Square(matrix, b)
		t.choose(variables, len(variables)-len(f.shape.border), chosen)
		for j, place := range t.places {
			from, row := square[place*len(variables):], t.row(j)
			for k := range row {
				row[k] = -from[t.places[k]]
			}
		}
		if !t.eliminate(ridge, least) {
			return false
		}
		for j := range f.border.variables {
			floats.Add(f.border.row(j), t.row(t.own + j)[t.own:])
		}
	}
	return f.border.eliminate(ridge, least)
}

// choose makes a triangle of zeros for the chosen variables, of which those before own are its own.
func (t *triangle) choose(variables []int, own int, chosen []bool) {
	t.variables, t.places = t.variables[:0], t.places[:0]
	for place, i := range variables {
		if chosen[i] {
			t.variables, t.places = append(t.variables, i), append(t.places, place)
		}
	}
	t.own, _ = slices.BinarySearch(t.places, own)
	n := len(t.places) * (len(t.places) + 1) / 2
	t.entries = slices.Grow(t.entries[:0], n)[:n]
	clear(t.entries)
}

func (t *triangle) eliminate(ridge, least func(i int) float64) bool {
	for j, i := range t.variables {
		row := t.row(j)
		for k := range row {
			done := min(k, t.own)
			if row[k] -= floats.Dot(row[:done], t.row(k)[:done]); k < min(j, t.own) {
				row[k] /= t.row(k)[k]
			}
		}
		if j < t.own {
			pivot := row[j] + ridge(i)
			if !(pivot > least(i)) {
				return false
			}
			row[j] = math.Sqrt(pivot)
		}
	}
	return true
}

// forward solves for the triangle's own part of v, and takes its effect off the rest.
func (t *triangle) forward(v []float64) {
	for j := range v {
		done := min(j, t.own)
		if v[j] -= floats.Dot(t.row(j)[:done], v[:done]); j < t.own {
			v[j] /= t.row(j)[j]
		}
	}
}

// backward solves for the triangle's own part of v, given the rest.
func (t *triangle) backward(v []float64) {
	for j := len(v) - 1; j >= 0; j-- {
		if j < t.own {
			v[j] /= t.row(j)[j]
		}
		done := min(j, t.own)
		floats.AddScaled(v[:done], -v[j], t.row(j)[:done])
	}
}

// apply runs a step on the triangle's variables in v.
func (t *triangle) apply(step func(*triangle, []float64), v []float64) {
	part := gather(make([]float64, 0, len(t.variables)), v, t.variables)
	step(t, part)
	for j, i := range t.variables {
		v[i] = part[j]
	}
}

// Solve multiplies the chosen variables of v by the inverse of what was factored.
func (f *Factor) Solve(v []float64) {
	for b := range f.blocks {
		f.blocks[b].apply((*triangle).forward, v)
	}
	f.border.apply((*triangle).forward, v)
	f.border.apply((*triangle).backward, v)
	for b := range f.blocks {
		f.blocks[b].apply((*triangle).backward, v)
	}
}

// InverseForm returns the quadratic form of that inverse in a v that is zero outside one block and the border.
func (f *Factor) InverseForm(block int, v []float64) float64 {
	t := &f.blocks[block]
	part := gather(make([]float64, 0, len(t.variables)), v, t.variables)
	t.forward(part)
	f.border.forward(part[t.own:])
	return floats.Dot(part, part)
}
