package duck

// #include "bridge.h"
import "C"

import (
	"slices"
	"strings"
	"unsafe"
)

// A Vector is a column of a chunk of rows, in DuckDB's memory. It lives only
// for the callback that received it, and belongs to that goroutine.
type Vector struct {
	Type *Type

	handle   C.duckdb_vector
	storage  ID  // the type that holds a DECIMAL or an ENUM; otherwise Type.ID
	size     int // bytes a row; 0 when there is no data of its own
	data     unsafe.Pointer
	validity *uint64 // one bit a row; nil when no row is NULL
	children []*Vector

	labels map[uint32][]byte // the members of an ENUM met so far

	length, capacity int // of the child of a list that is being written
}

// entry is a row of a LIST or MAP: a range of the rows of its child.
type entry struct{ offset, length uint64 }

// text is a VARCHAR. Up to 12 bytes lie in place, from prefix on.
type text struct {
	length  uint32
	prefix  [4]byte
	pointer [8]byte
}

const inlineText = 12

// wide is a 128-bit integer.
type wide struct {
	low  uint64
	high int64
}

// at returns the address of a row.
func at[T any](v *Vector, row int) *T {
	var zero T
	return (*T)(unsafe.Add(v.data, row*int(unsafe.Sizeof(zero))))
}

// view returns the rows from..to in place.
func view[T any](v *Vector, from, to int) []T { return unsafe.Slice(at[T](v, from), to-from) }

// arguments returns the columns of a chunk, and the number of its rows.
func arguments(chunk C.duckdb_data_chunk) ([]*Vector, int) {
	args := make([]*Vector, C.hx_data_chunk_get_column_count(chunk))
	for i := range args {
		args[i] = inspect(C.hx_data_chunk_get_vector(chunk, C.idx_t(i)))
	}
	return args, int(C.hx_data_chunk_get_size(chunk))
}

// inspect wraps a flat vector of any type, for reading.
func inspect(handle C.duckdb_vector) *Vector {
	logical := C.hx_vector_get_column_type(handle)
	defer C.hx_destroy_logical_type(&logical)
	t := Of(ID(C.hx_get_type_id(logical)))
	v := &Vector{Type: t, handle: handle, storage: t.ID}
	switch t.ID {
	case Decimal:
		t.Width, t.Scale = int(C.hx_decimal_width(logical)), int(C.hx_decimal_scale(logical))
		v.storage = ID(C.hx_decimal_internal_type(logical))
	case Enum:
		v.storage = ID(C.hx_enum_internal_type(logical))
	case List, Map:
		v.children = []*Vector{inspect(C.hx_list_vector_get_child(handle))}
		t.Elem = v.children[0].Type
	case Array:
		v.children = []*Vector{inspect(C.hx_array_vector_get_child(handle))}
		t.Elem, t.Width = v.children[0].Type, int(C.hx_array_type_array_size(logical))
	case Struct:
		for i := range C.hx_struct_type_child_count(logical) {
			child := inspect(C.hx_struct_vector_get_child(handle, i))
			v.children = append(v.children, child)
			t.Fields = append(t.Fields, Field{takeText(C.hx_struct_type_child_name(logical, i)), child.Type})
		}
	}
	v.size = kinds[v.storage].size
	v.locate()
	return v
}

// locate finds the vector's buffers.
func (v *Vector) locate() {
	if v.size > 0 {
		v.data = C.hx_vector_get_data(v.handle)
	}
	v.validity = (*uint64)(C.hx_vector_get_validity(v.handle))
}

func (v *Vector) validityWord(row int) *uint64 {
	return (*uint64)(unsafe.Add(unsafe.Pointer(v.validity), row/64*8))
}

// Null reports whether a row is NULL.
func (v *Vector) Null(row int) bool {
	return v.validity != nil && *v.validityWord(row)&(1<<(row%64)) == 0
}

// MayHaveNulls is false when the rows from..to certainly hold no NULL.
func (v *Vector) MayHaveNulls(from, to int) bool {
	if v.validity == nil {
		return false
	}
	for row := from &^ 63; row < to; row += 64 {
		if *v.validityWord(row) != ^uint64(0) {
			return true
		}
	}
	return false
}

// Cut splits a field off a STRUCT, by its name in any letter case. The field
// is nil, and the rest is v, when there is no such field.
func (v *Vector) Cut(name string) (field, rest *Vector) {
	for i, f := range v.Type.Fields {
		if strings.EqualFold(f.Name, name) {
			others := *v
			others.Type = &Type{ID: Struct, Fields: slices.Concat(v.Type.Fields[:i], v.Type.Fields[i+1:])}
			others.children = slices.Concat(v.children[:i], v.children[i+1:])
			return v.children[i], &others
		}
	}
	return nil, v
}

// elements returns the range of the child's rows that a LIST, MAP or ARRAY holds.
func (v *Vector) elements(row int) (from, to int) {
	if v.Type.ID == Array {
		return row * v.Type.Width, (row + 1) * v.Type.Width
	}
	e := at[entry](v, row)
	return int(e.offset), int(e.offset + e.length)
}

// Bytes returns a row of a Textual vector, which must not be NULL. The bytes
// are not a copy.
func (v *Vector) Bytes(row int) []byte {
	if v.Type.ID == Enum {
		return v.label(uint32(v.wide(row).low))
	}
	s := at[text](v, row)
	if s.length <= inlineText {
		return unsafe.Slice(&s.prefix[0], s.length)
	}
	return unsafe.Slice(*(**byte)(unsafe.Pointer(&s.pointer)), s.length)
}

func (v *Vector) label(index uint32) []byte {
	label, ok := v.labels[index]
	if !ok {
		logical := C.hx_vector_get_column_type(v.handle)
		defer C.hx_destroy_logical_type(&logical)
		label = []byte(takeText(C.hx_enum_dictionary_value(logical, C.idx_t(index))))
		if v.labels == nil {
			v.labels = map[uint32][]byte{}
		}
		v.labels[index] = label
	}
	return label
}

// constant reads a duckdb_value, and destroys it. It goes by way of a flat
// vector, so that one decoder serves both.
func constant(value C.duckdb_value) Value {
	defer C.hx_destroy_value(&value)
	logical := C.hx_get_value_type(value) // the value owns it
	source, flat := C.hx_create_vector(logical, 1), C.hx_create_vector(logical, 1)
	defer C.hx_destroy_vector(&source)
	defer C.hx_destroy_vector(&flat)
	if source == nil || flat == nil {
		return Unreadable{Of(ID(C.hx_get_type_id(logical)))}
	}
	first := C.hx_create_selection_vector(1)
	defer C.hx_destroy_selection_vector(first)
	*C.hx_selection_vector_get_data_ptr(first) = 0
	C.hx_vector_reference_value(source, value)
	C.hx_vector_copy_sel(source, flat, first, 1, 0, 0)
	return inspect(flat).Value(0)
}
