// Each gap's own gradient, for the sandwich estimator of the covariance.

package likelihood

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// ScoreProducts sums, over the gaps, the products of each gap's own gradient in
// the layout's free coordinates. Of the matrix, the lower triangle counts.
func ScoreProducts(j parallel.Job, l *params.Layout, ev *events.Series, x []float64) []float64 {
	o := NewObjective(j, l, params.Indices(len(l.Types)), l.Free())
	o.Hold(x)
	readers := make([]*reader, len(o.passes))
	for k := range o.passes {
		o.prepare(&o.passes[k], l.LawOf(x).Scorer())
		readers[k] = newReader(ev, o.passes[k].Intensity)
	}
	n, ws := len(o.free), column.NewWorkspace()
	defer ws.Release()
	products, scores := make([]float64, n*n), column.Make(n, column.BlockLen)
	for b := 0; b < len(ev.Blocks) && !j.Stopped(); b++ {
		block := &ev.Blocks[b]
		for i := range scores {
			scores[i] = scores[i][:vec.Pad(block.Len())]
			clear(scores[i])
		}
		for k := range o.passes {
			for p, score := range o.passes[k].scores(ws, readers[k].read(ws, block)) {
				for _, d := range o.passes[k].jacobian[p].First {
					if i := o.position[d.I]; i >= 0 {
						vec.Combine(scores[i], 1, scores[i], d.D, score)
					}
				}
			}
		}
		vec.AddGram(products, n, ws.Ones(), scores)
	}
	return products
}

// scores returns each row's own gradient, as a column for each parameter.
func (ps *pass) scores(ws *column.Workspace, b *Batch) [][]float64 {
	sides := ps.terms(ws, b)
	psi, phi := ps.slopes(ws, b, kernel.Psi), ps.slopes(ws, b, kernel.Phi)
	scores := ws.List(len(psi) + len(sides[kernel.Phi].DP))
	for i := range psi {
		scores = append(scores, ws.Blend(sides[kernel.Psi].DX, psi[i], sides[kernel.Phi].DX, phi[i]))
	}
	return append(scores, sides[kernel.Phi].DP...)
}
