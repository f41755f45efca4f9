package catalog

func flexFitMulti() Entry {
	return multiFitAggregate(flexOptions).declare(Entry{
		Name:        "flex_fit_multi",
		Arguments:   "ts, type [, opts]",
		Returns:     "a fit of several types",
		Description: "Fits events of up to 256 types that excite each other, and whose residuals share one flexible law.",
		Example: "SELECT fit.types, fit.dist_params['shape'].round(1) AS shape, fit.branching.round(2) AS branching\n" +
			"FROM (SELECT flex_fit_multi(ts, if(type = 1, 'buy', 'sell'), 'weibull') AS fit\n" +
			"      FROM " + twoTypeTicks + ")",
	})
}
