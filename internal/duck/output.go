package duck

// #include "bridge.h"
import "C"

import (
	"math"
	"unsafe"
)

// output wraps a result vector of a known type, for writing. Call flush last.
func output(handle C.duckdb_vector, t *Type) *Vector {
	v := &Vector{Type: t, handle: handle, storage: t.ID}
	switch t.ID {
	case Decimal:
		v.storage = HugeInt // the only DECIMAL that is written is a wide one
	case List, Map:
		v.children = []*Vector{output(C.hx_list_vector_get_child(handle), t.Elem)}
		v.length = int(C.hx_list_vector_get_size(handle))
		v.capacity = v.length
	case Struct:
		v.children = make([]*Vector, len(t.Fields))
		for i, f := range t.Fields {
			v.children[i] = output(C.hx_struct_vector_get_child(handle, C.idx_t(i)), f.Type)
		}
	}
	v.size = kinds[v.storage].size
	v.locate()
	return v
}

// flush tells DuckDB how many elements each list has received.
func (v *Vector) flush() {
	if v.Type.Elem != nil {
		C.hx_list_vector_set_size(v.handle, C.idx_t(v.length))
	}
	for _, child := range v.children {
		child.flush()
	}
}

// relocate finds the buffers again after DuckDB has grown them.
func (v *Vector) relocate() {
	v.locate()
	if v.Type.ID == Struct {
		for _, child := range v.children {
			child.relocate()
		}
	}
}

// setValid clears a NULL that an earlier use of the vector may have left.
func (v *Vector) setValid(row int) {
	if v.validity != nil {
		*v.validityWord(row) |= 1 << (row % 64)
	}
}

// SetNull makes a row NULL.
func (v *Vector) SetNull(row int) {
	if v.validity == nil {
		C.hx_vector_ensure_validity_writable(v.handle)
		v.locate()
	}
	*v.validityWord(row) &^= 1 << (row % 64)
	clear(v.raw(row, row+1))
	if v.Type.ID == Struct {
		for _, child := range v.children {
			child.SetNull(row)
		}
	}
}

// SetInteger is the inverse of Integers. The value must fit the type.
func (v *Vector) SetInteger(row int, x int64) {
	switch v.size {
	case 1:
		*at[int8](v, row) = int8(x)
	case 2:
		*at[int16](v, row) = int16(x)
	case 4:
		*at[int32](v, row) = int32(x)
	case 8:
		*at[int64](v, row) = x
	default:
		*at[wide](v, row) = wide{uint64(x), x >> 63}
	}
	v.setValid(row)
}

// SetBool writes a BOOLEAN.
func (v *Vector) SetBool(row int, b bool) {
	*at[bool](v, row) = b
	v.setValid(row)
}

// SetHalves is the inverse of Halves, for a 128-bit type.
func (v *Vector) SetHalves(row int, high, low int64) {
	*at[wide](v, row) = wide{uint64(low), high}
	v.setValid(row)
}

// SetFloat writes a FLOAT or a DOUBLE. NaN stands for NULL.
func (v *Vector) SetFloat(row int, x float64) {
	switch {
	case math.IsNaN(x):
		v.SetNull(row)
		return
	case v.storage == Float:
		*at[float32](v, row) = float32(x)
	default:
		*at[float64](v, row) = x
	}
	v.setValid(row)
}

// SetText writes a VARCHAR.
func (v *Vector) SetText(row int, s string) {
	v.setValid(row)
	if len(s) > inlineText {
		C.hx_vector_assign_string_element_len(v.handle, C.idx_t(row), (*C.char)(unsafe.Pointer(unsafe.StringData(s))), C.idx_t(len(s)))
		return
	}
	cell := at[text](v, row)
	*cell = text{length: uint32(len(s))}
	copy(unsafe.Slice(&cell.prefix[0], inlineText), s)
}

// setList makes a row a list of n elements, and returns the row of the first
// in the child.
func (v *Vector) setList(row, n int) int {
	first := v.length
	if first+n > v.capacity {
		const fewest = 256
		v.capacity = max(first+n, 2*v.capacity, fewest)
		C.hx_list_vector_set_size(v.handle, C.idx_t(first))
		C.hx_list_vector_reserve(v.handle, C.idx_t(v.capacity))
		v.children[0].relocate()
	}
	v.length += n
	*at[entry](v, row) = entry{uint64(first), uint64(n)}
	v.setValid(row)
	return first
}
