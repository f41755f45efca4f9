// Package arrow holds symmetric matrices whose variables fall into blocks that
// meet only through a border of shared ones. The Hessian of several types is such
// a matrix. Its size and the cost of solving it grow only linearly with the blocks.
package arrow

import "gonum.org/v1/gonum/floats"

// A Shape says where a matrix's entries lie in a slice. The matrix is the sum of
// a square for each block, row by row, in the block's own variables and then the border's.
type Shape struct {
	size      int
	border    []int
	variables [][]int // of each square
	offsets   []int
}

// NewShape returns the shape of so many blocks, given each variable's. A negative one means the border.
func NewShape(blocks int, blockOf []int) *Shape {
	s := &Shape{size: len(blockOf), variables: make([][]int, blocks), offsets: make([]int, blocks+1)}
	for i, b := range blockOf {
		if b < 0 {
			s.border = append(s.border, i)
		} else {
			s.variables[b] = append(s.variables[b], i)
		}
	}
	for b := range blocks {
		s.variables[b] = append(s.variables[b], s.border...)
		s.offsets[b+1] = s.offsets[b] + len(s.variables[b])*len(s.variables[b])
	}
	return s
}

// Len returns the length of a matrix's slice.
func (s *Shape) Len() int { return s.offsets[len(s.variables)] }

// Variables returns those of a block's square.
func (s *Shape) Variables(block int) []int { return s.variables[block] }

// Square returns a block's part of a matrix.
func (s *Shape) Square(matrix []float64, block int) []float64 {
	return matrix[s.offsets[block]:s.offsets[block+1]]
}

// Diagonal sets dst to that of a matrix.
func (s *Shape) Diagonal(dst, matrix []float64) {
	clear(dst)
	for b, variables := range s.variables {
		square := s.Square(matrix, b)
		for k, i := range variables {
			dst[i] += square[k*len(variables)+k]
		}
	}
}

// Times sets dst to the product of a matrix and v.
func (s *Shape) Times(dst, matrix, v []float64) {
	clear(dst)
	var part []float64
	for b, variables := range s.variables {
		part = gather(part[:0], v, variables)
		square := s.Square(matrix, b)
		for k, i := range variables {
			dst[i] += floats.Dot(square[k*len(part):][:len(part)], part)
		}
	}
}

// Dense returns a matrix with all its zeros, row by row.
func (s *Shape) Dense(matrix []float64) []float64 {
	dense := make([]float64, s.size*s.size)
	for b, variables := range s.variables {
		for k, entry := range s.Square(matrix, b) {
			dense[variables[k/len(variables)]*s.size+variables[k%len(variables)]] += entry
		}
	}
	return dense
}

func gather(dst, from []float64, at []int) []float64 {
	for _, i := range at {
		dst = append(dst, from[i])
	}
	return dst
}
