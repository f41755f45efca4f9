package shell

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"maps"
	"math"
	"slices"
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

// A group is the rows that share their labels. Every group has the same columns.
type group struct {
	label   string
	columns []series
}

// mostGroups bounds the legend, and catches a label that differs in every row.
const mostGroups = 30

// groups runs a query of numbers, times and intervals. Its other columns are
// labels, which split the rows. Groups are in order of their labels, and there
// is at least one.
func (db *database) groups(ctx context.Context, query string) ([]group, error) {
	described, err := db.texts(ctx, "SELECT column_name, column_type FROM (DESCRIBE\n"+query+"\n)")
	if err != nil {
		return nil, err
	}
	columns, selection, err := plotColumns(described)
	if err != nil {
		return nil, err
	}
	rows, err := db.conn.QueryContext(ctx, "SELECT "+selection+" FROM (\n"+query+"\n)")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var label string
	fields, targets := make([]sql.NullFloat64, len(columns)), []any{&label}
	for i := range fields {
		targets = append(targets, &fields[i])
	}
	byLabel := map[string][]series{}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		if byLabel[label] == nil {
			if byLabel[label] = slices.Clone(columns); len(byLabel) > mostGroups {
				return nil, fmt.Errorf("cannot plot more than %d labels; keep fewer with WHERE, or cast a column of text to a number or a time", mostGroups)
			}
		}
		for i, field := range fields {
			if !field.Valid {
				field.Float64 = math.NaN()
			}
			c := &byLabel[label][i]
			c.values = append(c.values, field.Float64)
		}
	}
	if len(byLabel) == 0 {
		byLabel[""] = columns
	}
	var groups []group
	for _, label := range slices.Sorted(maps.Keys(byLabel)) {
		groups = append(groups, group{label, byLabel[label]})
	}
	return groups, rows.Err()
}

// plotColumns takes the names and types of a query's columns. It returns those
// to draw, and the SQL that selects each row's label and then their values.
func plotColumns(described [][]string) (columns []series, selection string, err error) {
	var numbers, labels []string
	for i, column := range described {
		name, sqlType, position := column[0], column[1], fmt.Sprint("#", i+1)
		format, clock := asNumber(sqlType)
		switch {
		case isLabel(sqlType), sqlType == "DATE" && i > 0 && len(described) > 2:
			labels = append(labels, "coalesce("+position+"::VARCHAR, 'NULL')")
		case format == "":
			return nil, "", fmt.Errorf("cannot plot %s, which is %s; select only numbers, times and labels", quote.Ident(name), sqlType)
		default:
			columns, numbers = append(columns, series{name: name, clock: clock}), append(numbers, fmt.Sprintf(format, position))
		}
	}
	if len(columns) == 0 {
		return nil, "", fmt.Errorf("cannot plot %s, which is %s; select a number or a time as well", quote.Ident(described[0][0]), described[0][1])
	}
	return columns, cmp.Or(strings.Join(labels, " || ' ' || "), "''") + ", " + strings.Join(numbers, ", "), nil
}

func isLabel(sqlType string) bool {
	return sqlType == "VARCHAR" || sqlType == "BOOLEAN" || sqlType == "UUID" || strings.HasPrefix(sqlType, "ENUM(") && strings.HasSuffix(sqlType, ")")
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
