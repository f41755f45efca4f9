package catalog

import (
	"context"
	"math"

	"github.com/hxsql/hxsql/model"
)

func hawkesVol() Entry {
	formula := func(_ context.Context, _ *series, m model.Multi, jumps [2][]float64, horizon float64) (vol, se float64, err error) {
		vol, err = m.HawkesVolatility(jumps, horizon)
		return vol, math.NaN(), err
	}
	return volatilityAggregate(hawkesOptions, nil, formula).declare(Entry{
		Name:      "hawkes_vol",
		Arguments: "ts, price [, opts]",
		Returns:   "status, vol, se, horizon, fit",
		Description: "The standard deviation of the change in price over `horizon` seconds, by formula, " +
			"from a Hawkes fit to the sparse moves down (type -1) and up (type 1). `se` is NULL, as nothing is simulated. " +
			"`vol` is NULL if the fit's branching ratio is at its bound of 1, or the price moves one way only. " +
			"`fit.message` warns of `bounce` and of an `outlier`; on trade prices use `dt: 'auto'`. A typed model without `types` lists up first.",
		Example: withQuotes + "SELECT v.status, v.vol.round(2) AS vol, v.horizon\n" +
			"FROM (SELECT hawkes_vol(ts, mid, {horizon: INTERVAL 1 HOUR}) AS v FROM quotes)",
	})
}
