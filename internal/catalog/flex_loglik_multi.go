package catalog

func flexLoglikMulti() Entry {
	return loglikAggregate(typeRole, multiOptions).declare(Entry{
		Name:        "flex_loglik_multi",
		Arguments:   "ts, type, model or opts",
		Returns:     "DOUBLE",
		Description: "The log-likelihood of events of several types under a model, or under their own fit if opts has no model.",
		Example: "SELECT flex_loglik_multi(ts, type, " + twoTypes + ").round(2) AS loglik\n" +
			"FROM (VALUES (0, 'buy'), (1, 'sell'), (3, 'buy')) AS ticks(ts, type)",
	})
}
