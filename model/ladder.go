package model

import (
	"math"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// rungStep is the distance between rungs, in log(beta). A maximum of the
// likelihood is about two rungs wide at half its height.
const rungStep = 2 * math.Ln2

// A ladder is the betas that the search tries: from one under which the whole
// span hardly fades, by factors of four, to one under which the shortest gap does.
type ladder struct {
	ev            *Events
	base          float64 // the lowest rung's beta
	rungs         int
	*ladderMemory // nil until a sample needs it
}

// ladderMemory passes from fit to fit, which spares the garbage collector.
type ladderMemory struct {
	codes   []uint16 // of the gaps
	octaves []uint8
	numbers []float64
}

var ladderMemories = sync.Pool{New: func() any { return new(ladderMemory) }}

// columns returns zeroed columns, which are good until the ladder is released.
func (l *ladder) columns(count, width int) [][]float64 {
	const pooled = 1 << 18
	if len(l.numbers)+count*width > pooled {
		return newColumns(count, width)
	}
	numbers := carve(&l.numbers, count*width)
	clear(numbers)
	return slices.Collect(slices.Chunk(numbers, width))
}

func (l *ladder) release() {
	if l.ladderMemory != nil && len(l.codes) <= chunkLen {
		ladderMemories.Put(l.ladderMemory)
	}
	l.ladderMemory = nil
}

func newLadder(ev *Events) *ladder {
	l := &ladder{ev: ev, base: 0.5 / ev.span}
	l.rungs = min(int(math.Log(4/(ev.shortest*l.base))/rungStep)+1, vec.Rungs)
	return l
}

func (l *ladder) logBeta(rung int) float64 { return math.Log(l.base) + rungStep*float64(rung) }

// height is the inverse of logBeta.
func (l *ladder) height(logBeta float64) float64 { return (logBeta - math.Log(l.base)) / rungStep }

// nearest returns the rung that is nearest to a beta.
func (l *ladder) nearest(logBeta float64) int {
	return int(min(max(math.Round(l.height(logBeta)), 0), float64(l.rungs-1)))
}

func (l *ladder) rungOf(beta float64) (rung int, ok bool) {
	rung = l.nearest(math.Log(beta))
	return rung, math.Abs(math.Log(beta)-l.logBeta(rung)) < 1e-9
}

func (l *ladder) encode(j job) {
	if l.ladderMemory != nil {
		return
	}
	l.ladderMemory = ladderMemories.Get().(*ladderMemory)
	gaps := l.ev.gaps
	if cap(l.codes) < len(gaps) {
		l.codes, l.octaves = make([]uint16, len(gaps)), make([]uint8, len(gaps))
	}
	l.codes, l.octaves, l.numbers = l.codes[:len(gaps)], l.octaves[:len(gaps)], l.numbers[:0]
	parallel.Ranges(j.workers, len(gaps), chunkLen, func(_, lo, hi int) {
		vec.Encode(l.codes[lo:hi], l.octaves[lo:hi], gaps[lo:hi], l.base)
	})
}

// states returns the excitation at the start of each picked gap, in a column
// for each source type and rung. Gaps are rounded by 3% on the way.
func (l *ladder) states(j job, picks []choice, width int) [][]float64 {
	ev, states := l.ev, l.columns(l.ev.types*l.rungs, width)
	for source := range ev.types {
		carries := ev.carries(j,
			func(c *chunk) []float64 { return l.follow(c, source, nil, nil, nil) },
			func(state []float64, seconds float64) {
				for rung := range state {
					state[rung] *= math.Exp(-math.Ldexp(l.base*seconds, 2*rung))
				}
			})
		parallel.For(j.workers, len(ev.chunks), func(i int) {
			if c := &ev.chunks[i]; j.ctx.Err() == nil {
				own := picksIn(picks, c.blocks[0].lo, c.blocks[len(c.blocks)-1].hi)
				l.follow(c, source, carries[i], own, states[source*l.rungs:][:l.rungs])
			}
		})
	}
	return states
}

// follow takes all rungs through a chunk, records them at the picks, and returns their last state.
func (l *ladder) follow(c *chunk, source int, carry []float64, picks []choice, out [][]float64) []float64 {
	var state [vec.Rungs]float64
	copy(state[:], carry)
	sh := newSheet()
	defer sh.release()
	for i := range c.blocks {
		b := &c.blocks[i]
		if b.opens() {
			for rung := range state {
				state[rung] = b.session.opening.weight(source)
			}
		}
		sh.turn(b.len())
		jumps, at := l.ev.marks(sh, b, source), b.lo
		for ; len(picks) > 0 && picks[0].gap < b.hi; picks = picks[1:] {
			vec.Ladder(&state, l.codes[at:picks[0].gap], jumps[at-b.lo:])
			at = picks[0].gap
			for rung, column := range out {
				column[picks[0].row] = state[rung]
			}
		}
		vec.Ladder(&state, l.codes[at:b.hi], jumps[at-b.lo:])
	}
	return state[:]
}
