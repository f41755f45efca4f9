package render

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/duckdb/duckdb-go/v2"
)

// runBare runs a statement that cannot be a subquery. Most return nothing. The
// rest (PRAGMA, EXPLAIN, COPY and MERGE) give values that are spelled here.
func runBare(ctx context.Context, db Querier, statement string, opts Options) (*result, error) {
	rows, err := db.QueryContext(ctx, statement)
	if err != nil {
		return nil, err
	}
	r, err := newResult(ctx, rows)
	if err != nil {
		return nil, err
	}
	columns, err := rows.ColumnTypes()
	if err != nil {
		r.close()
		return nil, err
	}
	for _, column := range columns {
		r.types = append(r.types, column.DatabaseTypeName())
	}
	r.silent = len(r.names) == 0 || len(r.names) == 1 && (r.names[0] == "Count" || r.names[0] == "Success")
	r.plan = slices.Equal(r.names, []string{"explain_key", "explain_value"})
	r.decode = func(fields []any, row []value) bool {
		for i, field := range fields {
			text, isJSON := spell(field, r.types[i])
			if opts.Mode.isJSON() && !isJSON {
				text = jsonString(text)
			}
			row[i] = value{text: text, null: field == nil}
		}
		r.total++
		return true
	}
	return r, nil
}

var timeLayouts = map[string]string{
	"DATE":        time.DateOnly,
	"TIME":        "15:04:05.999999",
	"TIMETZ":      "15:04:05.999999-07:00",
	"TIMESTAMPTZ": "2006-01-02 15:04:05.999999-07",
}

// spell gives a scanned value as text, and says whether that text is JSON too.
func spell(field any, sqlType string) (text string, isJSON bool) {
	switch v := field.(type) {
	case nil:
		return "", true
	case string:
		return v, false
	case time.Time:
		if layout, ok := timeLayouts[sqlType]; ok {
			return v.Format(layout), false
		}
		return v.Format("2006-01-02 15:04:05.999999999"), false
	case duckdb.Interval:
		return fmt.Sprintf("%d months %d days %d microseconds", v.Months, v.Days, v.Micros), false
	case duckdb.Decimal:
		return v.String(), true
	case []byte:
		if sqlType == "UUID" {
			return fmt.Sprintf("%x-%x-%x-%x-%x", v[:4], v[4:6], v[6:8], v[8:10], v[10:]), false
		}
		var b strings.Builder
		for _, c := range v {
			fmt.Fprintf(&b, `\x%02X`, c)
		}
		return b.String(), false
	}
	encoded, err := json.Marshal(field)
	if err != nil { // NaN and infinity
		return fmt.Sprint(field), false
	}
	return string(encoded), true
}
