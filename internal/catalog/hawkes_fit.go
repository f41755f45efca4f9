package catalog

import "slices"

func hawkesFit() Entry {
	a := aggregate[*fit]{
		call:    call{grammar: grammar{options: slices.Concat(hawkesOptions, oneTypeOptions, errorOptions)}},
		shape:   always(asFit),
		compute: computeFit,
		empty:   unfitted,
	}
	return a.declare(Entry{
		Name:        "hawkes_fit",
		Arguments:   "ts [, opts]",
		Returns:     "a fit",
		Description: "Fits a Hawkes process to event times. It needs no starting values.",
		Example: "SELECT fit.status, fit.mu.round(2) AS mu, fit.branching.round(2) AS branching, fit.se['branching'].round(2) AS se\n" +
			"FROM (SELECT hawkes_fit(ts) AS fit FROM " + hawkesTicks + ")",
	})
}
