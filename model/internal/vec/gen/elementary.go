// The exponential and the logarithm on vector registers.

package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
)

// log(2) in two parts, the first of which has an exact product with any exponent.
const (
	ln2High = 0x1.62e42feep-1
	ln2Low  = math.Ln2 - ln2High
)

// The degrees of the exponential's series that leave the last digits in doubt, and all after the ninth.
const fullDegree, roughDegree = 12, 8

// expParts splits exp(x) into scale*(1+rest), where scale is a power of two
// and rest is accurate however small it is. |x| must be at most 708.
func (m *machine) expParts(x value, degree float64) (scale, rest value) {
	const rounder = 0x1.8p52 + 1023 // leaves the biased exponent in the low bits of a sum
	biased := m.fma(x, m.number(math.Log2E), m.number(rounder))
	n := m.sub(biased, m.number(rounder))
	r := m.fms(n, m.number(ln2Low), m.fms(n, m.number(ln2High), x))
	scale = m.shiftBits(build.VPSLLQ, biased, 52)

	var taylor []value
	for i, c := 2.0, 0.5; i <= degree; i, c = i+1, c/(i+1) {
		taylor = append(taylor, m.number(c))
	}
	tail := m.polynomial(r, taylor)
	return scale, m.fma(m.mul(r, r), tail, r)
}

// exp is exp(x), for x clamped to [-limit, limit].
func (m *machine) exp(x value, limit float64) value {
	scale, rest := m.expParts(m.min(m.max(x, m.number(-limit)), m.number(limit)), fullDegree)
	return m.fma(scale, rest, scale)
}

// decay returns exp(-z) and, without cancellation, 1-exp(-z), for z clamped to decayLimit.
func (m *machine) decay(z value, degree float64) (left, gone value) {
	scale, rest := m.expParts(m.neg(m.min(z, m.number(decayLimit))), degree)
	return m.fma(scale, rest, scale), m.fms(scale, rest, m.sub(m.number(1), scale))
}

// split writes a positive normal x as 2^n * f, with f from sqrt(1/2) to sqrt(2).
func (m *machine) split(x value) (n, f value) {
	low := math.Float64bits(math.Sqrt2 / 2)
	shifted := m.addBits(x, m.bits(math.Float64bits(1)-low))
	n = m.or(m.shiftBits(build.VPSRLQ, shifted, 52), m.number(0x1p52))
	return m.sub(n, m.number(0x1p52+1023)), m.addBits(m.and(shifted, m.bits(1<<52-1)), m.bits(low))
}

// log sums the series of log(f) = 2*atanh(s), where s = (f-1)/(f+1).
func (m *machine) log(x value) value {
	n, f := m.split(x)
	s := m.div(m.sub(f, m.number(1)), m.add(f, m.number(1)))
	var series []value
	for odd := 1.0; odd <= 19; odd += 2 {
		series = append(series, m.number(2/odd))
	}
	return m.fma(s, m.polynomial(m.mul(s, s), series), m.mul(n, m.number(math.Ln2)))
}

// roughLog is within 0.07 of log(x), and about -709 at zero.
func (m *machine) roughLog(x value) value {
	n, f := m.split(x)
	return m.fma(n, m.number(math.Ln2), m.sub(f, m.number(1)))
}
