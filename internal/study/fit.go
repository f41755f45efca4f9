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
func (s *Study) Fit(ctx context.Context) error {
	fit := s.fit()
	if s.Spec.Auto {
		fit = s.hx()
	}
	if err := s.fitGroups(ctx, "ticks", fit+" AS fit", s.Spec.Auto); err != nil {
		return err
	}
	return s.notePrices(ctx)
}

// fitGroups makes the table fits, with the given select list of fits for each
// group of a relation. The column id numbers the groups in order. With a price, realized adds its realised volatility.
func (s *Study) fitGroups(ctx context.Context, relation, fits string, realized bool) error {
	used, placeholders := "count(ts)", "0"
	if s.Spec.Price != "" {
		used, placeholders = "count(price) FILTER (ts IS NOT NULL)", "count(ts) FILTER (placeholder AND price IS NULL)"
	}
	columns := append(s.keys(), "count(*) AS n_rows", "count(ts) AS n_timed", used+" AS n_used", placeholders+" AS n_void",
		s.mixed()+" AS mixed", s.activity()+" AS activity", s.untyped()+" AS n_untyped")
	if realized && s.Spec.Price != "" {
		columns = append(columns, s.realized())
	}
	order := append([]string{"n_timed = 0"}, s.keys()...)
	err := s.exec(ctx, "CREATE TABLE fits AS SELECT row_number() OVER (ORDER BY %s) AS id, * FROM (%s)",
		strings.Join(order, ", "), s.fitting(relation, strings.Join(columns, ", "), fits, s.Spec.Dt))
	if err != nil {
		return err
	}
	if err := s.accountForRows(ctx); err != nil {
		return err
	}
	return errors.Join(s.noteMixed(ctx), s.noteCutSessions(ctx))
}

// mixed is the SQL of the list of those columns that vary within a group, though
// they seem to tell series apart.
func (s *Study) mixed() string {
	var cases []string
	add := func(name, value string) {
		if !s.groupsBy(name) {
			cases = append(cases, fmt.Sprintf("if(min(%[1]s) < max(%[1]s), [%[2]s], [])", value, quote.String(name)))
		}
	}
	for i, name := range s.source.Series {
		add(name, fmt.Sprint("series", i))
	}
	if s.Dated {
		add(ticks.DayColumn, "day")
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
		SELECT COLUMNS(lambda name: name NOT IN ('ts', 'price', 'jump', 'side', 'event_type', 'event_mark')), %s
		FROM %s GROUP BY ALL`, columns, s.volatilities(dt), s.moves(dt), relation,
		fits, s.withTraits("(SELECT * EXCLUDE (moves), unnest(moves, recursive := true) FROM sampled)"))
}

// accountForRows tells of each row that no fit could use, and drops the groups
// that have no times at all, such as that of a row of totals.
func (s *Study) accountForRows(ctx context.Context) error {
	var rows, timed, used, void, untyped int64
	const sums = "SELECT coalesce(sum(COLUMNS(['n_rows', 'n_timed', 'n_used', 'n_void', 'n_untyped'])), 0)::BIGINT FROM fits"
	if err := s.db.QueryRowContext(ctx, sums).Scan(&rows, &timed, &used, &void, &untyped); err != nil {
		return plain(ctx, err)
	}
	switch {
	case rows == 0 && s.Spec.Where != "":
		return errors.New("no row is left: check --where, and --hours if it is given")
	case rows == 0 && s.Spec.Read.Hours != "":
		return errors.New("no row is within --hours: check them, and give --tz if the times are in UTC")
	case timed == 0:
		return errors.New("no row has a time: check the column with --time")
	case used == 0:
		return errors.New("no row has both a time and a price: check the column with --price")
	}
	if timed < rows {
		s.notef("skipped %d of %d rows for want of a time", rows-timed, rows)
	}
	if void > 0 {
		s.notef("skipped %d of %d rows whose price is a placeholder, such as 0 or 9223372036854775807", void, rows)
	}
	if used+void < timed {
		s.notef("skipped %d of %d rows for want of a price", timed-used-void, rows)
	}
	if untyped > 0 {
		s.notef("hx_fit skipped %d of %d rows for want of a type", untyped, rows)
	}
	return s.exec(ctx, "DELETE FROM fits WHERE n_timed = 0")
}
