package model

import (
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/vec"
)

func constant(value float64) []float64 { return slices.Repeat([]float64{value}, blockLen) }

var ones, minusOnes = constant(1), constant(-1)

// A sheet is scratch space for the columns of one block. What it hands out is
// good until the next call of turn.
type sheet struct {
	width   int
	columns [][]float64
	used    int
	lists   [][]float64
	numbers []float64
	parts   []response
}

var sheets = sync.Pool{New: func() any { return new(sheet) }}

func newSheet() *sheet { return sheets.Get().(*sheet) }

func (sh *sheet) release() { sheets.Put(sh) }

// turn starts afresh, for a block of n gaps.
func (sh *sheet) turn(n int) {
	sh.width, sh.used = vec.Pad(n), 0
	sh.lists, sh.numbers, sh.parts = sh.lists[:0], sh.numbers[:0], sh.parts[:0]
}

// column returns a column with arbitrary contents.
func (sh *sheet) column() []float64 {
	if sh.used == len(sh.columns) {
		// An odd number of cache lines apart, columns do not compete for the same places in the cache.
		const stride, count = blockLen + 8, 32
		for column := range slices.Chunk(make([]float64, count*stride), stride) {
			sh.columns = append(sh.columns, column)
		}
	}
	sh.used++
	return sh.columns[sh.used-1][:sh.width]
}

func (sh *sheet) ones() []float64 { return ones[:sh.width] }

// list returns an empty list with room for n columns.
func (sh *sheet) list(n int) [][]float64 { return carve(&sh.lists, n)[:0] }

// listOf returns a list of the given columns.
func (sh *sheet) listOf(columns ...[]float64) [][]float64 {
	return append(sh.list(len(columns)), columns...)
}

// sums returns n zeros.
func (sh *sheet) sums(n int) []float64 {
	sums := carve(&sh.numbers, n)
	clear(sums)
	return sums
}

// carve extends a buffer by n elements, and returns them.
func carve[E float64 | []float64 | response](buffer *[]E, n int) []E {
	used := len(*buffer)
	*buffer = slices.Grow(*buffer, n)[:used+n]
	return (*buffer)[used : used+n : used+n]
}

// combine returns a*x + b*y.
func (sh *sheet) combine(a float64, x []float64, b float64, y []float64) []float64 {
	dst := sh.column()
	vec.Combine(dst, a, x, b, y)
	return dst
}

// affine returns a*x + b.
func (sh *sheet) affine(a float64, x []float64, b float64) []float64 {
	return sh.combine(a, x, b, sh.ones())
}

func (sh *sheet) mul(x, y []float64) []float64 {
	dst := sh.column()
	vec.Mul(dst, x, y)
	return dst
}

// blend returns v*x + w*y.
func (sh *sheet) blend(v, x, w, y []float64) []float64 {
	dst := sh.column()
	vec.Blend(dst, v, x, w, y)
	return dst
}

func (sh *sheet) exp(x []float64) []float64 {
	dst := sh.column()
	vec.Exp(dst, x)
	return dst
}

// log returns log(x) and its derivatives, 1/x and -1/x².
func (sh *sheet) log(x []float64) (value, dx, dxx []float64) {
	t := vec.Terms{Value: sh.column(), DX: sh.column(), DXX: sh.column()}
	vec.LogTerms(&t, x)
	return t.Value, t.DX, t.DXX
}

func newColumns(count, width int) [][]float64 {
	return slices.Collect(slices.Chunk(make([]float64, count*width), width))
}
