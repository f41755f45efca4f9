package shell

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/quote"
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
	dsn := path + "?memory_limit=" + budget.DuckDBLimit()
	if readOnly {
		dsn += "&access_mode=read_only"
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
	db := &database{path: path, pool: pool, conn: conn, progress: gauge(ctx, conn)}
	if err := db.settle(ctx); err != nil {
		return nil, errors.Join(err, db.close())
	}
	return db, nil
}

// settle makes the database independent of the working folder, which .cd
// changes, and sets the limit that a # in its name has hidden.
func (db *database) settle(ctx context.Context) (err error) {
	if strings.Contains(db.path, "#") {
		_, err = db.conn.ExecContext(ctx, "SET memory_limit = "+quote.String(budget.DuckDBLimit()))
	}
	if !inMemory(db.path) {
		db.path = absolute(db.path)
	} else {
		_, err = db.conn.ExecContext(ctx, "SET temp_directory = "+quote.String(absolute(".tmp")))
	}
	return err
}

// absolute leaves a path as it is if the working folder is gone.
func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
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
