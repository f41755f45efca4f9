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
	// Permit fails for a path that DuckDB's settings refuse. It lasts until Bind returns.
	Permit func(path string) error
}

// A Source is the rows of one call of a table function.
type Source struct {
	columns []Field
	open    func(wanted []int) (Scan, error)
}

// A Scan is one run of a Source.
type Scan struct {
	// Next writes a chunk of the wanted columns and returns its size, which is 0 at the end.
	Next func(out []*Vector) (int, error)
	// Close, if set, is called when the query is done with the scan, at its end or before.
	Close func()
}

// Columnar returns a source that is told which of its columns a query uses.
func Columnar(columns []Field, open func(wanted []int) (Scan, error)) Source {
	return Source{columns, open}
}

// A Reader streams rows as an io.Reader streams bytes.
type Reader[T any] interface {
	Read(dst []T) (int, error)
}

// Stream returns a source that opens a reader each time the query runs.
func Stream[T any](open func() (Reader[T], error), columns ...Column[*T]) Source {
	return Source{fieldsOf(columns), func(wanted []int) (Scan, error) {
		reader, err := open()
		if err != nil {
			return Scan{}, err
		}
		rows := make([]T, C.hx_vector_size())
		return Scan{Next: func(out []*Vector) (int, error) {
			n, err := readSome(reader, rows)
			for v, c := range wanted {
				for i := range n {
					columns[c].Put(out[v], i, &rows[i])
				}
			}
			return n, err
		}}, nil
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
	C.hx_table_function_supports_projection_pushdown(f, true)
	C.hx_wire_table(f, newHandle(name, r.db, t))
	return C.hx_register_table_function(r.connection, f) == success
}

//export hxBind
func hxBind(info C.duckdb_bind_info, handle C.uintptr_t, query C.uint64_t) {
	f := behind[*Table](handle)
	guard(f.name, func(message *C.char) { C.hx_bind_set_error(info, message) }, func() error {
		var names scope
		defer names.close()
		args := TableArgs{Threads: f.db.meet(info, watch.ID(query)), Permit: binderPermit(info)}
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
	Scan
	vectors []C.idx_t // where in a chunk each wanted column goes
	types   []*Type
}

// release ends the scan when DuckDB lets go of its handle.
func (c cursor) release() {
	if c.Close != nil {
		c.Close()
	}
}

//export hxInit
func hxInit(info C.duckdb_init_info, handle C.uintptr_t) {
	f := behind[Source](handle)
	guard(f.name, func(message *C.char) { C.hx_init_set_error(info, message) }, func() error {
		var c cursor
		var wanted []int
		for i := range C.hx_init_get_column_count(info) {
			// A query that only counts rows may ask for a column that does not exist.
			if column := C.hx_init_get_column_index(info, i); column < C.idx_t(len(f.body.columns)) {
				wanted, c.vectors, c.types = append(wanted, int(column)), append(c.vectors, i), append(c.types, f.body.columns[column].Type)
			}
		}
		var err error
		if c.Scan, err = f.body.open(wanted); err == nil {
			C.hx_wire_init(info, newHandle(f.name, f.db, c))
		}
		return err
	})
}

//export hxScan
func hxScan(info C.duckdb_function_info, handle C.uintptr_t, chunk C.duckdb_data_chunk) {
	f := behind[cursor](handle)
	guard(f.name, func(message *C.char) { C.hx_function_set_error(info, message) }, func() error {
		out := make([]*Vector, len(f.body.vectors))
		for i, position := range f.body.vectors {
			out[i] = output(C.hx_data_chunk_get_vector(chunk, position), f.body.types[i])
		}
		n, err := f.body.Next(out)
		for _, v := range out {
			v.flush()
		}
		C.hx_data_chunk_set_size(chunk, C.idx_t(n))
		return err
	})
}
