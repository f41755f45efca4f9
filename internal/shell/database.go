package shell

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/udf"
)

// database is an open database and the one connection that holds the session's
// settings, temporary tables and transaction.
type database struct {
	path     string
	pool     *sql.DB
	conn     *sql.Conn
	progress func() float64 // the share of the running query that is done
}

func openDatabase(ctx context.Context, path string, readOnly bool) (*database, error) {
	// The driver reads the name as a URL, where ? starts the settings and # hides them.
	if _, err := url.Parse(path); !inMemory(path) && (err != nil || strings.Contains(path, "?") || readOnly && strings.Contains(path, "#")) {
		return nil, fmt.Errorf("cannot open %s because of a ?, #, %% or : in its name; start without it and use ATTACH", path)
	}
	dsn := path
	if readOnly {
		dsn += "?access_mode=read_only"
	}
	pool, err := udf.Open(dsn)
	if cause, ok := errors.AsType[*duckdb.Error](err); ok {
		return nil, cause // without the driver's preamble
	} else if err != nil {
		return nil, err
	}
	conn, err := pool.Conn(ctx)
	if err != nil {
		return nil, errors.Join(err, pool.Close())
	}
	return &database{path: path, pool: pool, conn: conn, progress: gauge(ctx, conn)}, nil
}

func inMemory(path string) bool { return path == "" || path == ":memory:" }

func (db *database) close() error {
	return errors.Join(db.conn.Close(), db.pool.Close())
}

// texts runs a query whose columns are text and never NULL.
func (db *database) texts(ctx context.Context, query string, args ...any) ([][]string, error) {
	rows, err := db.conn.QueryContext(ctx, query, args...)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return nil, err
	}
	var table [][]string
	targets := make([]any, len(names))
	for rows.Next() {
		row := make([]string, len(names))
		for i := range row {
			targets[i] = &row[i]
		}
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		table = append(table, row)
	}
	return table, rows.Err()
}

// words is the first column of a query, or nothing if it fails. It serves
// completion and highlighting, which can do without.
func (db *database) words(ctx context.Context, query string, args ...any) []string {
	rows, _ := db.texts(ctx, query, args...)
	words := make([]string, len(rows))
	for i, row := range rows {
		words[i] = row[0]
	}
	return words
}

// Version names this program and the DuckDB in it.
func Version(ctx context.Context) (string, error) {
	db, err := openDatabase(ctx, "", false)
	if err != nil {
		return "", err
	}
	var version string
	err = db.conn.QueryRowContext(ctx, "SELECT format('hxsql {} (DuckDB {})', hxsql_version(), version())").Scan(&version)
	return version, errors.Join(err, db.close())
}
