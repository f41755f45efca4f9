// The baseline's columns.

package hxfit

import (
	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// hats are the basis of one type's baseline, at its events.
type hats struct {
	curve     baseline.Curve // without levels
	exposures []float64      // the integral of each over the sessions
	blocks    []hatBlock
	// mean is the type's mean rate, and floor the least level. A level above 0
	// lets the model give a chance to events where the fit saw none.
	mean, floor float64
}

// A hatBlock is the hats that are not 0 throughout a block of events.
type hatBlock struct {
	hats    []int
	columns [][]float64
}

func (h *hats) len() int { return len(h.exposures) }

// seen reports whether a hat covers enough of the sessions to have a level of its own.
func (h *hats) seen(j int) bool { return h.exposures[j]*h.floor > leastExposure }

// findHats places every type's knots, for events that excite each other over a memory.
func (f *fitter) findHats(memory float64) ([]hats, error) {
	all, errs := make([]hats, f.NumTypes), make([]error, f.NumTypes)
	parallel.For(f.Workers, f.NumTypes, func(typ int) {
		var knots []float64
		if knots, errs[typ] = f.Baseline.Knots(f.sample(typ, memory)); errs[typ] == nil {
			all[typ] = f.newHats(&f.streams[typ], knots)
		}
	})
	for _, err := range errs {
		if err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (f *fitter) sample(typ int, memory float64) baseline.Sample {
	return baseline.Sample{Exposure: f.exposure, Phases: f.streams[typ].phases(), Memory: memory}
}

func (f *fitter) newHats(s *stream, knots []float64) hats {
	h := hats{curve: baseline.Curve{Knots: knots, Period: f.Period}, exposures: make([]float64, len(knots)+1)}
	h.floor = floorEvents / f.Span()
	h.mean = max(float64(s.terms)/f.Span(), h.floor)
	c := baseline.Cursor{Curve: &h.curve}
	for _, w := range f.Windows {
		c.Areas(w.Origin, w.Length, func(j int, area float64) { h.exposures[j] += area })
	}
	var b *hatBlock
	var width int
	columns := make([][]float64, h.len()) // of the present block
	at := func(j int) []float64 {
		if columns[j] == nil {
			columns[j] = f.arena.Zeros(width)
			b.hats, b.columns = append(b.hats, j), append(b.columns, columns[j])
		}
		return columns[j]
	}
	f.eachTime(s, func(k int, t float64) {
		row := k % column.BlockLen
		if row == 0 {
			clear(columns)
			h.blocks = append(h.blocks, hatBlock{})
			b, width = &h.blocks[len(h.blocks)-1], vec.Pad(min(len(s.times)-k, column.BlockLen))
		}
		first, second := c.Hats(t)
		if at(first)[row] = 1 - second; second > 0 {
			at(first + 1)[row] = second
		}
		for row++; k == len(s.times)-1 && row < width; row++ {
			at(first)[row] = 1 // so that psi has a logarithm in the padding
		}
	})
	return h
}
