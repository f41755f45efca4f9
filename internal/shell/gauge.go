package shell

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"reflect"

	"github.com/duckdb/duckdb-go/v2"
	"github.com/duckdb/duckdb-go/v2/mapping"
)

// gauge returns a function that gives the share of conn's running query that is
// done, or 0 where DuckDB cannot tell. It is valid until conn is closed.
func gauge(ctx context.Context, conn *sql.Conn) func() float64 {
	var handle mapping.Connection
	_, err := conn.ExecContext(ctx, "SET enable_progress_bar = true; SET enable_progress_bar_print = false")
	if err == nil {
		err = conn.Raw(func(driverConn any) error {
			handle = connectionHandle(driverConn)
			return nil
		})
	}
	if err != nil || handle.Ptr == nil {
		return func() float64 { return 0 }
	}
	return func() float64 {
		progress := mapping.QueryProgress(handle)
		percent, _, _ := mapping.QueryProgressTypeMembers(&progress)
		return max(percent, 0) / 100
	}
}

// connectionHandle reads the handle that the driver keeps to itself, since it
// has no call for progress. If the driver changes, the handle is empty.
func connectionHandle(driverConn any) mapping.Connection {
	if wrapper, ok := driverConn.(interface{ Unwrap() driver.Conn }); ok {
		driverConn = wrapper.Unwrap()
	}
	if conn, ok := driverConn.(*duckdb.Conn); ok {
		field := reflect.ValueOf(conn).Elem().FieldByName("conn")
		if field.IsValid() && field.Type() == reflect.TypeFor[mapping.Connection]() {
			return mapping.Connection{Ptr: field.FieldByName("Ptr").UnsafePointer()}
		}
	}
	return mapping.Connection{}
}
