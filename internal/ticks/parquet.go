package ticks

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/quote"
)

// A parquetTable is a set of Parquet files whose columns are known.
type parquetTable struct {
	layout
	db       *sql.DB
	relation string
	types    map[*profile]string
}

// planParquet looks into the files with a database of its own, since the
// caller's may be busy binding the very query that needs the plan.
func planParquet(ctx context.Context, o Options) (Source, error) {
	connector, err := duckdb.NewConnector("?threads=1", nil)
	if err != nil {
		return Source{}, err
	}
	t := &parquetTable{layout: layout{options: o}, db: sql.OpenDB(connector), relation: readParquet(o.Files)}
	defer t.db.Close()
	if err := t.describe(ctx); err != nil {
		return Source{}, err
	}
	if err := t.alignTimestamps(ctx); err != nil {
		return Source{}, err
	}
	if rows, err := t.sample(ctx); err != nil || rows == 0 {
		return Source{}, cmp.Or(err, errNoRows(o.Files))
	}
	if err := t.judge(judge{all: func(p *profile) iter.Seq2[string, error] { return t.cells(ctx, p) }}); err != nil {
		return Source{}, fmt.Errorf("%s: %w", o.Files[0], err)
	}
	relation, ts, err := t.carryDays(ctx)
	if err != nil {
		return Source{}, err
	}
	var items []string
	for _, s := range t.slots() {
		items = append(items, t.expression(s, ts)+" AS "+quote.Ident(s.name))
	}
	s := t.source(fmt.Sprintf("SELECT %s FROM %s AS file", strings.Join(items, ", "), relation), t.kindOf)
	return s.withFiles(o, len(o.Files)), nil
}

func readParquet(files []string) string {
	return fmt.Sprintf("read_parquet(%s, union_by_name := true, int96_as := 'timestamp_ns')", quote.Files(files))
}

// pairs runs a query of two columns of text.
func (t *parquetTable) pairs(ctx context.Context, query string) (pairs [][2]string, err error) {
	rows, err := t.db.QueryContext(ctx, query)
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	for rows.Next() {
		var pair [2]string
		if err := rows.Scan(&pair[0], &pair[1]); err != nil {
			return nil, err
		}
		pairs = append(pairs, pair)
	}
	return pairs, rows.Err()
}

func (t *parquetTable) columnTypes(ctx context.Context, relation string) ([][2]string, error) {
	return t.pairs(ctx, "SELECT column_name, column_type FROM (DESCRIBE FROM "+relation+")")
}

func (t *parquetTable) describe(ctx context.Context) error {
	columns, err := t.columnTypes(ctx, t.relation)
	t.types = map[*profile]string{}
	for _, column := range columns {
		p := &profile{name: column[0], written: column[0]}
		t.profiles, t.types[p] = append(t.profiles, p), column[1]
	}
	return err
}

// alignTimestamps reads files apart if they differ in the types of their timestamps. Read together, DuckDB
// would take those without a zone to be in the session's, and cut nanoseconds.
func (t *parquetTable) alignTimestamps(ctx context.Context) error {
	if len(t.options.Files) == 1 {
		return nil
	}
	kinds, err := t.pairs(ctx, fmt.Sprintf(`
		SELECT file_name, coalesce(string_agg(concat(lower(name), ' ', type, ' ', duckdb_type), ',' ORDER BY name) FILTER (duckdb_type LIKE 'TIMESTAMP%%' OR duckdb_type = 'DATE'), '')
		FROM parquet_schema(%s) GROUP BY file_name`, quote.Files(t.options.Files)))
	groups := map[string][]string{}
	for _, kind := range kinds {
		groups[kind[1]] = append(groups[kind[1]], kind[0])
	}
	if err != nil || len(groups) < 2 {
		return err
	}
	for _, files := range groups {
		slices.Sort(files)
	}
	var selects []string
	for _, files := range slices.SortedFunc(maps.Values(groups), slices.Compare) {
		columns, err := t.columnTypes(ctx, readParquet(files))
		if err != nil {
			return err
		}
		var items []string
		for _, column := range columns {
			item, p := quote.Ident(column[0]), t.find(column[0])
			if p != nil && strings.HasPrefix(column[1], "TIMESTAMP") {
				item = fmt.Sprintf("make_timestamp_ns(epoch_ns(%[1]s)) AS %[1]s", item)
				if p.zoned = p.zoned || strings.Contains(column[1], "TZ") || strings.Contains(column[1], "ZONE"); strings.HasPrefix(t.types[p], "TIMESTAMP") {
					t.types[p] = "TIMESTAMP_NS"
				}
			}
			items = append(items, item)
		}
		selects = append(selects, fmt.Sprintf("SELECT %s FROM %s", strings.Join(append(items, t.virtualColumns()...), ", "), readParquet(files)))
	}
	t.relation = "(" + strings.Join(selects, " UNION ALL BY NAME ") + ")"
	return nil
}

