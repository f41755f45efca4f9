package catalog

func flexResidualsMulti() Entry {
	return residualsAggregate(typeRole, multiOptions).declare(Entry{
		Name:      "flex_residuals_multi",
		Arguments: "ts, type [, opts]",
		Returns:   "a list of ts, type, tau, psi, intensity, residual, exp_residual",
		Description: "The residual between each event and the one of its type before it. " +
			"Test on `exp_residual`, which is unit exponential under any law; `residual` follows the law only if that is `exp`.",
		Example: "SELECT type, avg(exp_residual).round(1) AS mean\n" +
			"FROM (SELECT unnest(flex_residuals_multi(ts, type), recursive := true)\n" +
			"      FROM " + twoTypeTicks + ")\n" +
			"GROUP BY type ORDER BY type",
	})
}

func flexResidualsMultiMacro() Entry {
	return fromForm(flexResidualsMulti(), "WITH ticks AS (FROM "+twoTypeTicks+")\n"+
		"SELECT type, median(tau).round(1) AS median_gap FROM flex_residuals_multi(ticks, ts, type) GROUP BY type ORDER BY type")
}
