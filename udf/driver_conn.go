package udf

import (
	"context"
	"database/sql"
	"database/sql/driver"

	"github.com/duckdb/duckdb-go/v2"
)

// WithDriverConn calls use with the same DuckDB connection as c, unwrapped. The
// driver's ConnId, GetTableNames, GetProfilingInfo, RegisterScalarUDF and
// RegisterTableUDF need that, and panic on a connection from [Open].
//
// use must neither close nor keep its argument, and must not use c.
func WithDriverConn(c *sql.Conn, use func(*sql.Conn) error) error {
	return c.Raw(func(raw any) error {
		inner := raw.(driver.Conn)
		if wrapper, ok := raw.(*conn); ok {
			wrapper.turn <- struct{}{}
			defer func() { <-wrapper.turn }()
			defer wrapper.set(&wrapper.lent, false)
			wrapper.set(&wrapper.lent, true)
			inner = wrapper.Conn
		}
		// Closing a pool leaves alone a connection that has not been returned to it.
		pool := sql.OpenDB(loan{inner})
		defer pool.Close()
		lent, err := pool.Conn(context.Background())
		if err != nil {
			return err
		}
		return use(lent)
	})
}

// A loan is a connector of one connection that is open already.
type loan struct{ conn driver.Conn }

func (l loan) Connect(context.Context) (driver.Conn, error) { return l.conn, nil }
func (loan) Driver() driver.Driver                          { return duckdb.Driver{} }
