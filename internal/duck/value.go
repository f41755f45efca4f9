package duck

import "fmt"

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
