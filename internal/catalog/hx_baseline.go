package catalog

func hxBaseline() Entry {
	return hxCurve{types: 1, time: (*hxFit).clockTime, at: func(f *hxFit, at float64, types []int) (sum float64, _ error) {
		if len(types) > 0 {
			return f.curves.Baseline(at, types[0]), nil
		}
		for typ := range f.Baselines {
			sum += f.curves.Baseline(at, typ)
		}
		return sum, nil
	}}.declare(Entry{
		Name:      "hx_baseline",
		Arguments: "model, ts [, type]",
		Description: "The base rate at a time, in events a second: of one type, or of all together. " +
			"Outside the fitted times it is the baseline's mean over them. A `ts` that is a number is in the fit's `unit`.",
		Example: "SELECT hx_baseline(hx_fit(ts), 1000).round(1) AS base_rate FROM " + hawkesTicks,
	})
}
