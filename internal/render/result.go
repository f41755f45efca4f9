package render

import (
	"context"
	"database/sql"
	"iter"
)

// value is one field of a result.
type value struct {
	text string // as DuckDB spells it; as JSON in the JSON modes
	null bool
	tree string // as JSON, in the aligned modes, where it may hold a fit
}

func (v value) String() string { return v.text }

// result is the outcome of a statement, to be read once through all.
type result struct {
	names []string
	// In the aligned modes, types is known once the rows have been read, and
	// total counts the rows, those that MaxRows left out too.
	types []string
	total int

	silent bool   // the statement is not one that returns rows
	plan   bool   // the rows are those of EXPLAIN
	null   string // the text of a value that is NULL
	err    error

	rows *sql.Rows
	// decode fills row from the driver's fields, and says whether they were a row.
	decode func(fields []any, row []value) bool
	width  int // the number of the driver's fields
	ctx    context.Context
}

func newResult(ctx context.Context, rows *sql.Rows) (*result, error) {
	names, err := rows.Columns()
	if err != nil {
		_ = rows.Close() // err says more
		return nil, err
	}
	return &result{names: names, rows: rows, width: len(names), ctx: ctx}, nil
}

// all yields the rows, each in the same slice, and leaves any error in r.err.
func (r *result) all() iter.Seq[[]value] {
	return func(yield func([]value) bool) {
		fields, targets := make([]any, r.width), make([]any, r.width)
		for i := range fields {
			targets[i] = &fields[i]
		}
		row := make([]value, len(r.names))
		for r.rows.Next() {
			if r.err = r.rows.Scan(targets...); r.err != nil {
				return
			}
			if !r.decode(fields, row) {
				continue
			}
			for i := range row {
				if row[i].null {
					row[i].text = r.null
				}
			}
			if !yield(row) {
				return
			}
		}
		r.err = r.rows.Err()
	}
}

// cancelled lets work on rows that have all been read notice a Ctrl-C.
func (r *result) cancelled() bool {
	if r.err == nil {
		r.err = r.ctx.Err()
	}
	return r.err != nil
}

func (r *result) close() {
	_ = r.rows.Close() // all has reported what could go wrong
}

func textValue(field any) value {
	text, ok := field.(string)
	return value{text: text, null: !ok}
}
