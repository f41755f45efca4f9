package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/textfile"
)

// An output is a column of the result, with the SQL of its value.
type output struct{ name, value string }

// fields returns an output for each of the named fields of the fit.
func fields(names ...string) []output {
	outputs := make([]output, len(names))
	for i, name := range names {
		outputs[i] = output{name, "fit." + name}
	}
	return outputs
}

// Flat returns a query for the result of Fit: one row a group, and a column for each number.
func (s *Study) Flat(ctx context.Context) (string, error) {
	estimates, err := s.estimates(ctx)
	standardErrors, seErr := s.entries(ctx, "se", "se_")
	if s.Spec.Price != "" {
		estimates = append(estimates, output{"vol_status", "vol_status"})
	}
	return s.selectOutputs(slices.Concat(
		fields("status", "n"), estimates, fields("loglik", "ks", "aic", "bic"), standardErrors,
		fields("n_ties", "dist", "kernel", "method", "message"),
	)), errors.Join(err, seErr)
}

// Brief is Flat for a screen: the main columns, rounded. What the fits have to say goes into the notes.
func (s *Study) Brief(ctx context.Context) (string, error) {
	estimates, err := s.estimates(ctx)
	estimates = append(estimates, fields("ks")...)
	for i, e := range estimates {
		estimates[i].value = fmt.Sprintf("printf('%%.4g', %s)::DOUBLE", e.value)
	}
	lead := fields("status", "n")
	if strings.EqualFold(s.Spec.Model["dist"], quote.String("auto")) {
		lead = append(lead, fields("dist")...)
	}
	loglik := output{"loglik", "round(fit.loglik, 2)"}
	return s.selectOutputs(slices.Concat(lead, estimates, []output{loglik})), errors.Join(err, s.noteMessages(ctx))
}

// estimates returns the parameters and the volatilities.
func (s *Study) estimates(ctx context.Context) ([]output, error) {
	law, lawErr := s.entries(ctx, "dist_params", "")
	kernel, kernelErr := s.entries(ctx, "kernel_params", "")
	outputs := slices.Concat(fields("mu", "alpha", "beta", "branching"), law, kernel)
	if s.Spec.Price != "" {
		outputs = append(outputs, output{"hawkes_vol", "hawkes_vol"})
		if s.Spec.Paths > 0 {
			outputs = append(outputs, output{"flex_vol", "flex_vol"}, output{"flex_vol_se", "flex_vol_se"})
		}
	}
	return outputs, errors.Join(lawErr, kernelErr)
}

// entries returns an output for each key that a map of the fit has in any group, in the map's order.
func (s *Study) entries(ctx context.Context, field, prefix string) ([]output, error) {
	rows, err := fetch[struct{ Key string }](ctx, s, fmt.Sprintf(`
		SELECT key FROM fits, unnest(map_keys(fit.%s)) WITH ORDINALITY AS keys(key, position)
		GROUP BY key ORDER BY min(position), key`, field))
	outputs := make([]output, len(rows))
	for i, row := range rows {
		outputs[i] = output{prefix + row.Key, fmt.Sprintf("fit.%s[%s]", field, quote.String(row.Key))}
	}
	return outputs, err
}

// selectOutputs returns a query for the keys and the outputs of each group.
func (s *Study) selectOutputs(outputs []output) string {
	var names, keys, items []string
	for _, o := range outputs {
		names, items = append(names, o.name), append(items, o.value+" AS "+quote.Ident(o.name))
	}
	for i, key := range s.keys() {
		name := textfile.FreeName(s.Spec.By[i], names) // a file may have its own "status"
		names, keys = append(names, name), append(keys, key+" AS "+quote.Ident(name))
	}
	return "SELECT " + strings.Join(append(keys, items...), ", ") + " FROM fits ORDER BY fits.id"
}

const noVolatility = "there is no volatility, because the moves' branching ratio reaches 1, as when their rate drifts: keep only the trading hours, with --hours"

// volatilitySum is SQL that is NULL when any of the volatilities is.
func (s *Study) volatilitySum() string {
	if s.Spec.Paths == 0 {
		return "hawkes_vol"
	}
	return "hawkes_vol + flex_vol"
}

// noteMessages notes each message of the fits once, with the first group that has it.
func (s *Study) noteMessages(ctx context.Context) error {
	const most = 10
	messages := "fit.message"
	if s.Spec.Price != "" {
		messages += ", if(vol_status IN ('ok', fit.status), NULL, 'the fit behind the volatility has the status ' || vol_status)" +
			", if(vol_status = 'boundary' AND " + s.volatilitySum() + " IS NULL, " + quote.String(noVolatility) + ", NULL)"
	}
	rows, err := fetch[struct {
		Key     []string
		Message string
		Others  int
	}](ctx, s, fmt.Sprintf(`
		SELECT arg_min(%s, id) AS key, message, count(*) - 1 AS others FROM fits, unnest([%s]) AS said(message)
		WHERE message <> '' GROUP BY message ORDER BY min(id), message`, s.labels(), messages))
	for _, row := range rows[:min(most, len(rows))] {
		group := cmp.Or(strings.Join(row.Key, " "), "the fit")
		if row.Others > 0 {
			group += fmt.Sprintf(" and %d more", row.Others)
		}
		s.notef("%s: %s", group, row.Message)
	}
	if len(rows) > most {
		s.notef("%d more messages are in the output of -csv, -json or -line", len(rows)-most)
	}
	return err
}
