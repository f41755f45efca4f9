package study

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/ticks"
)

// Fit reads the files, once, and fits each group.
func (s *Study) Fit(ctx context.Context) error { return s.fitGroups(ctx, "ticks", s.fit()+" AS fit") }

// fitGroups makes the table fits, with the given select list of fits for each
// group of a relation. The column id numbers the groups in order.
func (s *Study) fitGroups(ctx context.Context, relation, fits string) error {
	used := "count(ts)"
	if s.Spec.Price != "" {
		used = "count(price) FILTER (ts IS NOT NULL)"
	}
	columns := append(s.keys(), "count(*) AS n_rows", "count(ts) AS n_timed", used+" AS n_used", s.mixed()+" AS mixed")
	order := append([]string{"n_timed = 0"}, s.keys()...)
	err := s.exec(ctx, "CREATE TABLE fits AS SELECT row_number() OVER (ORDER BY %s) AS id, * FROM (%s)",
		strings.Join(order, ", "), s.fitting(relation, strings.Join(columns, ", "), fits, s.Spec.Dt))
	if err != nil {
		return err
	}
	if err := s.accountForRows(ctx); err != nil {
		return err
	}
	return s.noteMixed(ctx)
}

// mixed is the SQL of the list of those columns that vary within a group, though
// they seem to tell series apart.
func (s *Study) mixed() string {
	var cases []string
	add := func(name, value string) {
		if _, err := ticks.List(s.Spec.By).Find(name); err != nil {
			cases = append(cases, fmt.Sprintf("if(min(%[1]s) < max(%[1]s), [%[2]s], [])", value, quote.String(name)))
		}
	}
	for i, name := range s.series {
		add(name, fmt.Sprint("series", i))
	}
	if s.Dated {
		add(ticks.DayColumn, "ts::DATE")
	}
	return "flatten([" + strings.Join(cases, ", ") + "]::VARCHAR[][])"
}

func (s *Study) noteMixed(ctx context.Context) error {
	columns, err := fetch[struct{ Name string }](ctx, s, "SELECT DISTINCT unnest(mixed) AS name FROM fits ORDER BY name")
	for _, column := range columns {
		s.notef("rows that differ in %s are fitted as one series; add it to --by to fit them apart", column.Name)
	}
	return err
}

// fitting returns a query for the columns and the fits, grouped by those columns
// that are not aggregates. With a price it fits the moves and adds the volatilities.
func (s *Study) fitting(relation, columns, fits string, dt float64) string {
	if s.Spec.Price == "" {
		return fmt.Sprintf("SELECT %s, %s FROM %s GROUP BY ALL", columns, fits, relation)
	}
	return fmt.Sprintf(`
		WITH sampled AS (SELECT %s, %s, %s AS moves FROM %s GROUP BY ALL)
		SELECT * EXCLUDE (ts), %s
		FROM (SELECT * EXCLUDE (moves), unnest(moves) AS ts FROM sampled)
		GROUP BY ALL`, columns, s.volatilities(dt), s.moves(dt), relation, fits)
}

// accountForRows tells of each row that no fit could use, and drops the groups
// that have no times at all, such as that of a row of totals.
func (s *Study) accountForRows(ctx context.Context) error {
	var rows, timed, used int64
	const sums = "SELECT coalesce(sum(COLUMNS(['n_rows', 'n_timed', 'n_used'])), 0)::BIGINT FROM fits"
	if err := s.db.QueryRowContext(ctx, sums).Scan(&rows, &timed, &used); err != nil {
		return plain(ctx, err)
	}
	switch {
	case timed == 0:
		return errors.New("no row has a time: check the column with --time")
	case used == 0:
		return errors.New("no row has both a time and a price: check the column with --price")
	}
	if timed < rows {
		s.notef("skipped %d of %d rows for want of a time", rows-timed, rows)
	}
	if used < timed {
		s.notef("skipped %d of %d rows for want of a price", timed-used, rows)
	}
	return s.exec(ctx, "DELETE FROM fits WHERE n_timed = 0")
}
