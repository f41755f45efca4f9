package catalog

import "slices"

func flexFit() Entry {
	a := aggregate[*fit]{
		call:    call{grammar: grammar{options: slices.Concat(flexOptions, oneTypeOptions, errorOptions)}},
		shape:   always(asFit),
		compute: computeFit,
		empty:   unfitted,
	}
	return a.declare(Entry{
		Name:      "flex_fit",
		Arguments: "ts [, opts]",
		Returns:   "a fit",
		Description: "Fits a self-exciting process whose residuals follow a flexible law. It needs no starting values. " +
			"Given a model, it scores that model on the events.",
		Example: "SELECT fit.status, fit.dist, fit.dist_params['shape'].round(2) AS shape, fit.branching.round(2) AS branching\n" +
			"FROM (SELECT flex_fit(ts) AS fit FROM " + gammaTicks + ")",
	})
}
