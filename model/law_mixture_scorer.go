// The mixture's terms of the likelihood, with their derivatives.

package model

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A mixtureScorer's parameters are, for each component, the logarithm of its
// weight, its center and the logarithm of its sigma.
//
// Derivatives of a normal law are Hermite's polynomials times its density. So
// all those of the mixture are sums over five columns for each component, its
// moments: c[0] is its share of f or S, and c[n] the n-th derivative of that
// share's numerator in the center, in units of sigma.
type mixtureScorer []Component

type moments [5][]float64

func (m Mixture) scorer() law.Scorer { return mixtureScorer(m.Components) }

// standardize returns each component's z at u = log(x).
func (m mixtureScorer) standardize(ws *column.Workspace, u []float64) [][]float64 {
	z := ws.List(len(m))
	for _, c := range m {
		z = append(z, ws.Affine(1/c.Sigma, u, -c.center()/c.Sigma))
	}
	return z
}

// normalize turns logarithms into their shares of the sum, and returns the sum's logarithm.
func normalize(ws *column.Workspace, logs [][]float64) []float64 {
	top := ws.Column()
	copy(top, logs[0])
	for _, col := range logs[1:] {
		vec.Max(top, top, col)
	}
	total := ws.Affine(0, top, 0)
	for _, col := range logs {
		vec.Combine(col, 1, col, -1, top)
		vec.Exp(col, col)
		vec.Combine(total, 1, total, 1, col)
	}
	logTotal, inverse, _ := ws.Log(total)
	for _, col := range logs {
		vec.Mul(col, col, inverse)
	}
	return ws.Combine(1, top, 1, logTotal)
}

// hermiteFactors are the columns 1-n of the recurrence He_n = z*He_(n-1) + (1-n)*He_(n-2).
var hermiteFactors = [...][]float64{column.Constant(-1), column.Constant(-2), column.Constant(-3)}

// hermite fills c with first times He_0(z), He_1(z) and so on.
func hermite(ws *column.Workspace, c [][]float64, first, z []float64) {
	c[0], c[1] = first, ws.Mul(first, z)
	for n := 2; n < len(c); n++ {
		c[n] = ws.Blend(c[n-1], z, c[n-2], hermiteFactors[n-2][:len(z)])
	}
}

// inParameters fills dp and dpp from the moments.
func (m mixtureScorer) inParameters(ws *column.Workspace, out *law.Terms, all []moments, w []float64) {
	n := 3 * len(m)
	out.DP, out.DPP = ws.List(n), ws.Sums(n*n)
	for k, c := range all {
		r := 1 / m[k].Sigma
		out.DP = append(out.DP, c[0], ws.Affine(r, c[1], 0), c[2])
		var s [5]float64
		vec.AddDots(s[:], w, c[:])
		own := out.DPP[3*k*n+3*k:]
		own[0] = s[0]
		own[n], own[n+1] = r*s[1], r*r*s[2]
		own[2*n], own[2*n+1], own[2*n+2] = s[2], r*s[3], s[4]+2*s[2]
	}
	vec.AddGram(out.DPP, n, ws.Affine(-1, w, 0), out.DP)
}

func (m mixtureScorer) Density(ws *column.Workspace, x, w []float64) law.Terms {
	u, inverse, bend := ws.Log(x)
	z, shares := m.standardize(ws, u), ws.List(len(m))
	for k, c := range m {
		shares = append(shares, ws.Affine(-0.5, ws.Mul(z[k], z[k]), math.Log(c.Weight/c.Sigma)-special.LogSqrt2Pi))
	}
	out := law.Terms{Value: ws.Combine(1, normalize(ws, shares), -1, u)}

	// A step in u is the opposite step in every center.
	all := make([]moments, len(m), maxComponents)
	pull, spread := ws.Affine(0, u, 0), ws.Affine(0, u, 0)
	for k, c := range m {
		hermite(ws, all[k][:], shares[k], z[k])
		vec.Combine(pull, 1, pull, 1/c.Sigma, all[k][1])
		vec.Combine(spread, 1, spread, 1/(c.Sigma*c.Sigma), all[k][2])
	}
	m.inParameters(ws, &out, all, w)
	du := ws.Affine(-1, pull, -1)
	out.DX = ws.Mul(du, inverse)
	out.DXX = ws.Mul(bend, ws.Combine(1, ws.Blend(pull, pull, du, ws.Ones()), -1, spread))
	out.DPX = ws.List(len(out.DP))
	vec.Mul(pull, pull, inverse)
	for k, c := range all {
		r := 1 / m[k].Sigma
		once, twice := ws.Affine(-r, inverse, 0), ws.Affine(-r*r, inverse, 0)
		for j, factor := range [3][]float64{once, twice, once} {
			out.DPX = append(out.DPX, ws.Blend(out.DP[3*k+j], pull, c[1+j], factor))
		}
	}
	return out
}

func (m mixtureScorer) Tail(ws *column.Workspace, x, w []float64, _ law.Terms) law.Terms {
	u, _, _ := ws.Log(x)
	z, shares := m.standardize(ws, u), ws.List(len(m))
	for k, c := range m {
		shares = append(shares, ws.Affine(1, normalLogSurvivals(ws, z[k]), math.Log(c.Weight)))
	}
	out := law.Terms{Value: normalize(ws, shares)}
	all := make([]moments, len(m), maxComponents)
	for k, c := range m {
		edge := ws.Affine(-0.5, ws.Mul(z[k], z[k]), math.Log(c.Weight)-special.LogSqrt2Pi)
		all[k][0] = shares[k]
		hermite(ws, all[k][1:], ws.Exp(ws.Combine(1, edge, -1, out.Value)), z[k])
	}
	m.inParameters(ws, &out, all, w)
	return out
}
