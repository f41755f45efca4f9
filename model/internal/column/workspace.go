// Scratch space for a block, and arithmetic whose results go there.

package column

import (
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// A Workspace is scratch space for the columns of one block. What it hands out is
// good until the next call of Reset.
type Workspace struct {
	Width   int // of every column: the block's length, padded for the vector kernels
	columns [][]float64
	used    int
	lists   [][]float64
	numbers []float64
}

var workspaces = sync.Pool{New: func() any { return new(Workspace) }}

// NewWorkspace takes a workspace from a pool. Reset it before use.
func NewWorkspace() *Workspace { return workspaces.Get().(*Workspace) }

// Release gives the workspace back to the pool.
func (ws *Workspace) Release() { workspaces.Put(ws) }

// Reset starts afresh, for a block of n gaps.
func (ws *Workspace) Reset(n int) {
	ws.Width, ws.used = vec.Pad(n), 0
	ws.lists, ws.numbers = ws.lists[:0], ws.numbers[:0]
}

// Column returns a column with arbitrary contents.
func (ws *Workspace) Column() []float64 {
	if ws.used == len(ws.columns) {
		// An odd number of cache lines apart, columns do not compete for the same places in the cache.
		const stride, count = BlockLen + 8, 32
		for col := range slices.Chunk(make([]float64, count*stride), stride) {
			ws.columns = append(ws.columns, col)
		}
	}
	ws.used++
	return ws.columns[ws.used-1][:ws.Width]
}

// Ones returns a column of ones, which must not be written to.
func (ws *Workspace) Ones() []float64 { return Ones[:ws.Width] }

// List returns an empty list with room for n columns.
func (ws *Workspace) List(n int) [][]float64 { return Carve(&ws.lists, n)[:0] }

// ListOf returns a list of the given columns.
func (ws *Workspace) ListOf(columns ...[]float64) [][]float64 {
	return append(ws.List(len(columns)), columns...)
}

// Sums returns n zeros.
func (ws *Workspace) Sums(n int) []float64 {
	sums := Carve(&ws.numbers, n)
	clear(sums)
	return sums
}

// Combine returns a*x + b*y.
func (ws *Workspace) Combine(a float64, x []float64, b float64, y []float64) []float64 {
	dst := ws.Column()
	vec.Combine(dst, a, x, b, y)
	return dst
}

// Affine returns a*x + b.
func (ws *Workspace) Affine(a float64, x []float64, b float64) []float64 {
	return ws.Combine(a, x, b, ws.Ones())
}

// Mul returns x*y.
func (ws *Workspace) Mul(x, y []float64) []float64 {
	dst := ws.Column()
	vec.Mul(dst, x, y)
	return dst
}

// Blend returns v*x + w*y.
func (ws *Workspace) Blend(v, x, w, y []float64) []float64 {
	dst := ws.Column()
	vec.Blend(dst, v, x, w, y)
	return dst
}

// Exp returns exp(x).
func (ws *Workspace) Exp(x []float64) []float64 {
	dst := ws.Column()
	vec.Exp(dst, x)
	return dst
}

// Log returns log(x) and its derivatives, 1/x and -1/x².
func (ws *Workspace) Log(x []float64) (value, dx, dxx []float64) {
	t := vec.Terms{Value: ws.Column(), DX: ws.Column(), DXX: ws.Column()}
	vec.LogTerms(&t, x)
	return t.Value, t.DX, t.DXX
}
