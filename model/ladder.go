package model

import (
	"math"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// rungStep is the distance between rungs, in log(beta). A maximum of the
// likelihood is about two rungs wide at half its height.
const rungStep = 2 * math.Ln2

// A ladder is the betas that the search tries: from one under which the whole
// span hardly fades, by factors of four, to one under which the shortest gap does.
type ladder struct {
	ev            *events.Series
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
		return column.Make(count, width)
	}
	numbers := column.Carve(&l.numbers, count*width)
	clear(numbers)
	return slices.Collect(slices.Chunk(numbers, width))
}

func (l *ladder) release() {
	if l.ladderMemory != nil && len(l.codes) <= events.ChunkLen {
		ladderMemories.Put(l.ladderMemory)
	}
	l.ladderMemory = nil
}

func newLadder(ev *events.Series) *ladder {
	l := &ladder{ev: ev, base: 0.5 / ev.Span}
	l.rungs = min(int(math.Log(4/(ev.Shortest*l.base))/rungStep)+1, vec.GridPoints)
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

func (l *ladder) encode(j parallel.Job) {
	if l.ladderMemory != nil {
		return
	}
	l.ladderMemory = ladderMemories.Get().(*ladderMemory)
	gaps := l.ev.Gaps
	if cap(l.codes) < len(gaps) {
		l.codes, l.octaves = make([]uint16, len(gaps)), make([]uint8, len(gaps))
	}
	l.codes, l.octaves, l.numbers = l.codes[:len(gaps)], l.octaves[:len(gaps)], l.numbers[:0]
	parallel.Ranges(j.Workers, len(gaps), events.ChunkLen, func(_, lo, hi int) {
		vec.Encode(l.codes[lo:hi], l.octaves[lo:hi], gaps[lo:hi], l.base)
	})
}

// states returns the excitation at the start of each picked gap, in a column
// for each source type and rung. Gaps are rounded by 3% on the way.
func (l *ladder) states(j parallel.Job, picks []choice, width int) [][]float64 {
	ev, states := l.ev, l.columns(l.ev.Types*l.rungs, width)
	for source := range ev.Types {
		carries := ev.Carries(j,
			func(c *events.Chunk) []float64 { return l.follow(c, source, nil, nil, nil) },
			func(state []float64, seconds float64) {
				for rung := range state {
					state[rung] *= math.Exp(-math.Ldexp(l.base*seconds, 2*rung))
				}
			})
		parallel.For(j.Workers, len(ev.Chunks), func(i int) {
			if c := &ev.Chunks[i]; !j.Stopped() {
				own := picksIn(picks, c.Blocks[0].Lo, c.Blocks[len(c.Blocks)-1].Hi)
				l.follow(c, source, carries[i], own, states[source*l.rungs:][:l.rungs])
			}
		})
	}
	return states
}

// follow takes all rungs through a chunk, records them at the picks, and returns their last state.
func (l *ladder) follow(c *events.Chunk, source int, carry []float64, picks []choice, out [][]float64) []float64 {
	var state [vec.GridPoints]float64
	copy(state[:], carry)
	ws := column.NewWorkspace()
	defer ws.Release()
	for i := range c.Blocks {
		b := &c.Blocks[i]
		if b.Opens() {
			for rung := range state {
				state[rung] = b.Session.Opening.Indicator(source)
			}
		}
		ws.Reset(b.Len())
		jumps, at := l.ev.Fired(ws, b, source), b.Lo
		for ; len(picks) > 0 && picks[0].gap < b.Hi; picks = picks[1:] {
			vec.DecayGrid(&state, l.codes[at:picks[0].gap], jumps[at-b.Lo:])
			at = picks[0].gap
			for rung, col := range out {
				col[picks[0].row] = state[rung]
			}
		}
		vec.DecayGrid(&state, l.codes[at:b.Hi], jumps[at-b.Lo:])
	}
	return state[:]
}
