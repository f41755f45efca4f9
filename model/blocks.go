package model

import (
	"math"
	"math/bits"

	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A pass over the events works on a block of gaps at a time, whose columns stay
// in the processor's cache, and gives each core whole chunks of blocks. Sums are
// taken chunk by chunk, so the number of cores does not change their bits.
const (
	blockLen    = 256
	chunkBlocks = 512
	chunkLen    = blockLen * chunkBlocks
)

// A block is the gaps from lo to hi, all of one session.
type block struct {
	lo, hi   int
	session  *session
	duration float64
}

func (b *block) len() int { return b.hi - b.lo }

// opens reports whether the block is the first of its session.
func (b *block) opens() bool { return b.lo == b.session.lo }

type chunk struct {
	blocks             []block
	duration, shortest float64
	opens              bool // a session starts in it
}

// index cuts the gaps into blocks and chunks, and measures them.
func (ev *Events) index(workers int) {
	ev.blocks = make([]block, 0, len(ev.gaps)/blockLen+len(ev.sessions))
	for i := range ev.sessions {
		s := &ev.sessions[i]
		for lo := s.lo; lo < s.hi; lo += blockLen {
			ev.blocks = append(ev.blocks, block{lo: lo, hi: min(lo+blockLen, s.hi), session: s})
		}
	}
	ev.chunks = make([]chunk, parallel.Pieces(len(ev.blocks), chunkBlocks))
	parallel.Ranges(workers, len(ev.blocks), chunkBlocks, func(i, lo, hi int) {
		ev.chunks[i] = ev.measure(ev.blocks[lo:hi])
	})
	ev.span, ev.shortest = 0, math.Inf(1)
	for _, c := range ev.chunks {
		ev.span += c.duration
		ev.shortest = min(ev.shortest, c.shortest)
	}
}

func (ev *Events) measure(blocks []block) chunk {
	c := chunk{blocks: blocks, shortest: math.Inf(1)}
	for i := range blocks {
		b := &blocks[i]
		gaps := ev.gaps[b.lo:b.hi]
		b.duration = vec.Dot(ones[:len(gaps)], gaps)
		c.duration += b.duration
		c.opens = c.opens || b.opens()
		if ev.ending(b.session, b.hi-1) == 0 {
			gaps = gaps[:len(gaps)-1]
		}
		shortest := c.shortest
		for _, gap := range gaps {
			if gap < shortest {
				shortest = gap
			}
		}
		c.shortest = shortest
	}
	return c
}

// carries returns the state that a linear recursion has on entering each chunk,
// so that the chunks can be run side by side. own is the state that a chunk
// leaves when it is entered with none, and age lets time pass over a state.
func (ev *Events) carries(j job, own func(*chunk) []float64, age func(state []float64, seconds float64)) [][]float64 {
	states := make([][]float64, len(ev.chunks))
	parallel.For(j.workers, len(ev.chunks)-1, func(i int) {
		if j.ctx.Err() == nil {
			states[i+1] = own(&ev.chunks[i])
		}
	})
	for i := 1; i < len(ev.chunks)-1 && j.ctx.Err() == nil; i++ {
		if c := ev.chunks[i]; !c.opens {
			aged := append([]float64(nil), states[i]...)
			age(aged, c.duration)
			vec.Combine(states[i+1], 1, states[i+1], 1, aged)
		}
	}
	return states
}

// tau returns a block's gaps, padded to the width of the vector kernels.
func (ev *Events) tau(sh *sheet, b *block) []float64 {
	gaps := ev.gaps[b.lo:b.hi]
	if len(gaps) == sh.width {
		return gaps
	}
	padded := sh.column()
	for i := copy(padded, gaps); i < len(padded); i++ {
		padded[i] = gaps[0]
	}
	return padded
}

// marks returns 1 for each gap of a block that an event of the type ends, and 0 for the others and the padding.
func (ev *Events) marks(sh *sheet, b *block, typ int) []float64 {
	n, last := b.len(), ev.ending(b.session, b.hi-1)
	if ev.fired == nil && n == sh.width && last == 1 {
		return ones[:n]
	}
	marks := sh.column()
	clear(marks[n:])
	if ev.fired == nil {
		marks[copy(marks, ones[:n-1])] = last.weight(0)
		return marks
	}
	for i, set := range ev.fired[b.lo:b.hi] {
		marks[i] = set.weight(typ)
	}
	return marks
}

// jumps returns, for each type, 1 for each gap of a block that an event of the type starts.
func (ev *Events) jumps(sh *sheet, b *block) [][]float64 {
	first := ev.ending(b.session, b.lo-1)
	if ev.fired == nil {
		jumps := sh.listOf(sh.ones())
		if first == 0 {
			jumps[0] = sh.affine(0, jumps[0], 1)
			jumps[0][0] = 0
		}
		return jumps
	}
	jumps := sh.list(ev.types)
	for typ := range ev.types {
		jumps = append(jumps, sh.column())
		clear(jumps[typ])
		jumps[typ][0] = first.weight(typ)
	}
	for i, set := range ev.fired[b.lo : b.hi-1] {
		for ; set != 0; set &= set - 1 {
			jumps[bits.TrailingZeros32(uint32(set))][i+1] = 1
		}
	}
	return jumps
}
