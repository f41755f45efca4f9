package catalog

func flexPDF() Entry {
	return curve(Entry{
		Name:        "flex_pdf",
		Arguments:   "model, x",
		Description: "The density of the model's residual law. Only `dist` and `dist_params` are needed.",
		Example:     "SELECT flex_pdf({dist: 'gamma', dist_params: {shape: 2}}, 1).round(4) AS density",
	}, parseLaw, func(l *law, x float64) (float64, error) { return l.PDF(x), nil })
}
