// The gaps cut into blocks for the cache, and into chunks for the cores.

package events

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A pass over the events works on a block of gaps at a time, whose columns stay
// in the processor's cache, and gives each core whole chunks of blocks. Sums are
// taken chunk by chunk, so the number of cores does not change their bits.
const (
	chunkBlocks = 512
	ChunkLen    = column.BlockLen * chunkBlocks
)

// A Block is the gaps from lo to hi, all of one session.
type Block struct {
	Lo, Hi   int
	Session  *Session
	Duration float64
}

// Len returns the number of gaps.
func (b *Block) Len() int { return b.Hi - b.Lo }

// Opens reports whether the block is the first of its session.
func (b *Block) Opens() bool { return b.Lo == b.Session.Lo }

// A Chunk is consecutive blocks, and one core's task.
type Chunk struct {
	Blocks             []Block
	duration, shortest float64
	opens              bool // a session starts in it
}

// index cuts the gaps into blocks and chunks, and measures them.
func (ev *Series) index(workers int) {
	ev.Blocks = slices.Grow(ev.Blocks[:0], len(ev.Gaps)/column.BlockLen+len(ev.Sessions))
	for i := range ev.Sessions {
		s := &ev.Sessions[i]
		for lo := s.Lo; lo < s.Hi; lo += column.BlockLen {
			ev.Blocks = append(ev.Blocks, Block{Lo: lo, Hi: min(lo+column.BlockLen, s.Hi), Session: s})
		}
	}
	ev.Chunks = append(ev.Chunks[:0], make([]Chunk, parallel.Pieces(len(ev.Blocks), chunkBlocks))...)
	parallel.Ranges(workers, len(ev.Blocks), chunkBlocks, func(i, lo, hi int) {
		ev.Chunks[i] = ev.measure(ev.Blocks[lo:hi])
	})
	ev.Span, ev.Shortest = 0, math.Inf(1)
	for _, c := range ev.Chunks {
		ev.Span += c.duration
		ev.Shortest = min(ev.Shortest, c.shortest)
	}
}

func (ev *Series) measure(blocks []Block) Chunk {
	c := Chunk{Blocks: blocks, shortest: math.Inf(1)}
	for i := range blocks {
		b := &blocks[i]
		gaps := ev.Gaps[b.Lo:b.Hi]
		b.Duration = column.Sum(gaps)
		c.duration += b.Duration
		c.opens = c.opens || b.Opens()
		if ev.Ending(b.Session, b.Hi-1) == 0 {
			gaps = gaps[:len(gaps)-1]
		}
		c.shortest = min(c.shortest, vec.Least(gaps))
	}
	return c
}

// Carries returns the state that a linear recursion has on entering each chunk,
// so that the chunks can be run side by side. own is the state that a chunk
// leaves when it is entered with none, and age lets time pass over a state.
func (ev *Series) Carries(j parallel.Job, own func(*Chunk) []float64, age func(state []float64, seconds float64)) [][]float64 {
	states := make([][]float64, len(ev.Chunks))
	parallel.For(j.Workers, len(ev.Chunks)-1, func(i int) {
		if !j.Stopped() {
			states[i+1] = own(&ev.Chunks[i])
		}
	})
	for i := 1; i < len(ev.Chunks)-1 && !j.Stopped(); i++ {
		if c := ev.Chunks[i]; !c.opens {
			aged := append([]float64(nil), states[i]...)
			age(aged, c.duration)
			vec.Combine(states[i+1], 1, states[i+1], 1, aged)
		}
	}
	return states
}
