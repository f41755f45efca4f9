package shell

import (
	"context"
	"math"
	"strings"

	"github.com/hxsql/hxsql/internal/terminal"
)

// A name is qualified only as far as it must be.
const tablesQuery = `
WITH listed AS (
    SELECT *, concat_ws('.', nullif(nullif(database_name, current_database()), 'temp'),
                             nullif(schema_name, 'main'), table_name) AS name
    FROM duckdb_columns()
    WHERE NOT internal)
SELECT name, string_agg(column_name, ', ' ORDER BY column_index)
FROM listed
WHERE name ILIKE $1 OR table_name ILIKE $1
GROUP BY name, table_oid
ORDER BY name`

const schemaQuery = `
SELECT sql
FROM (SELECT 1 AS rank, table_oid AS oid, table_name AS name, sql FROM duckdb_tables() WHERE NOT internal
      UNION ALL SELECT 2, view_oid, view_name, sql FROM duckdb_views() WHERE NOT internal
      UNION ALL SELECT 3, index_oid, table_name, sql FROM duckdb_indexes())
WHERE name ILIKE $1 AND sql IS NOT NULL
ORDER BY rank, oid`

func (s *Shell) tables(ctx context.Context, args arguments) error {
	tables, err := s.db.texts(ctx, tablesQuery, args.or("%"))
	if err != nil {
		return err
	}
	return s.print(definitions(tables, s.textWidth()))
}

func (s *Shell) schema(ctx context.Context, args arguments) error {
	statements, err := s.db.texts(ctx, schemaQuery, args.or("%"))
	if err != nil {
		return err
	}
	var b strings.Builder
	for _, row := range statements {
		b.WriteString(strings.TrimSpace(row[0]) + "\n")
	}
	return s.print(b.String())
}

const databasesQuery = `
SELECT database_name, coalesce(path, '(in memory)') || if(readonly, ' (read-only)', '')
FROM duckdb_databases() WHERE NOT internal ORDER BY database_oid`

func (s *Shell) databases(ctx context.Context, _ arguments) error {
	databases, err := s.db.texts(ctx, databasesQuery)
	if err != nil {
		return err
	}
	return s.print(definitions(databases, math.MaxInt32)) // a wrapped path could not be copied
}

// definitions lays out pairs of a term and its text, in two columns.
func definitions(pairs [][]string, width int) string {
	const minTextWidth = 20
	indent := 0
	for _, pair := range pairs {
		indent = max(indent, terminal.Width(terminal.Printable(pair[0]))+2)
	}
	var b strings.Builder
	for _, pair := range pairs {
		term := terminal.Printable(pair[0])
		for _, line := range terminal.Wrap(terminal.Printable(pair[1]), max(width-indent, minTextWidth), 0) {
			b.WriteString(strings.TrimRight(terminal.AlignLeft(term, indent)+line, " ") + "\n")
			term = ""
		}
	}
	return b.String()
}

// textWidth is the width that prose and plots are laid out for.
func (s *Shell) textWidth() int {
	const readable = 100
	if s.format.Width > 0 {
		return s.format.Width
	}
	if columns := terminal.Columns(s.stdout); columns > 0 {
		return min(columns, readable)
	}
	return terminal.DefaultWidth
}
