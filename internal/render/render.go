// Package render writes the rows of a query as a table, CSV, JSON and the like.
//
// The Go driver cannot scan some types (TIME_NS, VARIANT, tuples) and loses part
// of others (time zones, infinite dates, the order of a struct's fields). So
// DuckDB itself spells every value: a statement runs inside a query that casts
// its columns to text or to JSON.
package render

import (
	"bufio"
	"context"
	"database/sql"
	"io"
	"path/filepath"
	"strings"

	"github.com/hxsql/hxsql/internal/terminal"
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

// Modes lists the output modes.
func Modes() []Mode { return []Mode{Table, CSV, JSON, JSONLines, Markdown, Line, List} }

// Options say how rows are written.
type Options struct {
	Mode     Mode
	NoHeader bool
	// Separator and Newline, if set, end a value and a row of CSV or of a List.
	Separator, Newline *string
	// Null, if set, is the text of NULL in every mode but JSON.
	Null *string
	// MaxRows and Width limit a Table. At zero it has all rows, and the width
	// of the terminal that it is written to, if any.
	MaxRows, Width int
	// Ready, if set, is called when the statement has run and before anything
	// is written: the moment to take down a progress line.
	Ready func()
}

// Querier is a *sql.DB or a *sql.Conn.
type Querier interface {
	QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error)
}

// Query runs one statement of any kind and writes its rows, if it has any, to w.
func Query(ctx context.Context, db Querier, w io.Writer, opts Options, statement string) error {
	r, err := run(ctx, db, statement, opts)
	if err != nil {
		return err
	}
	defer r.close()
	if opts.Ready != nil {
		opts.Ready()
	}
	if !opts.Mode.isJSON() {
		r.null = opts.nullText()
	}
	if opts.Width == 0 {
		opts.Width = terminal.Columns(w)
	}
	out := bufio.NewWriterSize(w, 1<<16)
	switch {
	case r.silent:
	case r.plan && opts.Mode == Table:
		writePlan(out, r)
	case opts.Mode == CSV:
		writeCSV(out, r, opts)
	case opts.Mode == List:
		writeDelimited(out, r, opts, textOr(opts.Separator, "|"), value.String)
	case opts.Mode == JSON:
		writeJSON(out, r)
	case opts.Mode == JSONLines:
		writeJSONLines(out, r)
	case opts.Mode == Markdown:
		writeMarkdown(out, r)
	case opts.Mode == Line:
		writeLines(out, r)
	default:
		writeTable(out, r, opts, terminal.PainterFor(w))
	}
	if r.err != nil {
		return r.err
	}
	return out.Flush()
}

func (o Options) nullText() string {
	if o.Mode == CSV {
		return textOr(o.Null, "")
	}
	return textOr(o.Null, "NULL")
}

func textOr(text *string, fallback string) string {
	if text == nil {
		return fallback
	}
	return *text
}

// ForFile returns the options in the mode that a data file's ending calls for, if any.
func (o Options) ForFile(path string) Options {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		o.Mode = CSV
	case ".tsv":
		o.Mode, o.Separator = CSV, new("\t")
	case ".json":
		o.Mode = JSON
	case ".jsonl", ".ndjson":
		o.Mode = JSONLines
	}
	return o
}

func (m Mode) isJSON() bool { return m == JSON || m == JSONLines }

// isAligned reports whether the mode lays out values by their type.
func (m Mode) isAligned() bool { return m == Table || m == Markdown }
