// A law's log-density and log-survival for a block of residuals, with their derivatives.

package law

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A Scorer gives a law's part of the likelihood for a block of residuals x.
// Only Terms.DPP is a sum, and takes the weights w.
type Scorer interface {
	// Density returns the terms of log(f).
	Density(ws *column.Workspace, x, w []float64) Terms
	// Tail returns Value, DP and DPP of log(S), given the terms f of the density.
	// The rest may be left to [Terms.WithHazard], and rows of no weight need only be finite.
	Tail(ws *column.Workspace, x, w []float64, f Terms) Terms
}

// CDF replaces each of some positive numbers by the scorer's distribution function there.
func CDF(s Scorer, x []float64) {
	ws := column.NewWorkspace()
	defer ws.Release()
	for part := range slices.Chunk(x, column.BlockLen) {
		ws.Reset(len(part))
		ones, padded := ws.Ones(), ws.Column()
		copy(padded[copy(padded, part):], ones)
		tail := s.Tail(ws, padded, ones, s.Density(ws, padded, ones))
		copy(part, ws.Affine(-1, ws.Exp(tail.Value), 1))
	}
}

// A KinkedScorer can round the corner of its density, so that Newton's method
// has a smooth likelihood to climb.
type KinkedScorer interface {
	// Round sets the width of the rounding, as a share of the corner's distance from 0.
	Round(share float64)
}

// A LinearScorer has a log-density that is linear in x and log(x), and at most one
// parameter. A block of residuals then enters the likelihood by two sums alone.
type LinearScorer interface {
	Linear() Linear
}

// Linear is the log-density Constant + LogX*log(x) + X*x.
type Linear struct{ Constant, LogX, X Coefficient }

// A Coefficient is a number, with its derivatives in the law's parameter.
type Coefficient struct{ Value, DP, DPP float64 }

// Terms are the values of a function of x, and its derivatives in x and in the
// law's parameters p.
type Terms struct {
	Value, DX []float64
	DXX       []float64 // nil where it is zero
	DP, DPX   [][]float64
	DPP       []float64 // a matrix, of which the lower triangle counts
}

// TermColumns returns columns for a vector kernel that fills them all.
func TermColumns(ws *column.Workspace) vec.Terms {
	return vec.Terms{Value: ws.Column(), DX: ws.Column(), DXX: ws.Column(), DP: ws.Column(), DPX: ws.Column(), DPP: ws.Column()}
}

// OneParameterDensity returns the terms of log(f) for a law of one parameter, from a column for each.
func OneParameterDensity(ws *column.Workspace, t *vec.Terms, w []float64) Terms {
	out := OneParameterTail(ws, t.Value, t.DP, t.DPP, w)
	out.DX, out.DXX, out.DPX = t.DX, t.DXX, ws.ListOf(t.DPX)
	return out
}

// OneParameterTail is [OneParameterDensity] for the terms that [Scorer.Tail] must return.
func OneParameterTail(ws *column.Workspace, value, dp, dpp, w []float64) Terms {
	sum := ws.Sums(1)
	sum[0] = vec.Dot(w, dpp)
	return Terms{Value: value, DP: ws.ListOf(dp), DPP: sum}
}

// WithHazard completes the terms of log(S). Its slope in x is minus the hazard
// f/S, whose own derivatives follow from those of log(f) - log(S).
func (t Terms) WithHazard(ws *column.Workspace, f Terms) Terms {
	t.DX = t.slope(ws, f)
	t.DXX = ws.Mul(t.DX, ws.Combine(1, f.DX, -1, t.DX))
	t.DPX = ws.List(len(t.DP))
	for j := range t.DP {
		t.DPX = append(t.DPX, ws.Mul(t.DX, ws.Combine(1, f.DP[j], -1, t.DP[j])))
	}
	return t
}

// slope returns that of log(S), given the terms f of the density.
func (t *Terms) slope(ws *column.Workspace, f Terms) []float64 {
	return ws.Affine(-1, ws.Exp(ws.Combine(1, f.Value, -1, t.Value)), 0)
}
