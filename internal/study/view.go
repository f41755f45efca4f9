package study

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/ticks"
)

// createView makes the view ticks of the rows that are kept.
func (s *Study) createView(ctx context.Context) error {
	price, err := s.findPrice(ctx)
	if err != nil {
		return err
	}
	if slices.ContainsFunc(price.columns, func(name string) bool { return !slices.Contains(s.source.Reals, name) }) {
		read := s.Spec.Read
		read.AsNumber = slices.Concat(read.AsNumber, price.columns)
		if s.source, err = ticks.Plan(ctx, read); err != nil {
			return err
		}
	}
	items, err := s.columns()
	if err != nil {
		return err
	}
	rows := "(" + s.source.SQL + ")"
	if where := s.Spec.Where; where != "" {
		if _, err := s.parse(ctx, "where", where); err != nil {
			return err
		}
		rows = fmt.Sprintf("(FROM %s WHERE (%s\n))", rows, where)
		if err := s.exec(ctx, "DESCRIBE FROM %s", rows); err != nil {
			return fmt.Errorf("--where: %w", err)
		}
	}
	if err := s.findTraits(ctx, rows); err != nil {
		return err
	}
	if price.sql == "" {
		items = append(items, s.traits...)
	} else {
		rows, items = price.voided(s.source, rows), append(items, price.sql+" AS price", voidColumn+" AS placeholder")
		if err := s.exec(ctx, "DESCRIBE SELECT %s FROM %s", price.sql, rows); err != nil {
			return fmt.Errorf("--price: %w", err)
		}
	}
	return s.exec(ctx, "CREATE VIEW ticks AS SELECT %s FROM %s AS file", strings.Join(items, ", "), rows)
}

// columns returns the select list of the view, but for the price.
func (s *Study) columns() (items []string, err error) {
	add := func(flag, name, alias string) string {
		column, missing := s.source.Find(name)
		switch {
		case missing != nil && strings.EqualFold(name, ticks.DayColumn):
			err = cmp.Or(err, fmt.Errorf("--%s %s: there is no such column, and the times have no dates; if each file is a day, give --by filename", flag, name))
		case missing != nil:
			err = cmp.Or(err, fmt.Errorf("--%s: %w", flag, missing))
		}
		column = "file." + quote.Ident(column)
		items = append(items, column+" AS "+alias)
		return column
	}
	var keys []string
	for i, key := range s.keys() {
		keys = append(keys, add("by", s.Spec.By[i], key))
	}
	for i, name := range s.source.Series {
		add("by", name, fmt.Sprint("series", i))
	}
	if s.Spec.Seq != "" {
		add("seq", s.Spec.Seq, "seq")
	}
	if s.Dated {
		items = append(items, s.source.Day+" AS day")
	}
	return append(items, s.steadyTime(keys)+" AS ts"), err
}

// steadyTime is the SQL of ts. Local times keep one offset from UTC throughout a group,
// so that a change of the clocks neither adds an hour nor lays two over each other.
func (s *Study) steadyTime(keys []string) string {
	if s.source.UTC == "" {
		return "file.ts"
	}
	utc := fmt.Sprintf("epoch_ns(coalesce(file.%s, file.ts))", quote.Ident(s.source.UTC))
	return fmt.Sprintf("make_timestamp_ns(%[1]s + arg_min(epoch_ns(file.ts) - %[1]s, %[1]s) OVER (PARTITION BY %s))",
		utc, cmp.Or(strings.Join(keys, ", "), "true"))
}

// groupsBy reports whether a column is among those of a group.
func (s *Study) groupsBy(column string) bool {
	return slices.ContainsFunc(s.Spec.By, func(name string) bool {
		found, err := s.source.Find(name)
		return err == nil && strings.EqualFold(found, column)
	})
}
