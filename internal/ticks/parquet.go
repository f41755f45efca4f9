package ticks

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"strings"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/quote"
)

// A parquetTable is a set of Parquet files whose columns are known.
type parquetTable struct {
	profiles profiles
	types    map[*profile]string
	options  Options
	clock    clock
}

// planParquet looks into the files with a database of its own, since the
// caller's may be busy binding the very query that needs the plan.
func planParquet(ctx context.Context, o Options) (Source, error) {
	connector, err := duckdb.NewConnector("?threads=1", nil)
	if err != nil {
		return Source{}, err
	}
	db := sql.OpenDB(connector)
	defer db.Close()
	relation := fmt.Sprintf("read_parquet(%s, union_by_name := true)", quote.Files(o.Files))
	t, err := describe(ctx, db, relation)
	if err != nil {
		return Source{}, err
	}
	if rows, err := t.sample(ctx, db, relation); err != nil || rows == 0 {
		return Source{}, cmp.Or(err, errNoRows(o.Files))
	}
	t.options = o
	if t.clock, err = t.profiles.findClock(o, false); err == nil {
		err = t.checkOrder()
	}
	if err != nil {
		return Source{}, fmt.Errorf("%s: %w", o.Files[0], err)
	}
	var items []string
	for _, s := range t.profiles.arrange(t.clock, o) {
		items = append(items, t.expression(s)+" AS "+quote.Ident(s.name))
	}
	return t.profiles.source(fmt.Sprintf("SELECT %s FROM %s AS file", strings.Join(items, ", "), relation), t.clock, o), nil
}

func describe(ctx context.Context, db *sql.DB, relation string) (parquetTable, error) {
	t := parquetTable{types: map[*profile]string{}}
	rows, err := db.QueryContext(ctx, "SELECT column_name, column_type FROM (DESCRIBE FROM "+relation+")")
	if err != nil {
		return t, err
	}
	defer rows.Close()
	for rows.Next() {
		p, sqlType := new(profile), ""
		if err := rows.Scan(&p.name, &sqlType); err != nil {
			return t, err
		}
		t.profiles, t.types[p] = append(t.profiles, p), sqlType
	}
	return t, rows.Err()
}

// sample profiles the first rows as text, so that the time is found as in a text file.
func (t parquetTable) sample(ctx context.Context, db *sql.DB, relation string) (n int, err error) {
	rows, err := db.QueryContext(ctx, fmt.Sprintf("SELECT coalesce(COLUMNS(*)::VARCHAR, '') FROM %s LIMIT %d", relation, sampleRows))
	if err != nil {
		return 0, err
	}
	defer rows.Close()
	cells := make([]string, len(t.profiles))
	targets := make([]any, len(cells))
	for i := range cells {
		targets[i] = &cells[i]
	}
	for ; rows.Next(); n++ {
		if err := rows.Scan(targets...); err != nil {
			return 0, err
		}
		for i, p := range t.profiles {
			p.add(strings.TrimSpace(cells[i]))
		}
	}
	return n, rows.Err()
}

// expression returns the SQL of a column of the relation.
func (t parquetTable) expression(s slot) string {
	switch o := t.options; {
	case s.own != nil && o.AsNumber.has(s.name):
		return reference(s.own) + "::DOUBLE"
	case s.own != nil && o.AsText.has(s.name):
		return reference(s.own) + "::VARCHAR"
	case s.own != nil:
		return reference(s.own)
	case s.name == FileColumn:
		return "file.filename"
	}
	ts := t.time()
	if t.options.IgnoreErrors {
		ts = "try(" + ts + ")"
	}
	if s.name == DayColumn {
		return "(" + ts + ")::DATE"
	}
	return ts
}

func reference(p *profile) string { return "file." + quote.Ident(p.name) }
