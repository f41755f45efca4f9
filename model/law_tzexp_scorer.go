package model

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/jet"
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

func (t TZExp) scorer() scorer {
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
func (t *tzExpScorer) pieces(sh *sheet, x, w []float64, offset float64, u, v []float64, beyond jet.Jet) (out terms, inverse, above []float64) {
	above = sh.column()
	for i, x := range x {
		above[i] = 0.5 + math.Copysign(0.5, x-t.A)
	}
	below := sh.affine(-1, above, 1)
	part := func(k int) []float64 { return sh.combine(t.c[k], u, t.slope[k], v) }
	logarithm, inverse, _ := sh.log(sh.blend(below, sh.affine(1, part(jet.Value), offset), above, sh.ones()))
	inverse = sh.mul(below, inverse)

	out.value = sh.blend(below, logarithm, above, sh.affine(-t.Ell, x, beyond[jet.Value]))
	inner := sh.listOf(sh.mul(inverse, part(jet.P)), sh.mul(inverse, part(jet.Q)))
	out.dp = sh.listOf(sh.combine(1, inner[0], beyond[jet.P], above), sh.blend(below, inner[1], above, sh.affine(-1, x, beyond[jet.Q])))

	var sums [3]float64
	vec.AddDots(sums[:], w, sh.listOf(sh.mul(inverse, u), sh.mul(inverse, v), above))
	out.dpp = sh.sums(4)
	vec.AddGram(out.dpp, 2, sh.affine(-1, w, 0), inner)
	for j := range 2 {
		for k := range j + 1 {
			d := jet.Second[j][k]
			out.dpp[2*j+k] += sums[0]*t.c[d] + sums[1]*t.slope[d] + sums[2]*beyond[d]
		}
	}
	return out, inverse, above
}

func (t *tzExpScorer) round(share float64) { t.rounding = share }

func (t *tzExpScorer) density(sh *sheet, x, w []float64) terms {
	out, inverse, above := t.pieces(sh, x, w, 0, sh.ones(), x, t.logDensity)
	rise := sh.affine(t.slope[jet.Value], inverse, 0)
	fall := sh.affine(-1, rise, 0)
	out.dx, out.dxx = sh.combine(1, rise, -t.Ell, above), sh.mul(rise, fall)
	out.dpx = sh.listOf(
		sh.combine(t.slope[jet.P], inverse, 1, sh.mul(fall, out.dp[0])),
		sh.blend(fall, out.dp[1], sh.combine(t.slope[jet.Q], inverse, -1, above), sh.ones()))
	if t.rounding > 0 {
		t.roundCorner(sh, &out, x, w)
	}
	return out
}

// roundCorner gives the density a continuous slope. Within a band b of A it adds
// J*(b - |x-A|)²/4b, where J is the jump in the slope, and it divides
// throughout by the new mass, 1 + J*b²/6.
func (t *tzExpScorer) roundCorner(sh *sheet, out *terms, x, w []float64) {
	a, ell := jet.Jet{jet.Value: t.A, jet.P: 1}, jet.Jet{jet.Value: t.Ell, jet.Q: 1}
	band := a.Scale(t.rounding)
	jump := t.c.Add(t.slope.Mul(a)).Mul(ell).Add(t.slope).Scale(-1)
	bend := jump.Div(band).Scale(0.5)
	addCurvature := func(weight float64, j jet.Jet) {
		out.dpp[0], out.dpp[2], out.dpp[3] = out.dpp[0]+weight*j[jet.PP], out.dpp[2]+weight*j[jet.PQ], out.dpp[3]+weight*j[jet.QQ]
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
		out.value[i], out.dp[0][i], out.dp[1][i] = logF[jet.Value], logF[jet.P], logF[jet.Q]
		out.dx[i], out.dpx[0][i], out.dpx[1][i] = dx[jet.Value], dx[jet.P], dx[jet.Q]
		out.dxx[i] = (fxx+bend[jet.Value])/rounded[jet.Value] - dx[jet.Value]*dx[jet.Value]
		addCurvature(w[i], logF.Sub(f.Apply(0, 1/f[jet.Value], -1/(f[jet.Value]*f[jet.Value]))))
	}
	logMass := jump.Mul(band).Mul(band).Scale(1. / 6).Log1p()
	vec.Combine(out.value, 1, out.value, -logMass[jet.Value], sh.ones())
	for j, dp := range out.dp {
		vec.Combine(dp, 1, dp, -logMass[jet.First[j]], sh.ones())
	}
	addCurvature(-vec.Dot(w, sh.ones()), logMass)
}

func (t *tzExpScorer) tail(sh *sheet, x, w []float64, _ terms) terms {
	u := sh.affine(-1, x, 0)
	out, _, _ := t.pieces(sh, x, w, 1, u, sh.mul(u, sh.affine(0.5, x, 0)), t.logSurvival)
	exact := *t // S is smooth enough as it is
	exact.rounding = 0
	return out.withHazard(sh, exact.density(sh, x, w))
}
