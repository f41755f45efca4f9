package duck

// #include "bridge.h"
import "C"

import "unsafe"

// A scope makes C strings and types, once each, and frees them together.
type scope struct {
	texts map[string]*C.char
	types map[*Type]C.duckdb_logical_type
}

func (s *scope) text(text string) *C.char {
	if s.texts == nil {
		s.texts = map[string]*C.char{}
	}
	if s.texts[text] == nil {
		s.texts[text] = C.CString(text)
	}
	return s.texts[text]
}

func (s *scope) logical(t *Type) C.duckdb_logical_type {
	if s.types == nil {
		s.types = map[*Type]C.duckdb_logical_type{}
	}
	if s.types[t] == nil {
		s.types[t] = s.create(t)
	}
	return s.types[t]
}

func (s *scope) create(t *Type) C.duckdb_logical_type {
	switch t.ID {
	case Decimal:
		return C.hx_create_decimal_type(C.uint8_t(t.Width), C.uint8_t(t.Scale))
	case List:
		return C.hx_create_list_type(s.logical(t.Elem))
	case Map:
		return C.hx_create_map_type(s.logical(t.Elem.Fields[0].Type), s.logical(t.Elem.Fields[1].Type))
	case Struct:
		types := make([]C.duckdb_logical_type, len(t.Fields))
		names := make([]*C.char, len(t.Fields))
		for i, f := range t.Fields {
			types[i], names[i] = s.logical(f.Type), s.text(f.Name)
		}
		return C.hx_create_struct_type(&types[0], &names[0], C.idx_t(len(types)))
	default:
		return C.hx_create_logical_type(C.uint(t.ID))
	}
}

func (s *scope) close() {
	for _, text := range s.texts {
		C.free(unsafe.Pointer(text))
	}
	for _, t := range s.types {
		C.hx_destroy_logical_type(&t)
	}
}

// takeText copies a string that DuckDB allocated, and frees it.
func takeText(text *C.char) string {
	defer C.hx_free(unsafe.Pointer(text))
	return C.GoString(text)
}
