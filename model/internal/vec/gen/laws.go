// The vector kernels of the laws' log-densities.

package main

const weibullLimit = 200 // as in package vec

func logTerms(m *machine) {
	m.loop(columns("value dx dxx x"), func() {
		x := m.load("x")
		r := m.div(m.number(1), x)
		m.store("dx", r)
		m.store("dxx", m.mul(m.neg(r), r))
		m.store("value", m.log(x))
	})
}

func gammaTerms(m *machine) {
	k, c0, c1 := m.scalar("k"), m.scalar("c0"), m.scalar("c1")
	power := m.sub(k, m.number(1))
	m.loop(columns("value dx dxx dp dpx x"), func() {
		x := m.load("x")
		r := m.div(m.number(1), x)
		slope := m.mul(power, r)
		m.store("dx", m.sub(slope, k))
		m.store("dxx", m.mul(m.neg(slope), r))
		m.store("dpx", m.sub(r, m.number(1)))
		u := m.log(x)
		m.store("value", m.fma(power, u, m.fms(k, x, c0)))
		m.store("dp", m.add(u, m.sub(c1, x)))
	})
}

func weibullTerms(m *machine) {
	k, inverse := m.scalar("k"), m.scalar("inverse")
	m.loop(columns("value dx dxx dp dpx dpp x"), func() {
		one, x := m.number(1), m.load("x")
		r, u := m.div(one, x), m.log(x)
		t, tk := m.mul(k, m.add(u, m.scalar("g0"))), m.add(u, m.scalar("g1"))
		e := m.exp(t, weibullLimit)
		m.store("value", m.sub(m.sub(m.add(t, m.scalar("logK")), u), e))
		rest, ke := m.sub(one, e), m.mul(k, e)
		du := m.sub(m.mul(k, rest), one)
		m.store("dx", m.mul(du, r))
		m.store("dxx", m.mul(m.fma(k, ke, du), m.mul(m.neg(r), r)))
		m.store("dp", m.fma(tk, rest, inverse))
		m.store("dpx", m.mul(m.fms(ke, tk, rest), r))
		m.store("dpp", m.fms(m.mul(tk, tk), e, m.fms(inverse, inverse, m.mul(rest, m.scalar("g2")))))
	})
}

func logNormalTerms(m *machine) {
	inverse, shift, c := m.scalar("inverse"), m.scalar("shift"), m.scalar("c")
	precision := m.mul(inverse, inverse)
	m.loop(columns("value dx dxx dp dpx dpp x"), func() {
		one, x := m.number(1), m.load("x")
		r, u := m.div(one, x), m.log(x)
		z := m.fma(u, inverse, shift)
		m.store("value", m.fms(m.mul(z, z), m.number(0.5), m.sub(c, u)))
		pull := m.mul(z, inverse)
		du := m.add(pull, one)
		m.store("dx", m.mul(m.neg(du), r))
		m.store("dxx", m.mul(m.sub(du, precision), m.mul(r, r)))
		z1 := m.sub(one, pull)
		z2 := m.mul(m.sub(pull, z1), inverse)
		m.store("dp", m.neg(m.fma(z, z1, inverse)))
		m.store("dpx", m.mul(z2, r))
		m.store("dpp", m.fms(z, z2, m.fms(z1, z1, precision)))
	})
}
