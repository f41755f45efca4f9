package duck

// #include "bridge.h"
import "C"

import "github.com/hxsql/hxsql/internal/watch"

// A Scalar is one overload of a scalar function. The same arguments must give
// the same result, and NULL when any of them is NULL.
type Scalar struct {
	Params []*Type
	Result *Type
	// Large keeps DuckDB from folding a call with constant arguments into its
	// plan, where a long list costs microseconds an element.
	Large bool
	// TakesNull has Run called for a NULL constant too, where DuckDB would make the result NULL.
	TakesNull bool
	// Run writes the results of the first n rows.
	Run func(call Call, args []*Vector, n int, out *Vector) error

	seesClient bool
}

func (r *registrar) scalars(name string, overloads []Scalar, seesClient bool) bool {
	if len(overloads) == 0 {
		return true
	}
	set := C.hx_create_scalar_function_set(r.scope.text(name))
	defer C.hx_destroy_scalar_function_set(&set)
	for _, s := range overloads {
		f := C.hx_create_scalar_function()
		C.hx_scalar_function_set_name(f, r.scope.text(name))
		for _, t := range s.Params {
			C.hx_scalar_function_add_parameter(f, r.scope.logical(t))
		}
		C.hx_scalar_function_set_return_type(f, r.scope.logical(s.Result))
		if s.Large {
			C.hx_scalar_function_set_volatile(f)
		}
		if s.TakesNull {
			C.hx_scalar_function_set_special_handling(f)
		}
		if seesClient {
			s.seesClient = true
			C.hx_keep_client(f)
		}
		C.hx_wire_scalar(f, newHandle(name, r.db, s))
		C.hx_add_scalar_function_to_set(set, f)
		C.hx_destroy_scalar_function(&f)
	}
	return C.hx_register_scalar_function_set(r.connection, set) == success
}

//export hxScalar
func hxScalar(info C.duckdb_function_info, handle C.uintptr_t, query C.uint64_t, chunk C.duckdb_data_chunk, result C.duckdb_vector) {
	f := behind[Scalar](handle)
	guard(f.name, func(message *C.char) { C.hx_scalar_function_set_error(info, message) }, func() error {
		call, end := f.db.call(watch.Here(watch.ID(query)))
		defer end()
		if f.body.seesClient {
			call.client = C.duckdb_client_context(C.hx_scalar_function_get_state(info))
		}
		args, n := arguments(chunk)
		out := output(result, f.body.Result)
		defer out.flush()
		return f.body.Run(call, args, n, out)
	})
}
