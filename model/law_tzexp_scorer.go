// The trapezoid-exponential law's terms of the likelihood, and the rounding of its corner.

package model

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// tzExpScorer holds the law's constants as functions of a and ell.
type tzExpScorer struct {
	TZExp
	c, slope jet.Jet
	rounding float64 // of the corner, as a share of A
	// Beyond A, log(f) and log(S) are these minus ell*x.
	logDensity, logSurvival jet.Jet
}

func (t TZExp) scorer() law.Scorer {
	a, ell := jet.Jet{jet.Value: t.A, jet.P: 1}, jet.Jet{jet.Value: t.Ell, jet.Q: 1}
	s := a.Mul(ell)
	p := ell.Scale(6).Sub(s.Scale(2)).Div(s.Mul(s.Shift(4)).Shift(6))
	c := p.Mul(s.Shift(2)).Scale(-1).Shift(2).Div(a)
	c[jet.Value] = max(c[jet.Value], 0)
	return &tzExpScorer{t, c, p.Mul(ell).Sub(c).Div(a), 0, p.Mul(ell).Log().Add(s), p.Log().Add(s)}
}

// pieces fills the terms of a function that is log(offset + u*c + v*slope)
// below A and beyond - ell*x above it. inverse is one
// over that logarithm's argument, and 0 where above is 1.
func (t *tzExpScorer) pieces(ws *column.Workspace, x, w []float64, offset float64, u, v []float64, beyond jet.Jet) (out law.Terms, inverse, above []float64) {
	above = ws.Column()
	for i, x := range x {
		above[i] = 0.5 + math.Copysign(0.5, x-t.A)
	}
	below := ws.Affine(-1, above, 1)
	part := func(k int) []float64 { return ws.Combine(t.c[k], u, t.slope[k], v) }
	logarithm, inverse, _ := ws.Log(ws.Blend(below, ws.Affine(1, part(jet.Value), offset), above, ws.Ones()))
	inverse = ws.Mul(below, inverse)

	out.Value = ws.Blend(below, logarithm, above, ws.Affine(-t.Ell, x, beyond[jet.Value]))
	inner := ws.ListOf(ws.Mul(inverse, part(jet.P)), ws.Mul(inverse, part(jet.Q)))
	out.DP = ws.ListOf(ws.Combine(1, inner[0], beyond[jet.P], above), ws.Blend(below, inner[1], above, ws.Affine(-1, x, beyond[jet.Q])))

	var sums [3]float64
	vec.AddDots(sums[:], w, ws.ListOf(ws.Mul(inverse, u), ws.Mul(inverse, v), above))
	out.DPP = ws.Sums(4)
	vec.AddGram(out.DPP, 2, ws.Affine(-1, w, 0), inner)
	for j := range 2 {
		for k := range j + 1 {
			d := jet.Second[j][k]
			out.DPP[2*j+k] += sums[0]*t.c[d] + sums[1]*t.slope[d] + sums[2]*beyond[d]
		}
	}
	return out, inverse, above
}

func (t *tzExpScorer) Round(share float64) { t.rounding = share }

func (t *tzExpScorer) Density(ws *column.Workspace, x, w []float64) law.Terms {
	out, inverse, above := t.pieces(ws, x, w, 0, ws.Ones(), x, t.logDensity)
	rise := ws.Affine(t.slope[jet.Value], inverse, 0)
	fall := ws.Affine(-1, rise, 0)
	out.DX, out.DXX = ws.Combine(1, rise, -t.Ell, above), ws.Mul(rise, fall)
	out.DPX = ws.ListOf(
		ws.Combine(t.slope[jet.P], inverse, 1, ws.Mul(fall, out.DP[0])),
		ws.Blend(fall, out.DP[1], ws.Combine(t.slope[jet.Q], inverse, -1, above), ws.Ones()))
	if t.rounding > 0 {
		t.roundCorner(ws, &out, x, w)
	}
	return out
}

// roundCorner gives the density a continuous slope. Within a band b of A it adds
// J*(b - |x-A|)²/4b, where J is the jump in the slope, and it divides
// throughout by the new mass, 1 + J*b²/6.
func (t *tzExpScorer) roundCorner(ws *column.Workspace, out *law.Terms, x, w []float64) {
	a, ell := jet.Jet{jet.Value: t.A, jet.P: 1}, jet.Jet{jet.Value: t.Ell, jet.Q: 1}
	band := a.Scale(t.rounding)
	jump := t.c.Add(t.slope.Mul(a)).Mul(ell).Add(t.slope).Scale(-1)
	bend := jump.Div(band).Scale(0.5)
	addCurvature := func(weight float64, j jet.Jet) {
		out.DPP[0], out.DPP[2], out.DPP[3] = out.DPP[0]+weight*j[jet.PP], out.DPP[2]+weight*j[jet.PQ], out.DPP[3]+weight*j[jet.QQ]
	}
	for i, x := range x {
		if math.Abs(x-t.A) >= band[jet.Value] {
			continue
		}
		side, f, fx, fxx := -1.0, t.c.Add(t.slope.Scale(x)), t.slope, 0.0
		if x >= t.A {
			f = t.logDensity.Sub(ell.Scale(x)).Exp()
			side, fx, fxx = 1, f.Mul(ell).Scale(-1), t.Ell*t.Ell*f[jet.Value]
		}
		depth := band.Add(a.Shift(-x).Scale(side))
		tilt := bend.Mul(depth)
		rounded := f.Add(tilt.Mul(depth).Scale(0.5))
		logF, dx := rounded.Log(), fx.Sub(tilt.Scale(side)).Div(rounded)
		out.Value[i], out.DP[0][i], out.DP[1][i] = logF[jet.Value], logF[jet.P], logF[jet.Q]
		out.DX[i], out.DPX[0][i], out.DPX[1][i] = dx[jet.Value], dx[jet.P], dx[jet.Q]
		out.DXX[i] = (fxx+bend[jet.Value])/rounded[jet.Value] - dx[jet.Value]*dx[jet.Value]
		addCurvature(w[i], logF.Sub(f.Apply(0, 1/f[jet.Value], -1/(f[jet.Value]*f[jet.Value]))))
	}
	logMass := jump.Mul(band).Mul(band).Scale(1. / 6).Log1p()
	vec.Combine(out.Value, 1, out.Value, -logMass[jet.Value], ws.Ones())
	for j, dp := range out.DP {
		vec.Combine(dp, 1, dp, -logMass[jet.First[j]], ws.Ones())
	}
	addCurvature(-vec.Dot(w, ws.Ones()), logMass)
}

func (t *tzExpScorer) Tail(ws *column.Workspace, x, w []float64, _ law.Terms) law.Terms {
	u := ws.Affine(-1, x, 0)
	out, _, _ := t.pieces(ws, x, w, 1, u, ws.Mul(u, ws.Affine(0.5, x, 0)), t.logSurvival)
	exact := *t // S is smooth enough as it is
	exact.rounding = 0
	return out.WithHazard(ws, exact.Density(ws, x, w))
}
