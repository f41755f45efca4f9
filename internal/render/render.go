// Package render writes the rows of a query as a table, CSV, JSON and the like.
package render

import (
	"context"
	"database/sql"
	"encoding/csv"
	"io"
)

// Mode is an output format, under the name that users know it by.
type Mode string

// The output modes.
const (
	Table     Mode = "table"
	CSV       Mode = "csv"
	JSON      Mode = "json"
	JSONLines Mode = "jsonlines"
	Markdown  Mode = "markdown"
	Line      Mode = "line"
	List      Mode = "list"
)

// Options say how rows are written.
type Options struct {
	Mode     Mode
	NoHeader bool
	// MaxRows and Width limit a Table. At zero it has all rows, and the width
	// of the terminal that it is written to, if any.
	MaxRows, Width int
}

// Querier is a *sql.DB or a *sql.Conn.
type Querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// Query runs one statement and writes its rows to w. So far every mode is CSV.
func Query(ctx context.Context, db Querier, w io.Writer, opts Options, query string) error {
	rows, err := db.QueryContext(ctx, "SELECT COLUMNS(*)::VARCHAR FROM (\n"+query+"\n)")
	if err != nil {
		return err
	}
	defer rows.Close()
	names, err := rows.Columns()
	if err != nil {
		return err
	}
	var records [][]string
	if !opts.NoHeader {
		records = append(records, names)
	}
	for rows.Next() {
		cells, targets := make([]sql.NullString, len(names)), make([]any, len(names))
		for i := range cells {
			targets[i] = &cells[i]
		}
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		var record []string
		for _, cell := range cells {
			record = append(record, cell.String)
		}
		records = append(records, record)
	}
	if err := rows.Err(); err != nil {
		return err
	}
	return csv.NewWriter(w).WriteAll(records)
}
