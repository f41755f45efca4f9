package ticks

import (
	"context"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/spelling"
)

// ParseFunction is the SQL function that serves [TimeParser].
const ParseFunction = "hxsql_parse_time"

// TimeParser returns what reads a piece of the time that Parquet does not hold as such, given the
// reading that the plan wrote. It gives nanoseconds, and is not ok if the text stands for a missing value.
func TimeParser(written string) (func(text string) (nanos int64, ok bool, err error), error) {
	var r reading
	if err := json.Unmarshal([]byte(written), &r); err != nil || forms[r.Form].parser == nil {
		return nil, fmt.Errorf("%.60q is no reading of a time", written)
	}
	parse := r.parser(spelling.NoMark)
	return func(text string) (int64, bool, error) {
		if text = strings.TrimSpace(text); spelling.Missing(text) {
			return 0, false, nil
		}
		nanos, err := parse(text)
		if err != nil {
			return 0, false, cellError(r.Column, text, err)
		}
		return nanos, true, nil
	}, nil
}

// time returns the SQL of ts. It does not depend on the session's zone.
func (t *parquetTable) time() string {
	ts := t.fromNanos(t.nanos())
	if c := t.clock; c.isCount() {
		ts = fmt.Sprintf("%s::DOUBLE / %g", reference(c[0].columns[0]), c[0].unit().perSecond())
	}
	return t.lenient(ts)
}

func (t *parquetTable) lenient(expression string) string {
	if t.options.IgnoreErrors {
		return "try(" + expression + ")"
	}
	return expression
}

func (t *parquetTable) fromNanos(nanos string) string {
	if t.clock.dated() {
		return "make_timestamp_ns(" + nanos + ")"
	}
	return "(" + nanos + ") / 1e9"
}

// nanos returns the SQL of the sum of the clock's pieces.
func (t *parquetTable) nanos() string {
	terms := make([]string, len(t.clock))
	for i, p := range t.clock {
		if terms[i] = t.piece(p); p.optional() {
			terms[i] = "coalesce(" + terms[i] + ", 0)"
		}
	}
	return strings.Join(terms, " + ")
}

// piece leaves to DuckDB what it reads exactly. Its own cast from text would ignore an offset.
func (t *parquetTable) piece(p piece) string {
	column, sqlType := reference(p.columns[0]), t.types[p.columns[0]]
	switch {
	case p.Form == epoch:
		return fmt.Sprintf("(%s * %s)::BIGINT", t.exactNumber(p.columns[0]), t.nanosPerUnit(p))
	case p.Form == calendar && (sqlType == "DATE" || strings.HasPrefix(sqlType, "TIMESTAMP")):
		return "epoch_ns(" + column + ")"
	case p.Form == timeOfDay && len(p.columns) == 1 && (sqlType == "TIME" || sqlType == "TIME_NS"):
		return "epoch_ns(" + column + "::TIME_NS)"
	}
	cells := make([]string, len(p.columns))
	for i, c := range p.columns {
		cells[i] = reference(c) + "::VARCHAR"
	}
	written, _ := json.Marshal(p.reading) // it has only strings and numbers
	return fmt.Sprintf("%s(%s, %s)", ParseFunction, strings.Join(cells, " || ' ' || "), quote.String(string(written)))
}

// exactNumber returns a column as an integer, or as the decimal that it prints as.
func (t *parquetTable) exactNumber(p *profile) string {
	if strings.Contains(t.types[p], "INT") {
		return reference(p) + "::BIGINT"
	}
	return reference(p) + "::VARCHAR::DECIMAL(28, 9)"
}

// nanosPerUnit returns the SQL of the factor from a number of an epoch to nanoseconds.
func (t *parquetTable) nanosPerUnit(p piece) string {
	number := reference(p.columns[0]) + "::DOUBLE"
	if !p.BySize {
		return fmt.Sprint(p.unit().nanos)
	}
	var cases []string
	for _, u := range units {
		cases = append(cases, fmt.Sprintf("WHEN %s BETWEEN %g AND %g THEN %d", number, earliestEpoch*u.perSecond(), latestEpoch*u.perSecond(), u.nanos))
	}
	if !t.options.IgnoreErrors {
		complaint := quote.String(fmt.Sprintf(" in column %s %v", p.Column, errNotEpoch))
		cases = append(cases, fmt.Sprintf("WHEN %[1]s IS NOT NULL THEN error(%[1]s || %[2]s)", number, complaint))
	}
	return "CASE " + strings.Join(cases, " ") + " END"
}

// carryDays does in SQL what a [dayCounter] does, if any times pass midnight. It returns the relation, and the SQL of ts.
func (t *parquetTable) carryDays(ctx context.Context) (relation, ts string, err error) {
	r := t.rollover
	if r == nil {
		return t.relation, t.time(), nil
	}
	nanos, runs := "try("+t.nanos()+")", "file.filename"
	ofDay := fmt.Sprintf("(%s %% %[2]d + %[2]d) %% %[2]d", nanos, day)
	var span *int64
	if err := t.db.QueryRowContext(ctx, fmt.Sprintf("SELECT max(%[1]s) - min(%[1]s) FROM %s AS file", ofDay, t.relation)).Scan(&span); err != nil || span == nil || *span <= r.jump {
		return t.relation, t.time(), err
	}
	if r.symbol != nil {
		runs += ", " + reference(r.symbol)
	}
	night := "true"
	if r.dated {
		runs += fmt.Sprintf(", %s - %s", nanos, ofDay)
		night = fmt.Sprintf("(first(%s) OVER run >= %d) = %t", ofDay, day/2, r.direction > 0)
	}
	window := fmt.Sprintf("WINDOW run AS (PARTITION BY %s ORDER BY file.file_row_number)", runs)
	steps := fmt.Sprintf("SELECT %s, %d * (%s - lag(%[3]s IGNORE NULLS) OVER run) AS hxsql_step, %s AS hxsql_night FROM %s AS file %s",
		t.everything(), r.direction, nanos, night, t.relation, window)
	var passes bool
	if err := t.db.QueryRowContext(ctx, fmt.Sprintf("SELECT count(*) > 0 FROM (%s) WHERE hxsql_night AND hxsql_step < -%d", steps, r.jump)).Scan(&passes); err != nil || !passes {
		return t.relation, t.time(), err
	}
	t.rollover, t.notes = nil, append(t.notes, midnightNote)
	relation = fmt.Sprintf(`(SELECT *, greatest(0, sum(CASE WHEN hxsql_night AND hxsql_step < -%d THEN 1 WHEN hxsql_step > %d THEN -1 ELSE 0 END) OVER run)::BIGINT AS hxsql_days
		FROM (%s) AS file %s ORDER BY filename, file_row_number)`, r.jump, straggler, steps, window)
	return relation, t.lenient(t.fromNanos(fmt.Sprintf("%s + hxsql_days * %d", t.nanos(), r.direction*day))), nil
}
