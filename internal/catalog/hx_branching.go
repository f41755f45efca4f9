package catalog

import "math"

func hxBranching() Entry {
	return hxCurve{types: 2, time: lag("within", math.Inf(1)), at: func(f *hxFit, within float64, types []int) (float64, error) {
		if len(types) == 0 {
			return f.curves.Branching(within), nil
		}
		return f.curves.Offspring(within, types[0], types[1]), nil
	}}.declare(Entry{
		Name:      "hx_branching",
		Arguments: "model, within [, source, target]",
		Description: "The events that one event causes within so many seconds, averaged over the marks; NULL for `within` means ever. " +
			"With several types it is the spectral radius, or the events of type `target` that one of type `source` causes.",
		Example: "SELECT hx_branching(fit, 1).round(1) AS in_a_second, hx_branching(fit, NULL).round(1) AS ever\n" +
			"FROM (SELECT hx_fit(ts) AS fit FROM " + hawkesTicks + ")",
	})
}
