// A block's gaps and types, as columns for the vector kernels.

package events

import (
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
		fired[copy(fired, column.Ones[:n-1])] = float64(last)
		return fired
	}
	clear(fired)
	for _, gap := range ev.Firings(b, typ) {
		fired[int(gap)-b.Lo] = 1
	}
	return fired
}

// Jumps returns what the events that start each gap of a block add to each of so
// many columns. With one type that is 1, whatever its share.
func (ev *Series) Jumps(ws *column.Workspace, b *Block, shares []Share, columns int) [][]float64 {
	first := ev.Ending(b.Session, b.Lo-1)
	if ev.fired == nil {
		jumps := ws.ListOf(ws.Ones())
		if first == 0 {
			jumps[0] = ws.Affine(0, jumps[0], 1)
			jumps[0][0] = 0
		}
		return jumps
	}
	jumps := ws.List(columns)
	for k := range columns {
		jumps = append(jumps, ws.Column())
		clear(jumps[k])
	}
	for i, next := range ev.Endings(b) {
		if typ := uint(first) - 1; typ < uint(len(shares)) {
			jumps[shares[typ].Column][i] = shares[typ].Weight
		} else {
			for _, typ := range ev.Members(first) {
				jumps[shares[typ].Column][i] += shares[typ].Weight
			}
		}
		first = next
	}
	return jumps
}
