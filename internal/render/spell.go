package render

import (
	"context"
	"fmt"
)

const (
	asText = "SELECT COLUMNS(*)::VARCHAR FROM hxsql_result"

	// to_json would widen a FLOAT, and round the numbers in a JSON value.
	asJSON = `
SELECT CASE WHEN typeof(COLUMNS(*)) IN ('FLOAT', 'JSON') THEN COLUMNS(*)::VARCHAR ELSE to_json(COLUMNS(*))::VARCHAR END
FROM hxsql_result`

	// asAligned gives each column three times (text, type, and JSON where it may
	// hold a fit), then the row's number and the count of rows. Only the rows to
	// be shown leave DuckDB. The outer join keeps the types of an empty result.
	asAligned = `,
hxsql_numbered AS MATERIALIZED (SELECT *, row_number() OVER () AS hxsql_row FROM hxsql_result),
hxsql_count AS (SELECT count(*) AS hxsql_rows FROM hxsql_numbered)
SELECT %[1]s::VARCHAR, typeof(%[1]s),
       CASE WHEN contains(typeof(%[1]s), 'branching DOUBLE') THEN to_json(%[1]s)::VARCHAR END,
       hxsql_row, hxsql_rows
FROM hxsql_count LEFT JOIN (FROM hxsql_numbered WHERE %[2]s) ON true
ORDER BY hxsql_row`
	ownColumns = "COLUMNS(* EXCLUDE (hxsql_row, hxsql_rows))"
)

// spelling is the query over hxsql_result that gives a mode its values.
func spelling(opts Options) string {
	switch {
	case opts.Mode.isJSON():
		return asJSON
	case !opts.Mode.isAligned():
		return asText
	case opts.Mode == Table && opts.MaxRows > 0:
		head := headRows(opts.MaxRows)
		shown := fmt.Sprintf("hxsql_row <= %d OR hxsql_row > (FROM hxsql_count) - %d", head, opts.MaxRows-head)
		return fmt.Sprintf(asAligned, ownColumns, shown)
	}
	return fmt.Sprintf(asAligned, ownColumns, "true")
}

// headRows is how many of the rows shown come from the start of a result.
func headRows(shown int) int { return shown - shown/2 }

// runSpelled runs a query that ends in spelling(opts).
func runSpelled(ctx context.Context, db Querier, query string, opts Options) (*result, error) {
	rows, err := db.QueryContext(ctx, query)
	if err != nil {
		return nil, err
	}
	r, err := newResult(ctx, rows)
	if err != nil {
		return nil, err
	}
	r.decode = decodeText
	if opts.Mode.isAligned() {
		r.names, r.decode = r.names[:(r.width-2)/3], r.decodeAligned
	}
	return r, nil
}

func decodeText(fields []any, row []value) bool {
	for i := range row {
		row[i] = textValue(fields[i])
	}
	return true
}

func (r *result) decodeAligned(fields []any, row []value) bool {
	n := len(row)
	if r.types == nil {
		for _, field := range fields[n : 2*n] {
			r.types = append(r.types, textValue(field).text)
		}
		total, _ := fields[3*n+1].(int64)
		r.total = int(total)
	}
	for i := range row {
		row[i] = textValue(fields[i])
		row[i].tree = textValue(fields[2*n+i]).text
	}
	return fields[3*n] != nil
}