// virtualColumns are those that DuckDB adds when they are named.
func (t *parquetTable) virtualColumns() []string {
	return slices.DeleteFunc([]string{FileColumn, "file_row_number"}, t.names().has)
}

// everything is the select list of the files' own columns and the virtual ones.
func (t *parquetTable) everything() string {
	items := t.virtualColumns()
	for _, p := range t.profiles {
		items = append(items, reference(p))
	}
	return strings.Join(items, ", ")
}

// sample profiles the first rows as text, so that the time is found as in a text file.
func (t *parquetTable) sample(ctx context.Context) (n int, err error) {
	for cells, err := range t.texts(ctx, t.profiles, fmt.Sprint("LIMIT ", sampleRows)) {
		if err != nil {
			return 0, err
		}
		for i, p := range t.profiles {
			p.add(strings.TrimSpace(cells[i]))
		}
		n++
	}
	return n, nil
}

// cells yields a column's distinct values, which are all that a doubt needs.
func (t *parquetTable) cells(ctx context.Context, p *profile) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for cells, err := range t.texts(ctx, profiles{p}, "GROUP BY ALL") {
			if !yield(strings.TrimSpace(cells[0]), err) {
				return
			}
		}
	}
}

// texts yields rows of the columns as text. It ends after an error.
func (t *parquetTable) texts(ctx context.Context, columns profiles, clause string) iter.Seq2[[]string, error] {
	items, cells, targets := make([]string, len(columns)), make([]string, len(columns)), make([]any, len(columns))
	for i, p := range columns {
		items[i], targets[i] = "coalesce("+reference(p)+"::VARCHAR, '')", &cells[i]
	}
	return func(yield func([]string, error) bool) {
		rows, err := t.db.QueryContext(ctx, fmt.Sprintf("SELECT %s FROM %s AS file %s", strings.Join(items, ", "), t.relation, clause))
		if err != nil {
			yield(cells, err)
			return
		}
		defer rows.Close()
		for rows.Next() {
			if err := rows.Scan(targets...); !yield(cells, err) || err != nil {
				return
			}
		}
		if err := rows.Err(); err != nil {
			yield(cells, err)
		}
	}
}

// expression returns the SQL of a column of the relation.
func (t *parquetTable) expression(s slot, ts string) string {
	switch o := t.options; {
	case s.own != nil && t.among(o.AsNumber, s):
		return reference(s.own) + "::DOUBLE"
	case s.own != nil && t.among(o.AsText, s):
		return reference(s.own) + "::VARCHAR"
	case s.own != nil:
		return reference(s.own)
	case s.name == FileColumn:
		return "file.filename"
	}
	return ts
}

// kindOf tells a DOUBLE from the exact numbers, and those from all else.
func (t *parquetTable) kindOf(s slot) Kind {
	switch sqlType := t.types[s.own]; {
	case t.among(t.options.AsNumber, s):
		return Real
	case t.among(t.options.AsText, s):
		return Text
	case sqlType == "DOUBLE":
		return Real
	case sqlType == "FLOAT", strings.HasSuffix(sqlType, "INT"), strings.HasSuffix(sqlType, "INTEGER"), strings.HasPrefix(sqlType, "DECIMAL") && strings.HasSuffix(sqlType, ")"):
		return Integer
	}
	return Text
}

func reference(p *profile) string { return "file." + quote.Ident(p.name) }
