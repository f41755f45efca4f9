package model

import (
	"math"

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

func (m Mixture) scorer() scorer { return mixtureScorer(m.Components) }

// standardize returns each component's z at u = log(x).
func (m mixtureScorer) standardize(sh *sheet, u []float64) [][]float64 {
	z := sh.list(len(m))
	for _, c := range m {
		z = append(z, sh.affine(1/c.Sigma, u, -c.center()/c.Sigma))
	}
	return z
}

// normalize turns logarithms into their shares of the sum, and returns the sum's logarithm.
func normalize(sh *sheet, logs [][]float64) []float64 {
	top := sh.column()
	copy(top, logs[0])
	for _, column := range logs[1:] {
		for i, v := range column {
			top[i] = max(top[i], v)
		}
	}
	total := sh.affine(0, top, 0)
	for _, column := range logs {
		vec.Combine(column, 1, column, -1, top)
		vec.Exp(column, column)
		vec.Combine(total, 1, total, 1, column)
	}
	logTotal, inverse, _ := sh.log(total)
	for _, column := range logs {
		vec.Mul(column, column, inverse)
	}
	return sh.combine(1, top, 1, logTotal)
}

// hermiteFactors are the columns 1-n of the recurrence He_n = z*He_(n-1) + (1-n)*He_(n-2).
var hermiteFactors = [...][]float64{constant(-1), constant(-2), constant(-3)}

// hermite fills c with first times He_0(z), He_1(z) and so on.
func hermite(sh *sheet, c [][]float64, first, z []float64) {
	c[0], c[1] = first, sh.mul(first, z)
	for n := 2; n < len(c); n++ {
		c[n] = sh.blend(c[n-1], z, c[n-2], hermiteFactors[n-2][:len(z)])
	}
}

// inParameters fills dp and dpp from the moments.
func (m mixtureScorer) inParameters(sh *sheet, out *terms, all []moments, w []float64) {
	n := 3 * len(m)
	out.dp, out.dpp = sh.list(n), sh.sums(n*n)
	for k, c := range all {
		r := 1 / m[k].Sigma
		out.dp = append(out.dp, c[0], sh.affine(r, c[1], 0), c[2])
		var s [5]float64
		vec.AddDots(s[:], w, c[:])
		own := out.dpp[3*k*n+3*k:]
		own[0] = s[0]
		own[n], own[n+1] = r*s[1], r*r*s[2]
		own[2*n], own[2*n+1], own[2*n+2] = s[2], r*s[3], s[4]+2*s[2]
	}
	vec.AddGram(out.dpp, n, sh.affine(-1, w, 0), out.dp)
}

func (m mixtureScorer) density(sh *sheet, x, w []float64) terms {
	u, inverse, bend := sh.log(x)
	z, shares := m.standardize(sh, u), sh.list(len(m))
	for k, c := range m {
		shares = append(shares, sh.affine(-0.5, sh.mul(z[k], z[k]), math.Log(c.Weight/c.Sigma)-logSqrt2Pi))
	}
	out := terms{value: sh.combine(1, normalize(sh, shares), -1, u)}

	// A step in u is the opposite step in every center.
	all := make([]moments, len(m), maxComponents)
	pull, spread := sh.affine(0, u, 0), sh.affine(0, u, 0)
	for k, c := range m {
		hermite(sh, all[k][:], shares[k], z[k])
		vec.Combine(pull, 1, pull, 1/c.Sigma, all[k][1])
		vec.Combine(spread, 1, spread, 1/(c.Sigma*c.Sigma), all[k][2])
	}
	m.inParameters(sh, &out, all, w)
	du := sh.affine(-1, pull, -1)
	out.dx = sh.mul(du, inverse)
	out.dxx = sh.mul(bend, sh.combine(1, sh.blend(pull, pull, du, sh.ones()), -1, spread))
	out.dpx = sh.list(len(out.dp))
	vec.Mul(pull, pull, inverse)
	for k, c := range all {
		r := 1 / m[k].Sigma
		once, twice := sh.affine(-r, inverse, 0), sh.affine(-r*r, inverse, 0)
		for j, factor := range [3][]float64{once, twice, once} {
			out.dpx = append(out.dpx, sh.blend(out.dp[3*k+j], pull, c[1+j], factor))
		}
	}
	return out
}

func (m mixtureScorer) tail(sh *sheet, x, w []float64, _ terms) terms {
	u, _, _ := sh.log(x)
	z, shares := m.standardize(sh, u), sh.list(len(m))
	for k, c := range m {
		column, logWeight := sh.column(), math.Log(c.Weight)
		for i, z := range z[k] {
			column[i] = logWeight + logNormalTail(z)
		}
		shares = append(shares, column)
	}
	out := terms{value: normalize(sh, shares)}
	all := make([]moments, len(m), maxComponents)
	for k, c := range m {
		edge := sh.affine(-0.5, sh.mul(z[k], z[k]), math.Log(c.Weight)-logSqrt2Pi)
		all[k][0] = shares[k]
		hermite(sh, all[k][1:], sh.exp(sh.combine(1, edge, -1, out.value)), z[k])
	}
	m.inParameters(sh, &out, all, w)
	return out
}
