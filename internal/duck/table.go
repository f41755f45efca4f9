package duck

// #include "bridge.h"
import "C"

import (
	"errors"
	"io"

	"github.com/hxsql/hxsql/internal/watch"
)

// A Table is a table function. Its arguments may be of any type.
type Table struct {
	Positional int
	Named      []string
	// Bind checks the arguments and says what the rows will be. DuckDB may
	// call it several times for a query, or for one that it never runs.
	Bind func(args TableArgs) (Source, error)
}

// TableArgs are the arguments of a table function.
type TableArgs struct {
	Positional []Value
	Named      Record // those that were given
	Threads    int    // DuckDB's setting
}

// A Source is the rows of one call of a table function.
type Source struct {
	columns []Field
	open    func() (scan, error)
}

// A scan writes the next chunk and returns its size, which is 0 at the end.
type scan func(out []*Vector) (int, error)

// A Reader streams rows as an io.Reader streams bytes.
type Reader[T any] interface {
	Read(dst []T) (int, error)
}

// Stream returns a source that opens a reader each time the query runs.
func Stream[T any](open func() (Reader[T], error), columns ...Column[*T]) Source {
	return Source{fieldsOf(columns), func() (scan, error) {
		reader, err := open()
		if err != nil {
			return nil, err
		}
		rows := make([]T, C.hx_vector_size())
		return func(out []*Vector) (int, error) {
			n, err := readSome(reader, rows)
			for c, column := range columns {
				for i := range n {
					column.Put(out[c], i, &rows[i])
				}
			}
			return n, err
		}, nil
	}}
}

// readSome reads no rows only at the end or on an error.
func readSome[T any](reader Reader[T], rows []T) (int, error) {
	for {
		n, err := reader.Read(rows)
		if errors.Is(err, io.EOF) {
			return n, nil
		}
		if n > 0 || err != nil {
			return n, err
		}
	}
}

// Listing returns a source whose rows are made each time the query runs.
func Listing[T any](rows func() []T, columns ...Column[*T]) Source {
	return Stream(func() (Reader[T], error) { return &sliceReader[T]{rows()}, nil }, columns...)
}

type sliceReader[T any] struct{ rest []T }

func (r *sliceReader[T]) Read(dst []T) (int, error) {
	n := copy(dst, r.rest)
	if r.rest = r.rest[n:]; len(r.rest) == 0 {
		return n, io.EOF
	}
	return n, nil
}

func (r *registrar) table(name string, t *Table) bool {
	if t == nil {
		return true
	}
	f := C.hx_create_table_function()
	defer C.hx_destroy_table_function(&f)
	C.hx_table_function_set_name(f, r.scope.text(name))
	anything := r.scope.logical(Of(Any))
	for range t.Positional {
		C.hx_table_function_add_parameter(f, anything)
	}
	for _, name := range t.Named {
		C.hx_table_function_add_named_parameter(f, r.scope.text(name), anything)
	}
	C.hx_wire_table(f, newHandle(name, r.db, t))
	return C.hx_register_table_function(r.connection, f) == success
}

//export hxBind
func hxBind(info C.duckdb_bind_info, handle C.uintptr_t, query C.uint64_t) {
	f := behind[*Table](handle)
	guard(f.name, func(message *C.char) { C.hx_bind_set_error(info, message) }, func() error {
		var names scope
		defer names.close()
		args := TableArgs{Threads: f.db.meet(info, watch.ID(query))}
		for i := range f.body.Positional {
			args.Positional = append(args.Positional, constant(C.hx_bind_get_parameter(info, C.idx_t(i))))
		}
		for _, name := range f.body.Named {
			if value := C.hx_bind_get_named_parameter(info, names.text(name)); value != nil {
				args.Named = append(args.Named, Member{name, constant(value)})
			}
		}
		source, err := f.body.Bind(args)
		if err != nil {
			return err
		}
		for _, column := range source.columns {
			C.hx_bind_add_result_column(info, names.text(column.Name), names.logical(column.Type))
		}
		C.hx_wire_bind(info, newHandle(f.name, f.db, source))
		return nil
	})
}

// A cursor is a scan in progress.
type cursor struct {
	columns []Field
	next    scan
}

//export hxInit
func hxInit(info C.duckdb_init_info, handle C.uintptr_t) {
	f := behind[Source](handle)
	guard(f.name, func(message *C.char) { C.hx_init_set_error(info, message) }, func() error {
		next, err := f.body.open()
		if err == nil {
			C.hx_wire_init(info, newHandle(f.name, f.db, cursor{f.body.columns, next}))
		}
		return err
	})
}

//export hxScan
func hxScan(info C.duckdb_function_info, handle C.uintptr_t, chunk C.duckdb_data_chunk) {
	f := behind[cursor](handle)
	guard(f.name, func(message *C.char) { C.hx_function_set_error(info, message) }, func() error {
		out := make([]*Vector, len(f.body.columns))
		for i, column := range f.body.columns {
			out[i] = output(C.hx_data_chunk_get_vector(chunk, C.idx_t(i)), column.Type)
		}
		n, err := f.body.next(out)
		for _, v := range out {
			v.flush()
		}
		C.hx_data_chunk_set_size(chunk, C.idx_t(n))
		return err
	})
}
