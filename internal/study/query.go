package study

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"regexp"
)

// fetch runs a query and decodes each row, by its columns' names, into a T.
func fetch[T any](ctx context.Context, s *Study, query string) ([]T, error) {
	var text string
	err := s.db.QueryRowContext(ctx, "SELECT to_json(coalesce(list(r), []))::VARCHAR FROM ("+query+") AS r").Scan(&text)
	if err != nil {
		return nil, plain(ctx, err)
	}
	var rows []T
	err = json.Unmarshal([]byte(text), &rows)
	return rows, err
}

// numbers runs a query of so many DOUBLE columns and returns each. NULL is NaN.
func (s *Study) numbers(ctx context.Context, width int, query string) ([][]float64, error) {
	rows, err := s.db.QueryContext(ctx, "SELECT coalesce(COLUMNS(*), 'NaN'::DOUBLE) FROM ("+query+")")
	if err != nil {
		return nil, plain(ctx, err)
	}
	defer rows.Close()
	columns, row, targets := make([][]float64, width), make([]float64, width), make([]any, width)
	for i := range row {
		targets[i] = &row[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		for i, v := range row {
			columns[i] = append(columns[i], v)
		}
	}
	return columns, plain(ctx, rows.Err())
}

// sqlDressing is what DuckDB and the bridge add to a message: the class of
// the error, the function's name and an excerpt of the query.
var sqlDressing = regexp.MustCompile(`^[A-Z][A-Za-z ]+ Error: (\w+_\w+: )?|(?s)\s*\nLINE \d+:.*`)

// plain words an error for a user who wrote no SQL.
func plain(ctx context.Context, err error) error {
	if err == nil {
		return nil
	}
	return cmp.Or(ctx.Err(), errors.New(sqlDressing.ReplaceAllString(err.Error(), "")))
}
