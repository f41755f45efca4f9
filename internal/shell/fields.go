package shell

import (
	"cmp"
	"context"
	"strings"

	"github.com/hxsql/hxsql/internal/catalog"
)

// fieldMeanings explains the fields of a fit. One that is not here shows its type.
var fieldMeanings = map[string]string{
	"status":        "ok, boundary, not_converged or too_few_events",
	"message":       "The reason for the status, or a warning",
	"n":             "Events used",
	"n_ties":        "Rows that shared an instant with an earlier row",
	"mu":            "The base rate, in events a second",
	"alpha":         "The jump of the excitation at an event",
	"beta":          "The excitation's rate of decay, per second",
	"branching":     "The events that one event causes",
	"dist":          "The residuals' law",
	"dist_params":   "A map of its parameters",
	"kernel":        "How excitation decays",
	"kernel_params": "A map of the kernel's further parameters",
	"method":        "The estimator, or given for a model that was only scored",
	"se":            "A map of standard errors, as in se['branching']",
	"loglik":        "The log-likelihood",
	"aic":           "Akaike's information criterion",
	"bic":           "The Bayesian information criterion",
	"ks":            "The Kolmogorov-Smirnov distance of the residuals from their law",
	"excitation":    "A list: the excitation just after the last event",
	"version":       "The format of this struct",
	"types":         "The types, in the order of the other lists",
}

// fitFields lists the fields of the fit that a function returns, if it returns
// one. They come from its registered type, so none can be missing.
func (s *Shell) fitFields(ctx context.Context, entry catalog.Entry) (pairs [][]string) {
	if !strings.HasPrefix(entry.Returns, "a fit") {
		return nil
	}
	types := s.db.words(ctx, "SELECT return_type FROM duckdb_functions() WHERE internal AND function_name = ? AND return_type LIKE 'STRUCT(%)'", entry.Name)
	if len(types) == 0 {
		return nil
	}
	fields, _ := s.db.texts(ctx, "SELECT column_name, column_type FROM (DESCRIBE SELECT unnest(NULL::"+types[0]+"))") // the page can do without
	for _, field := range fields {
		pairs = append(pairs, []string{field[0], cmp.Or(fieldMeanings[field[0]], field[1])})
	}
	return pairs
}
