// Package column holds the columns of numbers that a pass over the events works
// on. A column has a row for each gap of a block, and is short enough to stay in
// the processor's cache.
package column

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// BlockLen is the most rows that a column has.
const BlockLen = 256

// Constant returns a column of full length with one value in every row.
func Constant(value float64) []float64 { return slices.Repeat([]float64{value}, BlockLen) }

// Ones and MinusOnes are shared, and must not be written to.
var (
	Ones      = Constant(1)
	MinusOnes = Constant(-1)
)

// IsOnes reports whether x is a slice of [Ones] itself, so that a product with it can be skipped.
func IsOnes(x []float64) bool { return &x[0] == &Ones[0] }

// Sum returns the sum of a column of any width.
func Sum(x []float64) (sum float64) {
	for part := range slices.Chunk(x, BlockLen) {
		sum += vec.Dot(Ones[:len(part)], part)
	}
	return sum
}

// Make returns zeroed columns of any width, in one allocation.
func Make(count, width int) [][]float64 {
	return Split(make([]float64, count*width), width)
}

// Split cuts numbers into columns of a width.
func Split(numbers []float64, width int) [][]float64 {
	columns := make([][]float64, len(numbers)/width)
	for i := range columns {
		columns[i] = numbers[i*width:][:width:width]
	}
	return columns
}

// Carve extends a buffer by n elements, and returns them.
func Carve[E any](buffer *[]E, n int) []E {
	used := len(*buffer)
	*buffer = slices.Grow(*buffer, n)[:used+n]
	return (*buffer)[used : used+n : used+n]
}
