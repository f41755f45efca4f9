package catalog

import "fmt"

func flexQuantile() Entry {
	return curve(Entry{
		Name:        "flex_quantile",
		Arguments:   "model, p",
		Description: "The inverse of `flex_cdf`, as for the axis of a Q-Q plot.",
		Example:     "SELECT flex_quantile({dist: 'weibull', dist_params: {shape: 0.7}}, 0.99).round(4) AS quantile",
	}, parseLaw, func(l *law, p float64) (float64, error) {
		if p < 0 || p > 1 {
			return 0, fmt.Errorf("p must be from 0 to 1, not %g", p)
		}
		return l.Quantile(p), nil
	})
}
