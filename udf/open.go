// Package udf gives DuckDB the hxsql functions.
//
// [Open] is all that most programs need. [Register] and [DefineMacros] serve
// those that open DuckDB by themselves. A [Fit] carries a fit between SQL and Go.
package udf

import (
	"database/sql"
	"sync"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/duck/linked"
)

// Open opens a DuckDB database that has the hxsql functions and table macros.
// The dsn is the driver's: a path, or "" for a database in memory, followed by
// optional settings, as in "ticks.duckdb?access_mode=read_only&threads=4".
// Open calls [Register], and writes nothing into the database.
//
// Cancelling the context of a query stops its fits, and a query's events are
// freed however it ends. To make that possible the driver's connections are
// wrapped. [WithDriverConn] serves the driver's functions that take a [sql.Conn],
// and under [sql.Conn.Raw], a method
//
//	Unwrap() driver.Conn
//
// returns the connection that the driver's appender needs.
//
// The first call sets a variable of the driver, so make it before other
// goroutines use the driver.
func Open(dsn string) (*sql.DB, error) {
	if err := Register(); err != nil {
		return nil, err
	}
	sleepWhenIdle()
	c, err := newConnector(dsn)
	if err != nil {
		return nil, err
	}
	db := sql.OpenDB(c)
	db.SetMaxIdleConns(idleConnections)
	return db, nil
}

// idleConnections is generous, because an idle connection costs next to nothing
// and a new one takes milliseconds to define the macros.
const idleConnections = 64

// Register gives the hxsql functions to every DuckDB database that the process
// opens afterwards. Calling it again does nothing. [DefineMacros] adds the table
// macros.
func Register() error { return register() }

var register = sync.OnceValue(func() error {
	return linked.Register(catalog.Name, catalog.Version, catalog.Functions)
})

// SetMemoryBudget limits the bytes that the functions hold, over all queries
// and databases of the process. A query that would pass it fails. Zero restores
// the default, which is half of the memory of the machine, the container or the Slurm job.
func SetMemoryBudget(bytes int64) { budget.SetLimit(bytes) }

// MemoryBudget returns the limit in bytes.
func MemoryBudget() int64 { return budget.Limit() }
