package catalog

import (
	"errors"
	"math"
)

func hxKernel() Entry {
	return hxCurve{types: 2, time: lag("t", math.NaN()), at: func(f *hxFit, t float64, types []int) (float64, error) {
		switch {
		case len(types) > 0:
			return f.curves.Kernel(t, types[0], types[1]), nil
		case len(f.Baselines) > 1:
			return 0, errors.New("the model has several types, and a kernel for each pair; give source and target")
		}
		return f.curves.Kernel(t, 0, 0), nil
	}}.declare(Entry{
		Name:        "hx_kernel",
		Arguments:   "model, t [, source, target]",
		Description: "What an event adds to psi t seconds later, in events a second, averaged over the marks.",
		Example: "SELECT t, hx_kernel(fit, t).round(1) AS excitation\n" +
			"FROM (SELECT hx_fit(ts, {kernel: 'exp'}) AS fit FROM " + hawkesTicks + "), (VALUES (0), (1), (10)) AS lags(t) ORDER BY t",
	})
}
