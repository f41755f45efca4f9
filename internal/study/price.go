package study

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/ticks"
)

// A price is what --price names.
type price struct {
	sql     string
	columns []string // that are known to be prices
	others  []string // that an expression reads, which may be prices
}

// voidColumn says that one of a row's prices was a placeholder.
const voidColumn = "hxsql_void"

// findPrice takes the user's text for a column, else for a bid and an ask, else for an expression.
func (s *Study) findPrice(ctx context.Context) (price, error) {
	text := strings.TrimSpace(s.Spec.Price)
	if text == "" {
		return price{}, nil
	}
	column, missing := s.source.Find(text)
	if missing == nil {
		return price{sql: quote.Ident(column), columns: []string{column}}, nil
	}
	first, second, _ := strings.Cut(text, ",")
	bid, bidErr := s.source.Find(first)
	ask, askErr := s.source.Find(second)
	quoted := bidErr == nil && askErr == nil
	if strings.EqualFold(text, "mid") {
		if bid, ask, quoted = s.source.Quotes(); !quoted {
			return price{}, fmt.Errorf("--price: %w; nor is any pair plainly a bid and an ask, so name them, as in --price BID,ASK", missing)
		}
	}
	if quoted {
		s.notef("the price is the mid of columns %s and %s", bid, ask)
		return price{sql: rounded(fmt.Sprintf("(%s + %s) / 2", quote.Ident(bid), quote.Ident(ask))), columns: []string{bid, ask}}, nil
	}
	tree, err := s.parse(ctx, "price", text)
	if !strings.ContainsAny(text, "+-*/(:") {
		err = fmt.Errorf("--price: %w", missing)
	}
	if err != nil {
		return price{}, err
	}
	p := price{sql: rounded("(" + text + "\n)::DOUBLE")}
	for _, name := range columnsOf(tree) {
		if column, err := s.source.Columns.Find(name); err == nil && !slices.Contains(p.others, column) {
			p.others = append(p.others, column)
		}
	}
	return p, nil
}

// rounded keeps 13 digits. Otherwise 50.01 + 50.03 and 50.00 + 50.04 may differ in their last bit, which would count as a move.
func rounded(value string) string {
	return fmt.Sprintf("round(%[1]s, 12 - coalesce(try(floor(log10(abs(%[1]s)))::INTEGER), 0))", value)
}

// voided returns the rows with NULL for each placeholder among the price's columns.
func (p price) voided(source ticks.Source, rows string) string {
	tests, replacements := []string{"false"}, []string{"ts AS ts"}
	for _, column := range slices.Compact(slices.Concat(p.columns, p.others)) {
		if test := source.Placeholder(column, p.columns != nil); test != "" {
			tests, replacements = append(tests, test), append(replacements, fmt.Sprintf("if(%s, NULL, %s) AS %[2]s", test, quote.Ident(column)))
		}
	}
	return fmt.Sprintf("(SELECT * REPLACE (%s), %s AS %s FROM %s)", strings.Join(replacements, ", "), strings.Join(tests, " OR "), voidColumn, rows)
}

// parse returns DuckDB's tree of a flag's SQL. It fails unless that is one expression, which cannot reach out of its brackets.
func (s *Study) parse(ctx context.Context, flag, expression string) (gjson.Result, error) {
	var tree gjson.Result
	for _, statement := range []string{"SELECT " + expression, "SELECT (" + expression + "\n)"} {
		var text string
		if err := s.db.QueryRowContext(ctx, "SELECT json_serialize_sql("+quote.String(statement)+")::VARCHAR").Scan(&text); err != nil {
			return tree, plain(ctx, err)
		}
		if tree = gjson.Parse(text); tree.Get("statements.#").Int() != 1 || tree.Get("statements.0.node.select_list.#").Int() != 1 {
			return tree, fmt.Errorf("--%s takes one SQL expression, not %q %s", flag, expression, tree.Get("error_message").Str)
		}
	}
	return tree, nil
}

// columnsOf returns the names of the columns in a tree of SQL.
func columnsOf(tree gjson.Result) (names []string) {
	if parts := tree.Get("column_names").Array(); tree.IsObject() && len(parts) > 0 {
		return []string{parts[len(parts)-1].Str}
	}
	for _, child := range tree.ForEach {
		if child.Type == gjson.JSON {
			names = append(names, columnsOf(child)...)
		}
	}
	return names
}
