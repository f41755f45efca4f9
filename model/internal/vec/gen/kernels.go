// The list of vector kernels, and those for sums and decays.

package main

import (
	"math"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// These repeat constants of package vec, whose tests fail if the two differ.
const (
	decayLimit = 80
	expLimit   = 700
	degree     = 32
	gridPoints = 32
)

// kernels lists every assembly function. The plain loop that each stands for,
// and the meaning of its parameters, are in package vec.
var kernels = []kernel{
	{"expVector", "(dst, x []float64)", 2, exp},
	{"logVector", "(dst, x []float64)", 2, logarithm},
	{"mulVector", "(dst, x, y []float64)", 2, multiply},
	{"maxVector", "(dst, x, y []float64)", 2, maximum},
	{"combineVector", "(dst, x, y []float64, a, b float64)", 2, combine},
	{"addFourVector", "(dst, x0, x1, x2, x3 []float64, w0, w1, w2, w3 float64)", 2, addFour},
	{"blendVector", "(dst, v, x, w, y []float64)", 2, blend},
	{"polynomialVector", "(dst, x []float64, c *[32]float64)", 2, polynomial},
	{"dotsVector", "(w, x0, x1, x2, x3 []float64, sums *[4]float64)", 1, dots},
	{"tileVector", "(w, x0, x1, x2, y0, y1, y2 []float64, sums *[9]float64)", 1, tile},
	{"logSumsVector", "(x []float64, r float64, sums *[3]float64)", 1, logSums},
	{"logJetVector", "(w, base, x0, x1, x2 []float64, r float64, sums *[7]float64)", 1, logJet},
	{"leastVector", "(x []float64, lanes *[16]float64)", 2, least},
	{"decayVector", "(left, area, tau []float64, beta, inverse float64)", 2, decay},
	{"exciteValueVector", "(a, b, left, area, jump []float64, state *[3]float64)", 2, exciteValue},
	{"followVector", "(end, tau []float64, beta, before float64)", 2, follow},
	{"followMeanVector", "(end, mean, tau, overTau []float64, beta, inverse, before float64)", 2, followMean},
	{"exciteVector", "(a0, a1, a2, b0, b1, b2, left, area, tau, jump []float64, beta, inverse float64, state *[3]float64)", 1, excite},
	{"decayGridVector", "(codes []uint16, jump []float64, table *[2048]float64, state *[32]float64)", 1, decayGrid},
	{"invertVector", "(x, rest, u, d []float64)", 2, invert},
	{"logTermsVector", "(value, dx, dxx, x []float64)", 2, logTerms},
	{"gammaTermsVector", "(value, dx, dxx, dp, dpx, x []float64, k, c0, c1 float64)", 2, gammaTerms},
	{"weibullTermsVector", "(value, dx, dxx, dp, dpx, dpp, x []float64, k, logK, inverse, g0, g1, g2 float64)", 2, weibullTerms},
	{"logNormalTermsVector", "(value, dx, dxx, dp, dpx, dpp, x []float64, inverse, shift, c float64)", 2, logNormalTerms},
}

func columns(names string) []string { return strings.Fields(names) }

func exp(m *machine) {
	m.loop(columns("dst x"), func() { m.store("dst", m.exp(m.load("x"), expLimit)) })
}

func logarithm(m *machine) {
	m.loop(columns("dst x"), func() { m.store("dst", m.log(m.load("x"))) })
}

func multiply(m *machine) {
	m.loop(columns("dst x y"), func() { m.store("dst", m.mul(m.load("x"), m.load("y"))) })
}

func maximum(m *machine) {
	m.loop(columns("dst x y"), func() { m.store("dst", m.max(m.load("x"), m.load("y"))) })
}

func combine(m *machine) {
	a, b := m.scalar("a"), m.scalar("b")
	m.loop(columns("dst x y"), func() { m.store("dst", m.fma(a, m.load("x"), m.mul(b, m.load("y")))) })
}

func addFour(m *machine) {
	weights := []value{m.scalar("w0"), m.scalar("w1"), m.scalar("w2"), m.scalar("w3")}
	m.loop(columns("dst x0 x1 x2 x3"), func() {
		sum := m.load("dst")
		for k, x := range columns("x0 x1 x2 x3") {
			sum = m.fma(weights[k], m.load(x), sum)
		}
		m.store("dst", sum)
	})
}

func blend(m *machine) {
	m.loop(columns("dst v x w y"), func() {
		m.store("dst", m.fma(m.load("v"), m.load("x"), m.mul(m.load("w"), m.load("y"))))
	})
}

func polynomial(m *machine) {
	c := array("c")
	m.loop(columns("dst x"), func() {
		x := m.load("x")
		square := m.mul(x, x)
		even, odd := m.copy(m.broadcast(c.Offset(8*(degree-2)))), m.copy(m.broadcast(c.Offset(8*(degree-1))))
		for i := degree - 4; i >= 0; i -= 2 {
			m.fuse(build.VFMADD213PD, square, m.broadcast(c.Offset(8*i)), even)
			m.fuse(build.VFMADD213PD, square, m.broadcast(c.Offset(8*i+8)), odd)
		}
		m.store("dst", m.fma(odd, x, even))
	})
}

func zeros(m *machine, count int) []value {
	sums := make([]value, count)
	for i := range sums {
		sums[i] = m.copy(m.number(0))
	}
	return sums
}

// reduce runs a loop that adds to count sums, and then stores them.
func reduce(m *machine, names string, count int, body func(sums []value)) {
	sums := zeros(m, count)
	m.loop(columns(names), func() { body(sums) })
	out := array("sums")
	for i, sum := range sums {
		m.storeSum(sum, out.Offset(8*i))
	}
}

func dots(m *machine) {
	reduce(m, "w x0 x1 x2 x3", 4, func(sums []value) {
		w := m.load("w")
		for i, x := range columns("x0 x1 x2 x3") {
			m.accumulate(sums[i], w, m.load(x))
		}
	})
}

func tile(m *machine) {
	reduce(m, "w x0 x1 x2 y0 y1 y2", 9, func(sums []value) {
		w := m.load("w")
		ys := []value{m.load("y0"), m.load("y1"), m.load("y2")}
		for i, x := range columns("x0 x1 x2") {
			wx := m.mul(w, m.load(x))
			for j, y := range ys {
				m.accumulate(sums[3*i+j], wx, y)
			}
		}
	})
}

// sumLogs runs a loop that adds to count sums, and returns a z. It stores the sum
// of log(z), which it takes as the logarithm of a product, and then the others.
func sumLogs(m *machine, names string, count int, body func(sums []value) (z value)) {
	product, twos, sums := m.copy(m.number(1)), m.copy(m.number(0)), zeros(m, count)
	m.loop(columns(names), func() {
		n, f := m.split(body(sums))
		m.assign(product, m.mul(product, f))
		m.assign(twos, m.add(twos, n))
	})
	out := array("sums")
	for i, sum := range sums {
		m.storeSum(sum, out.Offset(8+8*i))
	}
	m.storeSum(m.fma(twos, m.number(math.Ln2), m.log(product)), out)
}

// logSums takes two vectors at a time, which share a division and a logarithm.
func logSums(m *machine) {
	r := m.scalar("r")
	m.stride *= 2
	sumLogs(m, "x", 2, func(sums []value) value {
		x := []value{m.load("x"), m.copy(value{m.element("x", 1)})}
		z := []value{m.fma(r, x[0], m.number(1)), m.fma(r, x[1], m.number(1))}
		product := m.mul(z[0], z[1])
		inverse := m.div(m.number(1), product)
		for i := range x {
			ratio := m.mul(m.mul(x[i], z[1-i]), inverse)
			m.assign(sums[0], m.add(sums[0], ratio))
			m.accumulate(sums[1], ratio, ratio)
		}
		return product
	})
}

func logJet(m *machine) {
	r := m.scalar("r")
	sumLogs(m, "w base x0 x1 x2", 6, func(sums []value) value {
		w, x0 := m.load("w"), m.load("x0")
		z := m.fma(w, m.fma(r, x0, m.load("base")), m.sub(m.number(1), w))
		inverse := m.div(w, z)
		q0, q1 := m.mul(x0, inverse), m.mul(m.load("x1"), inverse)
		m.assign(sums[0], m.add(sums[0], q0))
		m.assign(sums[1], m.add(sums[1], q1))
		m.accumulate(sums[2], inverse, m.load("x2"))
		m.accumulate(sums[3], q0, q0)
		m.accumulate(sums[4], q0, q1)
		m.accumulate(sums[5], q1, q1)
		return z
	})
}

func least(m *machine) {
	lanes := m.copy(m.number(math.Inf(1)))
	m.loop(columns("x"), func() { m.assign(lanes, m.min(lanes, m.load("x"))) })
	out := array("lanes")
	for at := 0; at < 16; at += m.lanes {
		build.VMOVUPD(lanes[at/m.lanes%m.ways], out.Offset(8*at))
	}
}

func decay(m *machine) {
	beta, inverse := m.scalar("beta"), m.scalar("inverse")
	m.loop(columns("left area tau"), func() {
		left, gone := m.decay(m.mul(beta, m.load("tau")), fullDegree)
		m.store("left", left)
		m.store("area", m.mul(gone, inverse))
	})
}

// recurrence prepares to solve y[i] = e[i]*y[i-1] + x[i] across the lanes of
// a value, by doubling within each way. The function that it returns takes x and the carry
// y[-1], returns y[i] and y[i-1], and leaves the last y in the carry.
func recurrence(m *machine, e value) func(x, carry value) (y, before value) {
	products := []value{e}
	for span := uint8(1); int(span) < m.lanes; span *= 2 {
		e = m.mul(e, m.slide(e, m.number(1), span))
		products = append(products, e)
	}
	return func(x, carry value) (y, before value) {
		for i, product := range products[:len(products)-1] {
			x = m.fma(product, m.slide(x, m.number(0), 1<<i), x)
		}
		for way, one := 0, m.oneWay(); way < m.ways; way++ {
			next := one.fma(e[way:], carry, x[way:])
			y, before = append(y, next[0]), append(before, one.slide(next, carry, 1)[0])
			one.assign(carry[:1], one.top(next))
		}
		return y, before
	}
}

func exciteValue(m *machine) {
	state := array("state")
	carry := m.broadcast(state)
	m.loop(columns("a b left area jump"), func() {
		e, jump := m.load("left"), m.load("jump")
		a, before := recurrence(m, e)(m.mul(e, jump), carry)
		m.store("a", a)
		m.store("b", m.mul(m.add(before, jump), m.load("area")))
	})
	storeFirst(carry, state)
}

func follow(m *machine) {
	beta, carry := m.scalar("beta"), m.scalar("before")
	m.loop(columns("end tau"), func() {
		left, _ := m.decay(m.mul(beta, m.load("tau")), roughDegree)
		end, _ := recurrence(m, left)(left, carry)
		m.store("end", end)
	})
}

func followMean(m *machine) {
	beta, inverse, carry := m.scalar("beta"), m.scalar("inverse"), m.scalar("before")
	m.loop(columns("end mean tau overTau"), func() {
		left, gone := m.decay(m.mul(beta, m.load("tau")), roughDegree)
		share := m.mul(gone, m.mul(inverse, m.load("overTau")))
		end, before := recurrence(m, left)(left, carry)
		m.store("end", end)
		m.store("mean", m.fma(before, share, share))
	})
}

func excite(m *machine) {
	state := array("state")
	carry := []value{m.broadcast(state), m.broadcast(state.Offset(8)), m.broadcast(state.Offset(16))}
	m.loop(columns("a0 a1 a2 b0 b1 b2 left area tau jump"), func() {
		e := m.load("left")
		z := m.min(m.mul(m.scalar("beta"), m.load("tau")), m.number(decayLimit))
		solve := recurrence(m, e)

		a0, s0 := solve(m.mul(e, m.load("jump")), carry[0])
		m.store("a0", a0)
		first := m.mul(m.neg(z), a0)
		a1, s1 := solve(first, carry[1])
		m.store("a1", a1)
		a2, s2 := solve(m.fms(z, m.sub(m.add(a1, a1), first), first), carry[2])
		m.store("a2", a2)

		s0 = m.add(s0, m.load("jump"))
		q0 := m.load("area")
		edge := m.mul(m.mul(z, e), m.scalar("inverse"))
		q1 := m.sub(edge, q0)
		m.store("b0", m.mul(s0, q0))
		m.store("b1", m.fma(s1, q0, m.mul(s0, q1)))
		m.store("b2", m.fma(s2, q0, m.fms(s0, m.fma(z, edge, q1), m.mul(m.add(s1, s1), q1))))
	})
	for i, c := range carry {
		storeFirst(c, state.Offset(8*i))
	}
}

func decayGrid(m *machine) {
	state, table := array("state"), array("table")
	held := make([]value, gridPoints/m.lanes)
	for i := range held {
		held[i] = m.copy(value{state.Offset(8 * m.lanes * i)})
	}
	codes := build.Load(build.Param("codes").Base(), build.GP64())
	m.columns["jump"] = build.Load(build.Param("jump").Base(), build.GP64())
	m.repeat(build.Load(build.Param("codes").Len(), build.GP64()), 1, func() {
		code := build.GP64()
		build.MOVWQZX(operand.Mem{Base: codes, Index: m.index, Scale: 2}, code)
		jump := m.broadcast(m.element("jump", 0))
		for i, s := range held {
			left := operand.Mem{Base: table.Base, Index: code, Scale: 8, Disp: 8 * m.lanes * i}
			build.VFMADD132PD(left, jump[0], s[0])
		}
	})
	for i, s := range held {
		build.VMOVUPD(s[0], state.Offset(8*m.lanes*i))
	}
}

func invert(m *machine) {
	m.loop(columns("x rest u d"), func() {
		one, u, d := m.number(1), m.load("u"), m.load("d")
		logU := m.roughLog(u)
		v := m.add(logU, m.sub(u, d))
		w := m.min(v, m.mul(m.sub(m.min(v, one), one), m.number(0.6)))
		x := m.sub(logU, m.add(w, m.roughLog(m.max(v, one))))
		slope := m.add(u, one)
		x = m.max(x, m.div(d, slope))
		x = m.min(x, m.div(d, m.max(m.sub(slope, d), m.number(1e-100))))

		var y, step value
		for range 3 {
			left, gone := m.decay(x, fullDegree)
			y = m.mul(u, left)
			f, slope := m.fma(u, gone, m.sub(x, d)), m.add(y, one)
			step = m.div(m.mul(f, slope), m.fma(m.mul(f, y), m.number(0.5), m.mul(slope, slope)))
			x = m.sub(x, step)
		}
		m.store("x", x)
		m.store("rest", m.fma(y, m.min(step, one), y))
	})
}
