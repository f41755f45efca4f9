package catalog

import (
	"context"

	"github.com/hxsql/hxsql/model"
)

func flexVol() Entry {
	simulate := func(ctx context.Context, s *series, m model.Multi, jumps [2][]float64, horizon float64) (vol, se float64, err error) {
		return m.SimulatedVolatility(ctx, jumps, horizon, s.monteCarlo(s.workers))
	}
	return volatilityAggregate(flexOptions, drawOptions, simulate).declare(Entry{
		Name:      "flex_vol",
		Arguments: "ts, price [, opts]",
		Returns:   "status, vol, se, horizon, fit",
		Description: "Like `hawkes_vol` under a flexible law, by simulating paths whose jumps are drawn from the observed ones. " +
			"`se` is the Monte Carlo standard error of `vol`. If the model explodes, `status` is `boundary` and `vol` is NULL.",
		Example: withQuotes + "SELECT v.status, v.vol.round(1) AS vol, v.se.round(2) AS se\n" +
			"FROM (SELECT flex_vol(ts, mid, {horizon: 1000, paths: 1000}) AS v FROM quotes)",
	})
}
