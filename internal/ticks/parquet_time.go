package ticks

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/spelling"
)

// ParseFunction is the SQL function that serves [ParseTimestamp].
const ParseFunction = "hxsql_parse_time"

// ParseTimestamp reads a date and time that Parquet holds as text, as
// nanoseconds since 1970. It is not ok if the text stands for a missing value.
func ParseTimestamp(text string, order spelling.Order) (nanos int64, ok bool, err error) {
	if text = strings.TrimSpace(text); spelling.Missing(text) {
		return 0, false, nil
	}
	if nanos, err = new(profile).parseTimestamp(order)(text); err != nil {
		return 0, false, cellError(TimeColumn, text, err)
	}
	return nanos, true, nil
}

// checkOrder fails if the first dates leave their order in doubt.
func (t parquetTable) checkOrder() error {
	p := cmp.Or(t.clock.date, t.clock.time)
	if p.doubtful != "" && t.options.orderOf(p) == spelling.NoOrder {
		return cellError(p.name, p.doubtful, spelling.ErrOrder)
	}
	return nil
}

// time returns the SQL of ts.
func (t parquetTable) time() string {
	c, column := t.clock, reference(t.clock.time)
	switch {
	case c.form == elapsed:
		return fmt.Sprintf("%s::DOUBLE / %g", column, c.unit.perSecond)
	case c.form == epoch:
		return fmt.Sprintf("make_timestamp_ns((%s * %s)::BIGINT)", t.exactNumber(c.time), t.nanosPerUnit())
	case c.date != nil:
		return fmt.Sprintf("make_timestamp_ns(epoch_ns(%s) + epoch_ns(%s::TIME_NS))", t.timestamp(c.date), column)
	case c.form == timeOfDay:
		return fmt.Sprintf("epoch_ns(%s::TIME_NS) / 1e9", column)
	}
	return t.timestamp(c.time)
}

// timestamp converts dates and times to a TIMESTAMP_NS in UTC, whatever the
// session's zone. DuckDB's own cast from text would ignore an offset.
func (t parquetTable) timestamp(p *profile) string {
	if sqlType := t.types[p]; sqlType == "DATE" || strings.HasPrefix(sqlType, "TIMESTAMP") {
		return fmt.Sprintf("make_timestamp_ns(epoch_ns(%s))", reference(p))
	}
	return fmt.Sprintf("%s(%s::VARCHAR, %s)", ParseFunction, reference(p), quote.String(string(t.options.orderOf(p))))
}

// exactNumber returns a column as an integer, or as the decimal that it prints as.
func (t parquetTable) exactNumber(p *profile) string {
	if strings.Contains(t.types[p], "INT") {
		return reference(p) + "::BIGINT"
	}
	return reference(p) + "::VARCHAR::DECIMAL(28, 9)"
}

// nanosPerUnit returns the SQL of the factor from a number of an epoch to nanoseconds.
func (t parquetTable) nanosPerUnit() string {
	c, number := t.clock, reference(t.clock.time)+"::DOUBLE"
	if !c.bySize {
		return fmt.Sprint(int64(math.Pow10(c.unit.power)))
	}
	var cases []string
	for _, u := range units {
		cases = append(cases, fmt.Sprintf("WHEN %s BETWEEN %g AND %g THEN %d",
			number, earliestEpoch*u.perSecond, latestEpoch*u.perSecond, int64(math.Pow10(u.power))))
	}
	if !t.options.IgnoreErrors {
		complaint := quote.String(fmt.Sprintf(" in column %s %v", c.time.name, errNotEpoch))
		cases = append(cases, fmt.Sprintf("WHEN %[1]s IS NOT NULL THEN error(%[1]s || %[2]s)", number, complaint))
	}
	return "CASE " + strings.Join(cases, " ") + " END"
}
