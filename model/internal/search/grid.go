// The grid of betas, and one pass that follows the excitation at all of them.

package search

import (
	"math"
	"sync"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A Grid is the betas that the search tries: from one under which the whole
// span hardly decays, by factors of four, to one under which the shortest gap does.
type Grid struct {
	ev          *events.Series
	base        float64 // the lowest point's beta
	logBase     float64
	Points      int
	carving     sync.Mutex // types ask for columns side by side
	*gridMemory            // nil until a sample needs it
}

// gridMemory passes from fit to fit, which spares the garbage collector.
type gridMemory struct {
	codes   []uint16 // of the gaps
	octaves []uint8
	numbers []float64
}

var gridMemories = sync.Pool{New: func() any { return new(gridMemory) }}

// columns returns zeroed columns, which are good until the grid is released.
func (g *Grid) columns(count, width int) [][]float64 {
	const pooled = 1 << 18
	g.carving.Lock()
	defer g.carving.Unlock()
	if len(g.numbers)+count*width > pooled {
		return column.Make(count, width)
	}
	numbers := column.Carve(&g.numbers, count*width)
	clear(numbers)
	return column.Split(numbers, width)
}

func (g *Grid) release() {
	if g.gridMemory != nil && len(g.codes) <= events.ChunkLen {
		gridMemories.Put(g.gridMemory)
	}
	g.gridMemory = nil
}

func newGrid(ev *events.Series) *Grid {
	g := &Grid{ev: ev, base: slowestPoint / ev.Span}
	g.logBase = math.Log(g.base)
	g.Points = min(int(math.Log(fastestPoint/(ev.Shortest*g.base))/GridStep)+1, vec.GridPoints)
	return g
}

// LogBeta returns the logarithm of a point's beta.
func (g *Grid) LogBeta(point int) float64 { return g.logBase + GridStep*float64(point) }

// height is the inverse of LogBeta.
func (g *Grid) height(logBeta float64) float64 { return (logBeta - g.logBase) / GridStep }

// nearest returns the point that is nearest to a beta.
func (g *Grid) nearest(logBeta float64) int {
	return int(min(max(math.Round(g.height(logBeta)), 0), float64(g.Points-1)))
}

// pointOf returns the point that a beta lies on, if there is one.
func (g *Grid) pointOf(beta float64) (point int, ok bool) {
	point = g.nearest(math.Log(beta))
	return point, math.Abs(math.Log(beta)-g.LogBeta(point)) < 1e-9
}

// encode rounds the gaps for [vec.DecayGrid], once.
func (g *Grid) encode(j parallel.Job) {
	if g.gridMemory != nil {
		return
	}
	g.gridMemory = gridMemories.Get().(*gridMemory)
	gaps := g.ev.Gaps
	if cap(g.codes) < len(gaps) {
		g.codes, g.octaves = make([]uint16, len(gaps)), make([]uint8, len(gaps))
	}
	g.codes, g.octaves, g.numbers = g.codes[:len(gaps)], g.octaves[:len(gaps)], g.numbers[:0]
	parallel.Ranges(j.Workers, len(gaps), events.ChunkLen, func(_, lo, hi int) {
		vec.Encode(g.codes[lo:hi], g.octaves[lo:hi], gaps[lo:hi], g.base)
	})
}

// states returns the excitation at the start of each picked gap, in a column
// for each source type and point. Gaps are rounded by 3% on the way.
func (g *Grid) states(j parallel.Job, picks []pick, width int) [][]float64 {
	ev, states := g.ev, g.columns(g.ev.Types*g.Points, width)
	for source := range ev.Types {
		carries := ev.Carries(j,
			func(c *events.Chunk) []float64 { return g.follow(c, source, nil, nil, nil) },
			func(state []float64, seconds float64) {
				for point := range state {
					state[point] *= math.Exp(-math.Ldexp(g.base*seconds, 2*point))
				}
			})
		parallel.For(j.Workers, len(ev.Chunks), func(i int) {
			if c := &ev.Chunks[i]; !j.Stopped() {
				own := picksIn(picks, c.Blocks[0].Lo, c.Blocks[len(c.Blocks)-1].Hi)
				g.follow(c, source, carries[i], own, states[source*g.Points:][:g.Points])
			}
		})
	}
	return states
}

// follow takes all points through a chunk, records them at the picks, and returns their last state.
func (g *Grid) follow(c *events.Chunk, source int, carry []float64, picks []pick, out [][]float64) []float64 {
	var state [vec.GridPoints]float64
	copy(state[:], carry)
	ws := column.NewWorkspace()
	defer ws.Release()
	for i := range c.Blocks {
		b := &c.Blocks[i]
		if b.Opens() {
			for point := range state {
				state[point] = special.Indicator(g.ev.Has(b.Session.Opening, source))
			}
		}
		ws.Reset(b.Len())
		jumps, at := g.ev.Fired(ws, b, source), b.Lo
		for ; len(picks) > 0 && picks[0].gap < b.Hi; picks = picks[1:] {
			vec.DecayGrid(&state, g.codes[at:picks[0].gap], jumps[at-b.Lo:])
			at = picks[0].gap
			for point, col := range out {
				col[picks[0].row] = state[point]
			}
		}
		vec.DecayGrid(&state, g.codes[at:b.Hi], jumps[at-b.Lo:])
	}
	return state[:]
}
