// A block's gaps and types, as columns for the vector kernels.

package events

import (
	"math/bits"

	"github.com/hxsql/hxsql/model/internal/column"
)

// Tau returns a block's gaps, padded to the width of the vector kernels.
func (ev *Series) Tau(ws *column.Workspace, b *Block) []float64 {
	gaps := ev.Gaps[b.Lo:b.Hi]
	if len(gaps) == ws.Width {
		return gaps
	}
	padded := ws.Column()
	for i := copy(padded, gaps); i < len(padded); i++ {
		padded[i] = gaps[0]
	}
	return padded
}

// Fired returns 1 for each gap of a block that an event of the type ends, and 0 for the others and the padding.
func (ev *Series) Fired(ws *column.Workspace, b *Block, typ int) []float64 {
	n, last := b.Len(), ev.Ending(b.Session, b.Hi-1)
	if ev.fired == nil && n == ws.Width && last == 1 {
		return column.Ones[:n]
	}
	fired := ws.Column()
	clear(fired[n:])
	if ev.fired == nil {
		fired[copy(fired, column.Ones[:n-1])] = last.Indicator(0)
		return fired
	}
	for i, set := range ev.fired[b.Lo:b.Hi] {
		fired[i] = set.Indicator(typ)
	}
	return fired
}

// Jumps returns, for each type, 1 for each gap of a block that an event of the type starts.
func (ev *Series) Jumps(ws *column.Workspace, b *Block) [][]float64 {
	first := ev.Ending(b.Session, b.Lo-1)
	if ev.fired == nil {
		jumps := ws.ListOf(ws.Ones())
		if first == 0 {
			jumps[0] = ws.Affine(0, jumps[0], 1)
			jumps[0][0] = 0
		}
		return jumps
	}
	jumps := ws.List(ev.Types)
	for typ := range ev.Types {
		jumps = append(jumps, ws.Column())
		clear(jumps[typ])
		jumps[typ][0] = first.Indicator(typ)
	}
	for i, set := range ev.fired[b.Lo : b.Hi-1] {
		for ; set != 0; set &= set - 1 {
			jumps[bits.TrailingZeros32(uint32(set))][i+1] = 1
		}
	}
	return jumps
}
