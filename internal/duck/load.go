package duck

// #include "bridge.h"
import "C"

import (
	"errors"
	"fmt"
	"runtime/cgo"
	"sync"
	"unsafe"

	"github.com/hxsql/hxsql/internal/cores"
)

// A Function is a name in SQL and what it stands for. Aggregates and Scalars
// exclude each other; either may share its name with a Table.
type Function struct {
	Name       string
	Aggregates []Aggregate
	Scalars    []Scalar
	Table      *Table
	// SeesClient lets the Scalars ask for the settings of their connection.
	// DuckDB then refuses them where there is none, as in an index.
	SeesClient bool
}

var fillTable sync.Once

// Load is the body of an extension's entry point: it registers the functions
// with the database that is loading it. api points to a filled hx_api, of which
// the first is kept for the life of the process; info and access are the entry
// point's arguments. On failure Load tells DuckDB why and returns false.
func Load(api, info, access unsafe.Pointer, functions func() []Function) bool {
	fillTable.Do(func() { C.hx_table = *(*C.hx_api)(api) })
	host, state := (*C.hx_access)(access), C.duckdb_extension_info(info)
	return guard("hxsql",
		func(message *C.char) { C.hx_access_fail(host, state, message) },
		func() error { return load(C.hx_access_database(host, state), functions()) })
}

func load(handle C.duckdb_database, functions []Function) error {
	r := registrar{db: new(database)}
	if handle == nil || C.hx_connect(handle, &r.connection) != success {
		return errors.New("cannot connect to the database")
	}
	// A connection that stayed open would keep the database from ever closing.
	defer C.hx_disconnect(&r.connection)

	var client C.duckdb_client_context
	C.hx_connection_get_client_context(r.connection, &client)
	defer C.hx_destroy_client_context(&client)
	r.db.observe(client)

	defer r.scope.close()
	for _, f := range functions {
		if !r.aggregates(f.Name, f.Aggregates) || !r.scalars(f.Name, f.Scalars, f.SeesClient) || !r.table(f.Name, f.Table) {
			return fmt.Errorf("DuckDB refused the function %s", f.Name)
		}
	}
	return nil
}

// success is the duckdb_state of a call that worked.
const success = 0

// A registrar adds functions to one database.
type registrar struct {
	db         *database
	connection C.duckdb_connection
	scope      scope
}

// An overload is what a callback finds behind its handle.
type overload[T any] struct {
	name string
	db   *database
	body T
}

func newHandle[T any](name string, db *database, body T) C.uintptr_t {
	return C.uintptr_t(cgo.NewHandle(&overload[T]{name, db, body}))
}

func behind[T any](handle C.uintptr_t) *overload[T] {
	return cgo.Handle(handle).Value().(*overload[T])
}

//export hxRelease
func hxRelease(handle C.uintptr_t) {
	switch o := cgo.Handle(handle).Value().(type) {
	case *overload[cursor]:
		o.body.release()
	case *overload[Aggregate]:
		if o.db.aggregates.Add(-1) == 0 {
			leases.revoke(func(t tenant) bool { return t.db == o.db })
		}
	}
	cgo.Handle(handle).Delete()
}

// guard runs the body of a callback, and reports its error or panic through
// fail. A panic must not unwind into DuckDB.
func guard(name string, fail func(message *C.char), body func() error) (ok bool) {
	err := cores.Protect(body)
	if err != nil {
		message := C.CString(fmt.Sprintf("%s: %v", name, err))
		defer C.free(unsafe.Pointer(message))
		fail(message)
	}
	return err == nil
}
