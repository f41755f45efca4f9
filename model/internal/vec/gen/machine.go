// The registers and instructions of AVX2 and AVX-512, behind one interface.

package main

import (
	"fmt"
	"math"
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A value is one vector for each way: registers, or memory that holds a constant.
type value []operand.Op

// A machine emits vector code for one instruction set.
type machine struct {
	lanes, ways int
	stride      int // the elements that a turn of a loop takes
	index       reg.Register
	columns     map[string]reg.Register
	constants   operand.Mem
}

func newMachine(lanes, ways int) *machine {
	m := &machine{lanes: lanes, ways: ways, stride: lanes * ways, columns: map[string]reg.Register{}}
	if m.constants = operand.NewDataAddr(operand.NewStaticSymbol("constants"), 0); m.wide() {
		// The linker aligns data to only half a cache line, and a load across two lines costs double.
		base := build.GP64()
		build.LEAQ(m.constants.Offset(cacheLine/2), base)
		build.ANDQ(operand.I8(-cacheLine), base)
		m.constants = operand.Mem{Base: base}
	}
	return m
}

// oneWay returns the machine for work on a single way of a value.
func (m *machine) oneWay() *machine {
	one := *m
	one.ways = 1
	return &one
}

func (m *machine) wide() bool { return m.lanes == 8 }

func (m *machine) register() reg.VecVirtual {
	if m.wide() {
		return build.ZMM()
	}
	return build.YMM()
}

// each makes a value by calling fill for every way, with a new register.
func (m *machine) each(fill func(way int, dst operand.Op)) value {
	v := make(value, m.ways)
	for way := range v {
		v[way] = m.register()
		fill(way, v[way])
	}
	return v
}

// loop runs body over the named slices, for the length of the first.
func (m *machine) loop(columns []string, body func()) {
	for _, name := range columns {
		m.columns[name] = build.Load(build.Param(name).Base(), build.GP64())
	}
	length := build.Load(build.Param(columns[0]).Len(), build.GP64())
	m.repeat(length, m.stride, body)
}

// repeat runs body while m.index, which grows by step, is below length. It runs at least once.
func (m *machine) repeat(length reg.Register, step int, body func()) {
	m.index = build.GP64()
	build.XORQ(m.index, m.index)
	label := fmt.Sprintf("loop%d", m.lanes)
	build.Label(label)
	body()
	build.ADDQ(operand.U8(step), m.index)
	build.CMPQ(m.index, length)
	build.JLT(operand.LabelRef(label))
}

func (m *machine) element(column string, way int) operand.Mem {
	return operand.Mem{Base: m.columns[column], Index: m.index, Scale: 8, Disp: 8 * m.lanes * way}
}

func (m *machine) load(column string) value {
	return m.each(func(way int, dst operand.Op) { build.VMOVUPD(m.element(column, way), dst) })
}

func (m *machine) store(column string, v value) {
	for way, op := range m.held(v) {
		build.VMOVUPD(op, m.element(column, way))
	}
}

// broadcast fills every lane with the number at src.
func (m *machine) broadcast(src operand.Op) value {
	r := m.register()
	build.VBROADCASTSD(src, r)
	return slices.Repeat(value{r}, m.ways)
}

// scalar is a float64 parameter in every lane.
func (m *machine) scalar(name string) value {
	b, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return m.broadcast(b.Addr)
}

// array returns the memory that a pointer parameter points to.
func array(name string) operand.Mem {
	return operand.Mem{Base: build.Load(build.Param(name), build.GP64())}
}

// held returns v in registers.
func (m *machine) held(v value) value {
	if operand.IsRegister(v[0]) {
		return v
	}
	return m.copy(v)
}

func (m *machine) copy(v value) value {
	return m.each(func(way int, dst operand.Op) { build.VMOVUPD(v[way], dst) })
}

// assign overwrites dst, which carries a value from one turn of a loop to the next.
func (m *machine) assign(dst, src value) {
	for way := range dst {
		build.VMOVUPD(src[way], dst[way])
	}
}

// constants holds the bits of every constant. Each fills two cache lines, so
// that a vector of it can be loaded from an aligned address.
var constants []uint64

const cacheLine, constantSize = 64, 2 * 64

func (m *machine) bits(b uint64) value {
	at := slices.Index(constants, b)
	if at < 0 {
		at = len(constants)
		constants = append(constants, b)
	}
	return slices.Repeat(value{m.constants.Offset(constantSize * at)}, m.ways)
}

func (m *machine) number(x float64) value { return m.bits(math.Float64bits(x)) }

func writeConstants() {
	build.GLOBL("constants", build.RODATA|build.NOPTR)
	for i, b := range constants {
		for at := 0; at < constantSize; at += 8 {
			build.DATA(constantSize*i+at, operand.U64(b))
		}
	}
}
