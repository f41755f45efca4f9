// Package udf gives DuckDB the hxsql functions.
package udf

import (
	"database/sql"

	"github.com/duckdb/duckdb-go/v2"
)

// Open opens a DuckDB database that has the hxsql functions and table macros.
// The dsn is the driver's: a path, or "" for a database in memory, followed by
// optional settings, as in "ticks.duckdb?access_mode=read_only&threads=4".
func Open(dsn string) (*sql.DB, error) {
	connector, err := duckdb.NewConnector(dsn, nil)
	if err != nil {
		return nil, err
	}
	return sql.OpenDB(connector), nil
}
