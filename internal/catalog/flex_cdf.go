package catalog

func flexCDF() Entry {
	return curve(Entry{
		Name:        "flex_cdf",
		Arguments:   "model, x",
		Description: "The probability that a residual is at most x. Only `dist` and `dist_params` are needed.",
		Example:     "SELECT flex_cdf({dist: 'exp'}, ln(2)).round(4) AS probability",
	}, parseLaw, func(l *law, x float64) (float64, error) { return l.CDF(x), nil })
}
