// The gaps of a sample, picked by the octave of their length.

package search

import (
	"math"
	"slices"
	"sort"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A stratum is the rows from lo to hi, which stand for count gaps.
type stratum struct{ lo, hi, count int }

// A pick is a gap that was picked, and its row in the sample.
type pick struct{ gap, row int }

// strata are the octaves where the type fired, then those where it did not.
const strata = 2 * vec.Octaves

// eachStratum visits the gaps of a chunk, a block at a time, with their strata for a type.
func (g *Grid) eachStratum(c *events.Chunk, typ int, visit func(lo int, strata []uint8)) {
	var buffer [column.BlockLen]uint8
	for i := range c.Blocks {
		b := &c.Blocks[i]
		octaves := g.octaves[b.Lo:b.Hi]
		if g.ev.Types > 1 || g.ev.Ending(b.Session, b.Hi-1) == 0 {
			for k, octave := range octaves {
				if !g.ev.Has(g.ev.Ending(b.Session, b.Lo+k), typ) {
					octave += vec.Octaves
				}
				buffer[k] = octave
			}
			octaves = buffer[:len(octaves)]
		}
		visit(b.Lo, octaves)
	}
}

// draw chooses about size gaps for a type.
func (g *Grid) draw(j parallel.Job, typ, size int) *typeSample {
	chunks := g.ev.Chunks
	before := make([][strata]int, len(chunks)+1) // the gaps of each stratum before each chunk
	parallel.For(j.Workers, len(chunks), func(i int) {
		counts := &before[i+1]
		g.eachStratum(&chunks[i], typ, func(_ int, of []uint8) {
			for _, s := range of {
				counts[s%strata]++
			}
		})
	})
	for i := range chunks {
		for s := range strata {
			before[i+1][s] += before[i][s]
		}
	}
	t := g.allot(&before[len(chunks)], size)
	picks := make([][]pick, len(chunks))
	parallel.For(j.Workers, len(chunks), func(i int) { picks[i] = t.pickFrom(g, &chunks[i], typ, &before[i]) })
	t.picks = slices.Concat(picks...)
	for i := range t.tau {
		t.tau[i] = g.ev.Shortest
	}
	for _, p := range t.picks {
		t.tau[p.row] = g.ev.Gaps[p.gap]
	}
	return t
}

// allot shares out the rows: half by each stratum's count, and half by its square root.
func (g *Grid) allot(counts *[strata]int, size int) *typeSample {
	total, roots := 0.0, 0.0
	for _, count := range counts {
		total, roots = total+float64(count), roots+math.Sqrt(float64(count))
	}
	t, rows := &typeSample{strata: make([]stratum, strata)}, 0
	for s, count := range counts {
		if s == vec.Octaves {
			t.firstCensored = rows
		}
		share := (float64(count)/total + math.Sqrt(float64(count))/roots) / 2
		t.strata[s] = stratum{rows, rows + min(count, fewestInStratum+int(share*float64(size))), count}
		rows = t.strata[s].hi
	}
	columns := g.columns(3, vec.Pad(rows))
	t.tau, t.fired, t.censored = columns[0], columns[1], columns[2]
	for s, st := range t.strata {
		weights := t.fired
		if s >= vec.Octaves {
			weights = t.censored
		}
		for row := st.lo; row < st.hi; row++ {
			weights[row] = float64(st.count) / float64(st.hi-st.lo)
		}
	}
	return t
}

// rank returns which of the stratum's gaps, in order of time, a row stands at.
func (st stratum) rank(row int) int {
	if row == st.hi {
		return st.count
	}
	return (2*(row-st.lo) + 1) * st.count / (2 * (st.hi - st.lo))
}

func (t *typeSample) pickFrom(g *Grid, c *events.Chunk, typ int, before *[strata]int) []pick {
	var next, wait [strata]int // each stratum's next row, and the gaps to pass before it
	for s, st := range t.strata {
		next[s] = st.lo + sort.Search(st.hi-st.lo, func(k int) bool { return st.rank(st.lo+k) >= before[s] })
		wait[s] = st.rank(next[s]) - before[s]
	}
	picks := make([]pick, 0, len(t.tau)/len(g.ev.Chunks))
	g.eachStratum(c, typ, func(lo int, of []uint8) {
		for k, s := range of {
			if wait[s%strata]--; wait[s%strata] < 0 {
				picks = append(picks, pick{lo + k, next[s]})
				wait[s] = t.strata[s].rank(next[s]+1) - t.strata[s].rank(next[s]) - 1
				next[s]++
			}
		}
	})
	return picks
}
