package duck

import (
	"bytes"
	"encoding/binary"
	"fmt"
)

// A Value is one SQL value, copied into Go. It is nil (NULL), or a bool,
// float64, string, Exact, Span, []Value, Record or Unreadable.
type Value = any

// A Record is a STRUCT, or a MAP with its keys as text.
type Record []Member

// A Member is a field of a STRUCT or an entry of a MAP.
type Member struct {
	Name  string
	Value Value
}

// A Span is an INTERVAL.
type Span struct {
	Months, Days int32
	Micros       int64
}

// Unreadable stands for a value of a type that the bridge does not decode.
type Unreadable struct{ Type *Type }

// Value decodes a row.
func (v *Vector) Value(row int) Value {
	if v.Null(row) || v.Type.ID == SQLNull {
		return nil
	}
	switch v.Type.Class() {
	case Logical:
		return *at[uint8](v, row) != 0
	case Floating:
		var one [1]float64
		return v.Floats(row, row+1, one[:])[0]
	case Textual:
		return string(v.Bytes(row))
	case Whole, Civil, Zoned, TimeOfDay:
		return v.exact(row)
	default:
		return v.composite(row)
	}
}

func (v *Vector) composite(row int) Value {
	switch v.Type.ID {
	case Interval:
		return *at[Span](v, row)
	case Struct:
		record := make(Record, len(v.children))
		for i, child := range v.children {
			record[i] = Member{v.Type.Fields[i].Name, child.Value(row)}
		}
		return record
	case Map:
		from, to := v.elements(row)
		keys, values := v.children[0].children[0], v.children[0].children[1]
		record := make(Record, to-from)
		for i := range record {
			record[i] = Member{fmt.Sprint(keys.Value(from + i)), values.Value(from + i)}
		}
		return record
	case List, Array:
		from, to := v.elements(row)
		list := make([]Value, to-from)
		for i := range list {
			list[i] = v.children[0].Value(from + i)
		}
		return list
	default:
		return Unreadable{v.Type}
	}
}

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

// MarkChanges sets changed[i] for each row i > 0 that may differ from the row
// before it. It marks no row of a constant, in about the time of a memcmp.
func (v *Vector) MarkChanges(changed []bool) {
	n := len(changed)
	if v.MayHaveNulls(0, n) {
		for i := 1; i < n; i++ {
			changed[i] = changed[i] || v.Null(i) != v.Null(i-1)
		}
	}
	switch {
	case n < 2:
	case v.Type.ID == Struct:
		for _, child := range v.children {
			child.MarkChanges(changed)
		}
	case v.Type.ID == Array:
		for i := 1; i < n; i++ {
			changed[i] = true
		}
	case !bytes.Equal(v.raw(0, n-1), v.raw(1, n)):
		for i := 1; i < n; i++ {
			changed[i] = changed[i] || !v.Null(i) && !bytes.Equal(v.raw(i-1, i), v.raw(i, i+1))
		}
	}
}
