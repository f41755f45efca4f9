package study

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
)

// hx is the SQL of the fit for real markets.
func (s *Study) hx() string { return s.Spec.HX.with(s.traitOptions()).call("hx_fit", "ts") }

// traitOptions name the columns of the events' type and mark.
func (s *Study) traitOptions() Options {
	columns := Options{}
	if s.Spec.Type != "" {
		columns["type"] = "event_type"
	}
	if s.Spec.Mark != "" {
		columns["mark"] = "event_mark"
	}
	return columns
}

// withTraits adds those columns to a relation of a price's moves.
func (s *Study) withTraits(moves string) string {
	return "(SELECT " + strings.Join(append([]string{"*"}, s.traits...), ", ") + " FROM " + moves + ")"
}

// moveColumns are those of sparse_sample, which --type and --mark see when the events are a price's moves.
const moveColumns = "ts, price, jump, side"

// findTraits sets the select list of the events' type and mark, from the columns of a relation.
func (s *Study) findTraits(ctx context.Context, rows string) error {
	hint := ""
	if s.Spec.Price != "" {
		rows = "(SELECT unnest(sparse_sample(0e0, 0e0, 0), recursive := true))"
		hint = "; with --price the events are its moves, whose columns are " + moveColumns
	}
	for _, t := range []struct{ flag, text, cast string }{{"type", s.Spec.Type, ""}, {"mark", s.Spec.Mark, "::DOUBLE"}} {
		if t.text == "" {
			continue
		}
		value, err := s.columnOrExpression(ctx, t.flag, t.text)
		if err != nil {
			return err
		}
		if err := s.exec(ctx, "DESCRIBE SELECT %s FROM %s", value, rows); err != nil {
			return fmt.Errorf("--%s: %w%s", t.flag, err, hint)
		}
		s.traits = append(s.traits, value+t.cast+" AS event_"+t.flag)
	}
	if s.Spec.Price != "" && s.traits != nil {
		s.notef("--type and --mark describe the price's moves, whose columns are %s", moveColumns)
	}
	return nil
}

// columnOrExpression returns the SQL of a flag's text.
func (s *Study) columnOrExpression(ctx context.Context, flag, text string) (string, error) {
	if s.Spec.Price == "" {
		switch column, missing := s.source.Find(text); {
		case missing == nil:
			return quote.Ident(column), nil
		case !strings.ContainsAny(text, `+-*/(:<>=%" `):
			return "", fmt.Errorf("--%s: %w", flag, missing)
		}
	}
	_, err := s.parse(ctx, flag, text)
	return "(" + text + "\n)", err
}

// untyped is the SQL of the count of rows that hx_fit skips for want of a type.
func (s *Study) untyped() string {
	if s.Spec.Type == "" || s.Spec.Price != "" {
		return "0"
	}
	return "count(ts) FILTER (event_type IS NULL)"
}

// hxModelFields are the fields, beyond the other columns, by which a saved row is a model.
var hxModelFields = []string{"params", "ties", "period", "unit", "types", "baseline", "rates", "links", "mark_knots", "marks", "extra", "version"}

// hxEstimates returns the branching ratios, the named parameters and the memory.
func (s *Study) hxEstimates(ctx context.Context) ([]output, error) {
	params, paramsErr := s.entries(ctx, "params", "")
	links, linksErr := s.links(ctx)
	return slices.Concat(fields("branching"), []output{{"branching_1s", "hx_branching(fit, 1)"}}, links, params, fields("memory")),
		errors.Join(paramsErr, linksErr)
}

// links returns an output for each pair of types, if they are few.
func (s *Study) links(ctx context.Context) (outputs []output, err error) {
	const mostTypes = 3
	types, err := fetch[struct{ Label string }](ctx, s, "SELECT DISTINCT unnest(fit.types) AS label FROM fits ORDER BY label")
	if len(types) > mostTypes {
		s.notef("the links of %d types are too many for columns: save the fits with -o and read them with hx_branching, or see hxsql report", len(types))
		return nil, err
	}
	for _, source := range types {
		for _, target := range types {
			pair := quote.String(source.Label) + ", " + quote.String(target.Label)
			outputs = append(outputs, output{
				source.Label + "_to_" + target.Label, fmt.Sprintf("if(list_has_all(fit.types, [%[1]s]), hx_branching(fit, NULL, %[1]s), NULL)", pair),
			})
		}
	}
	return outputs, err
}
