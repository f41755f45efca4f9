package model

import "github.com/hxsql/hxsql/model/internal/vec"

// A scorer gives a law's part of the likelihood for a block of residuals x.
// Only terms.dpp is a sum, and takes the weights w.
type scorer interface {
	// density returns the terms of log(f).
	density(sh *sheet, x, w []float64) terms
	// tail returns value, dp and dpp of log(S), given the terms f of the density.
	// The rest may be left to [terms.withHazard], and rows of no weight need only be finite.
	tail(sh *sheet, x, w []float64, f terms) terms
}

// A kinkedScorer can round the corner of its density, so that Newton's method
// has a smooth likelihood to climb.
type kinkedScorer interface{ round(share float64) }

// roundings are the stages by which a search sharpens a corner again.
var roundings = []float64{0.1, 0.02, 0.003, 3e-4}

// terms are the values of a function of x, and its derivatives in x and in the
// law's parameters p.
type terms struct {
	value, dx []float64
	dxx       []float64 // nil where it is zero
	dp, dpx   [][]float64
	dpp       []float64 // a matrix, of which the lower triangle counts
}

// termColumns returns columns for a kernel that fills them all.
func termColumns(sh *sheet) vec.Terms {
	return vec.Terms{Value: sh.column(), DX: sh.column(), DXX: sh.column(), DP: sh.column(), DPX: sh.column(), DPP: sh.column()}
}

func oneParameterDensity(sh *sheet, t *vec.Terms, w []float64) terms {
	out := oneParameterTail(sh, t.Value, t.DP, t.DPP, w)
	out.dx, out.dxx, out.dpx = t.DX, t.DXX, sh.listOf(t.DPX)
	return out
}

func oneParameterTail(sh *sheet, value, dp, dpp, w []float64) terms {
	sum := sh.sums(1)
	sum[0] = vec.Dot(w, dpp)
	return terms{value: value, dp: sh.listOf(dp), dpp: sum}
}

// weigh returns the law's terms for a page: those of log(f) where the type
// fired and of log(S) where it did not, each times its row's weight.
func weigh(sh *sheet, law scorer, p *page, x []float64) terms {
	f := law.density(sh, x, p.fired)
	switch {
	case p.plain():
		return f
	case p.censored == nil:
		return f.apply(func(column, _ []float64) []float64 { return sh.mul(p.fired, column) }, &f)
	}
	s := law.tail(sh, x, p.censored, f)
	if s.dx == nil {
		s = s.withHazard(sh, f)
	}
	for i, sum := range s.dpp {
		f.dpp[i] += sum
	}
	return f.apply(func(a, b []float64) []float64 { return sh.blend(p.fired, a, p.censored, b) }, &s)
}

// withHazard completes the terms of log(S). Its slope in x is minus the hazard
// f/S, whose own derivatives follow from those of log(f) - log(S).
func (t terms) withHazard(sh *sheet, f terms) terms {
	t.dx = sh.affine(-1, sh.exp(sh.combine(1, f.value, -1, t.value)), 0)
	t.dxx = sh.mul(t.dx, sh.combine(1, f.dx, -1, t.dx))
	t.dpx = sh.list(len(t.dp))
	for j := range t.dp {
		t.dpx = append(t.dpx, sh.mul(t.dx, sh.combine(1, f.dp[j], -1, t.dp[j])))
	}
	return t
}

// apply replaces each column by a function of it and its counterpart in other.
func (t terms) apply(op func(a, b []float64) []float64, other *terms) terms {
	t.value, t.dx = op(t.value, other.value), op(t.dx, other.dx)
	if t.dxx != nil {
		t.dxx = op(t.dxx, other.dxx)
	}
	for j := range t.dp {
		t.dp[j], t.dpx[j] = op(t.dp[j], other.dp[j]), op(t.dpx[j], other.dpx[j])
	}
	return t
}
