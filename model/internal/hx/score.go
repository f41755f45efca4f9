// The likelihood and the residuals of a known model.

package hx

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/ks"
	"github.com/hxsql/hxsql/model/internal/parallel"
)

// A Score is how well a model explains some gaps.
type Score struct {
	// Parts is the log-likelihood of each stretch of gaps that was asked for.
	Parts []float64
	// Residuals are unit exponential if the model is right.
	Residuals []float64
	// Expected is the events that the model expects of each session, given their past: its cumulative hazard.
	Expected []float64
}

// LogLik returns the whole log-likelihood.
func (s Score) LogLik() float64 { return floats.Sum(s.Parts) }

// KS returns the Kolmogorov-Smirnov distance of the residuals from their law.
func (s Score) KS(workers int) float64 {
	if len(s.Residuals) == 0 || floats.HasNaN(s.Residuals) {
		return math.NaN()
	}
	return ks.Distance(s.Residuals, ks.Exponential, workers)
}

// ByType returns the events of each type.
func (g *Gaps) ByType() [][]int32 { return g.byType }

func (g *Gaps) listByType() [][]int32 {
	counts, lists := make([]int, g.NumTypes), make([][]int32, g.NumTypes)
	for _, typ := range g.Types {
		counts[typ]++
	}
	for typ, count := range counts {
		lists[typ] = make([]int32, 0, count)
	}
	for i, typ := range g.Types {
		lists[typ] = append(lists[typ], int32(i))
	}
	return lists
}

// AddJumps adds a function of each event's mark, times a weight, at the gap that the event starts.
func (g *Gaps) AddJumps(jumps []float64, events []int32, shape *Shape, function int, weight float64) {
	if g.Marks == nil {
		weight *= shape.Marks.At(function, 0)
		for _, i := range events {
			jumps[g.Starts[i]] += weight
		}
		return
	}
	for _, i := range events {
		jumps[g.Starts[i]] += weight * shape.Marks.At(function, g.Marks[i])
	}
}

// Score scores a model on the stretches of gaps that stop before each of the ends.
func (g *Gaps) Score(ctx context.Context, workers int, m *Model, ends []int) Score {
	byType, scores := g.ByType(), make([]Score, g.NumTypes)
	incoming := make([][][]Link, g.NumTypes) // by target and scale
	for typ := range incoming {
		incoming[typ] = make([][]Link, len(m.Scales))
	}
	for _, l := range m.Links {
		incoming[l.Target][l.Scale] = append(incoming[l.Target][l.Scale], l)
	}
	parallel.For(workers, g.NumTypes, func(typ int) {
		in, jumps := g.NewIntegrals(g.Column), g.Column()
		g.SetBaseline(in, &m.Baselines[typ])
		for k, links := range incoming[typ] {
			if len(links) == 0 || ctx.Err() != nil {
				continue
			}
			clear(jumps)
			for _, l := range links {
				g.AddJumps(jumps, byType[l.Source], &m.Shape, l.Mark, l.Weight)
			}
			g.Excite(in, jumps, m.Scales[k])
		}
		scores[typ] = g.scoreType(ctx, m, typ, in, ends)
	})
	for _, s := range scores[1:] {
		floats.Add(scores[0].Parts, s.Parts)
		floats.Add(scores[0].Expected, s.Expected)
		scores[0].Residuals = append(scores[0].Residuals, s.Residuals...)
	}
	return scores[0]
}

func (g *Gaps) scoreType(ctx context.Context, m *Model, typ int, in Integrals, ends []int) Score {
	ws, scorer := column.NewWorkspace(), m.Law.Scorer()
	defer ws.Release()
	score, hazards := Score{Parts: make([]float64, len(ends)), Expected: make([]float64, len(g.Ends))}, g.Column()
	for _, b := range g.Blocks(typ, scoreReach, 1) {
		if ctx.Err() != nil {
			return score
		}
		ws.Reset(len(b.Gaps))
		terms, own := b.score(ws, scorer, b.Probes(ws, b.Gather(ws, in)), typ)
		part, _ := slices.BinarySearch(ends, int(b.Gaps[0]))
		for row, gap := range b.Gaps {
			for int(gap) >= ends[part] {
				part++
			}
			score.Parts[part] += terms[row]
			hazards[gap] = max(own[row], 0)
		}
	}
	first := 0
	for session, end := range g.Ends {
		score.Expected[session], first = floats.Sum(hazards[first:end]), end
	}
	score.Residuals = g.residuals(typ, hazards)
	return score
}

// residuals sums the hazards from each event of a type to its next.
//
// A session's last wait is cut short, and leaving it out would favour short
// residuals. So the next session's first wait carries on from it: on the clock
// of the cumulative hazard the events are a Poisson process, which has no memory.
func (g *Gaps) residuals(typ int, hazards []float64) []float64 {
	residuals, gap := g.arena.Take(len(g.Times) / g.NumTypes)[:0], 0
	for _, w := range g.Windows {
		for i := w.First; i < w.Hi; i++ {
			if end := int(g.Starts[i]); int(g.Types[i]) == typ {
				sum := 0.0
				for ; gap < end; gap++ {
					sum += hazards[gap]
				}
				residuals = append(residuals, sum)
			}
		}
	}
	return residuals
}
