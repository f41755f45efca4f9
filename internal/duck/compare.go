package duck

import (
	"bytes"
	"encoding/binary"
)

// AppendKey appends bytes that identify a row's value among those of its type,
// at a fraction of the cost of decoding it.
func (v *Vector) AppendKey(key []byte, row int) []byte {
	if v.Null(row) {
		return append(key, 0)
	}
	key = append(key, 1)
	switch v.Type.ID {
	case Varchar, Enum:
		s := v.Bytes(row)
		return append(binary.AppendUvarint(key, uint64(len(s))), s...)
	case Struct:
		for _, child := range v.children {
			key = child.AppendKey(key, row)
		}
		return key
	case List, Map, Array:
		from, to := v.elements(row)
		key = binary.AppendUvarint(key, uint64(to-from))
		for i := from; i < to; i++ {
			key = v.children[0].AppendKey(key, i)
		}
		return key
	default:
		return append(key, v.raw(row, row+1)...)
	}
}

func (v *Vector) raw(from, to int) []byte { return view[byte](v, from*v.size, to*v.size) }

// MarkChanges sets changed[i] for each row i > 0 that differs from the row
// before it, and for a few around those. Where the rows repeat, as constant
// options and joined models do, it takes about the time of a memcmp.
func (v *Vector) MarkChanges(changed []bool) { v.markChanges(changed, 1, len(changed)) }

func (v *Vector) markChanges(changed []bool, from, to int) {
	const few = 32
	switch {
	case v.repeats(from-1, to-1, 1):
	case to-from > few:
		v.markChanges(changed, from, (from+to)/2)
		v.markChanges(changed, (from+to)/2, to)
	default:
		for i := from; i < to; i++ {
			changed[i] = true
		}
	}
}

// repeats is true only if each row from..to equals the one shift rows later.
func (v *Vector) repeats(from, to, shift int) bool {
	if from >= to || shift == 0 {
		return true
	}
	if v.MayHaveNulls(from, to+shift) {
		for i := from; i < to; i++ {
			// The bytes of a NULL are anything, so no memcmp can span one.
			if v.Null(i) != v.Null(i+shift) || !v.Null(i) && !v.valuesRepeat(i, i+1, shift) {
				return false
			}
		}
		return true
	}
	return v.valuesRepeat(from, to, shift)
}

// valuesRepeat is repeats for rows that are not NULL.
func (v *Vector) valuesRepeat(from, to, shift int) bool {
	switch v.Type.ID {
	case Struct:
		for _, child := range v.children {
			if !child.repeats(from, to, shift) {
				return false
			}
		}
		return true
	case List, Map, Array:
		return v.listsRepeat(from, to, shift)
	default:
		return bytes.Equal(v.raw(from, to), v.raw(from+shift, to+shift))
	}
}

// listsRepeat serves lists that share their elements, or whose elements follow
// each other.
func (v *Vector) listsRepeat(from, to, shift int) bool {
	first, _ := v.elements(from)
	next, _ := v.elements(from + shift)
	step, end := next-first, first
	for i := from; i < to; i++ {
		a, b := v.elements(i)
		c, d := v.elements(i + shift)
		if b-a != d-c || a < b && (a < first || c-a != step || step < 0) {
			return false
		}
		if a < b {
			end = max(end, b)
		}
	}
	return v.children[0].repeats(first, end, step)
}
