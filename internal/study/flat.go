package study

import (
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

// Flat returns a query for the result of Fit: one row a group, and a column for each number. A row is a model.
// The warnings go into the notes as well.
func (s *Study) Flat(ctx context.Context) (string, error) {
	estimates, err := s.estimates(ctx)
	standardErrors, seErr := s.entries(ctx, "se", "se_")
	if s.Spec.Price != "" {
		estimates = append(estimates, output{"vol_status", "vol_status"})
	}
	outputs := slices.Concat(
		fields("status", "n"), estimates, fields("loglik", "ks", "aic", "bic"), standardErrors,
		fields("n_ties", "dist", "kernel", "method"), []output{{"message", s.message()}})
	if s.Spec.Auto {
		outputs = slices.Concat(outputs, []output{{"warnings", s.warnings()}}, fields("clock"), fields(hxModelFields...))
	}
	return s.selectOutputs(outputs), errors.Join(err, seErr, s.noteRemarks(ctx, "fit.message", false))
}

// Brief is Flat for a screen: the main columns, rounded. The status gains the warnings' codes, and their words go into the notes.
func (s *Study) Brief(ctx context.Context) (string, error) {
	estimates, err := s.estimates(ctx)
	estimates = append(estimates, fields("ks")...)
	dist := s.Spec.Model["dist"]
	if s.Spec.Auto {
		estimates, dist = slices.Insert(estimates, 1, output{"se", "fit.se['branching']"}), s.Spec.HX["dist"]
	}
	for i, e := range estimates {
		estimates[i].value = fmt.Sprintf("printf('%%.4g', %s)::DOUBLE", e.value)
	}
	lead := []output{{"status", "concat(fit.status, ' (' || " + s.warnings() + " || ')')"}, {"n", "fit.n"}}
	if strings.EqualFold(dist, quote.String("auto")) {
		lead = append(lead, fields("dist")...)
	}
	loglik := output{"loglik", "round(fit.loglik, 2)"}
	return s.selectOutputs(slices.Concat(lead, estimates, []output{loglik})), errors.Join(err, s.noteMessages(ctx))
}

// estimates returns the parameters and the volatilities.
func (s *Study) estimates(ctx context.Context) ([]output, error) {
	parameters, volatilities := s.paperEstimates, []string{"hawkes_vol"}
	if s.Spec.Paths > 0 {
		volatilities = append(volatilities, "flex_vol", "flex_vol_se")
	}
	if s.Spec.Auto {
		parameters, volatilities = s.hxEstimates, append(volatilities, "realized_vol", "realized_vol_se")
	}
	outputs, err := parameters(ctx)
	if s.Spec.Price != "" {
		for _, name := range volatilities {
			outputs = append(outputs, output{name, name})
		}
	}
	return outputs, err
}

func (s *Study) paperEstimates(ctx context.Context) ([]output, error) {
	law, lawErr := s.entries(ctx, "dist_params", "")
	kernel, kernelErr := s.entries(ctx, "kernel_params", "")
	return slices.Concat(fields("mu", "alpha", "beta", "branching"), law, kernel), errors.Join(lawErr, kernelErr)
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
