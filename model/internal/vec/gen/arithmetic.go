// Arithmetic on vector registers.

package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

type instruction = func(...operand.Op)

func (m *machine) binary(op instruction, a, b value) value {
	a = m.held(a)
	return m.each(func(way int, dst operand.Op) { op(b[way], a[way], dst) })
}

func (m *machine) add(a, b value) value     { return m.binary(build.VADDPD, a, b) }
func (m *machine) sub(a, b value) value     { return m.binary(build.VSUBPD, a, b) }
func (m *machine) mul(a, b value) value     { return m.binary(build.VMULPD, a, b) }
func (m *machine) div(a, b value) value     { return m.binary(build.VDIVPD, a, b) }
func (m *machine) min(a, b value) value     { return m.binary(build.VMINPD, a, b) }
func (m *machine) max(a, b value) value     { return m.binary(build.VMAXPD, a, b) }
func (m *machine) and(a, b value) value     { return m.binary(build.VANDPD, a, b) }
func (m *machine) or(a, b value) value      { return m.binary(build.VORPD, a, b) }
func (m *machine) addBits(a, b value) value { return m.binary(build.VPADDQ, a, b) }

func (m *machine) neg(a value) value { return m.binary(build.VXORPD, a, m.bits(1<<63)) }

func (m *machine) shiftBits(op instruction, a value, count uint8) value {
	return m.each(func(way int, dst operand.Op) { op(operand.U8(count), a[way], dst) })
}

// fma is c + a*b.
func (m *machine) fma(a, b, c value) value { return m.fuse(build.VFMADD231PD, a, b, m.copy(c)) }

// fms is c - a*b.
func (m *machine) fms(a, b, c value) value { return m.fuse(build.VFNMADD231PD, a, b, m.copy(c)) }

// accumulate adds a*b to sum in place.
func (m *machine) accumulate(sum, a, b value) { m.fuse(build.VFMADD231PD, a, b, sum) }

func (m *machine) fuse(op instruction, a, b, dst value) value {
	a = m.held(a)
	for way := range dst {
		op(b[way], a[way], dst[way])
	}
	return dst
}

// polynomial is c[0] + c[1]*x + ..., by Horner's rule in x*x, which halves the chain.
func (m *machine) polynomial(x value, c []value) value {
	square := m.mul(x, x)
	half := func(first int) value {
		i := first + (len(c)-1-first)/2*2
		p := m.copy(c[i])
		for i -= 2; i >= 0; i -= 2 {
			m.fuse(build.VFMADD213PD, square, c[i], p)
		}
		return p
	}
	even := half(0)
	m.accumulate(even, half(1), x)
	return even
}

// slide moves the lanes of v up by count, and brings in the top lanes of below.
func (m *machine) slide(v, below value, count uint8) value {
	below = m.held(below)
	return m.each(func(way int, dst operand.Op) {
		if m.wide() {
			build.VALIGNQ(operand.U8(8-count), below[way], v[way], dst)
			return
		}
		build.VPERM2F128(operand.U8(0x21), v[way], below[way], dst)
		if count == 1 {
			build.VSHUFPD(operand.U8(0b0101), v[way], dst, dst)
		}
	})
}

// top is the last lane of v in every lane.
func (m *machine) top(v value) value {
	if m.wide() {
		return m.binary(build.VPERMPD, m.bits(7), v)
	}
	return m.each(func(way int, dst operand.Op) { build.VPERMPD(operand.U8(0xff), v[way], dst) })
}

// storeFirst writes the first lane of v.
func storeFirst(v value, dst operand.Mem) { build.VMOVSD(v[0].(reg.VecVirtual).AsX(), dst) }

// storeSum writes the sum of the lanes of v, and overwrites v.
func (m *machine) storeSum(v value, dst operand.Mem) {
	sum, upper := v[0].(reg.VecVirtual), m.register()
	if m.wide() {
		build.VEXTRACTF64X4(operand.U8(1), sum, upper.AsY())
		build.VADDPD(upper.AsY(), sum.AsY(), sum.AsY())
	}
	build.VEXTRACTF128(operand.U8(1), sum.AsY(), upper.AsX())
	build.VADDPD(upper.AsX(), sum.AsX(), sum.AsX())
	build.VUNPCKHPD(sum.AsX(), sum.AsX(), upper.AsX())
	build.VADDSD(upper.AsX(), sum.AsX(), sum.AsX())
	storeFirst(v, dst)
}
