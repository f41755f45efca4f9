package shell

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/render"
)

// A series is a column of a query as numbers, with NaN for NULL.
type series struct {
	name   string
	values []float64
	clock  bool // the values are times, in seconds
}

func (s series) axis() figure.Axis {
	if s.clock {
		return figure.Axis{Label: s.name, Scale: figure.Clock}
	}
	return figure.Axis{Label: s.name}
}

// series runs a query whose columns are all numbers, times or intervals.
func (db *database) series(ctx context.Context, query string) ([]series, error) {
	described, err := db.texts(ctx, "SELECT column_name, column_type FROM (DESCRIBE\n"+query+"\n)")
	if err != nil {
		return nil, err
	}
	columns, numbers := make([]series, len(described)), make([]string, len(described))
	for i, column := range described {
		var format string
		format, columns[i].clock = asNumber(column[1])
		if columns[i].name = column[0]; format == "" {
			return nil, fmt.Errorf("cannot plot %s, which is %s; select only numbers and times", quote.Ident(column[0]), column[1])
		}
		numbers[i] = fmt.Sprintf(format, fmt.Sprint("#", i+1))
	}
	rows, err := db.conn.QueryContext(ctx, "SELECT "+strings.Join(numbers, ", ")+" FROM (\n"+query+"\n)")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	fields, targets := make([]any, len(columns)), make([]any, len(columns))
	for i := range fields {
		targets[i] = &fields[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		for i, field := range fields {
			v, ok := field.(float64)
			if !ok {
				v = math.NaN()
			}
			columns[i].values = append(columns[i].values, v)
		}
	}
	return columns, rows.Err()
}

// asNumber gives the format of the SQL that makes a DOUBLE of a type, if it can be done.
func asNumber(sqlType string) (format string, clock bool) {
	switch {
	case render.IsNumeric(sqlType):
		return "%s::DOUBLE", false
	case sqlType == "INTERVAL":
		return "epoch(%s)", false
	case !render.IsTime(sqlType):
		return "", false
	case strings.HasPrefix(sqlType, "TIMESTAMP"): // the cast reads the clock of the session's time zone
		return "epoch(%s::TIMESTAMP)", true
	}
	return "epoch(%s)", true
}
