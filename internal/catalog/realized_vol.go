package catalog

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/internal/duck"
)

// A realized is a volatility that was measured, with no model.
type realized struct {
	vol, se float64
	n       int
	message string
}

// fewMoves is the count under which a realised volatility's normal interval covers too seldom.
const fewMoves = 30

func realizedVol() Entry {
	a := aggregate[*realized]{
		call: call{second: priceRole, grammar: grammar{
			options: []*Option{spanHorizonOption, unitOption, startOption, stopOption, seqOption, sessionOption},
		}},
		shape: always(duck.AsStruct(
			duck.Col("vol", duck.AsDouble, func(r *realized) float64 { return r.vol }),
			duck.Col("se", duck.AsDouble, func(r *realized) float64 { return r.se }),
			duck.Col("n", duck.AsBigInt, func(r *realized) int64 { return int64(r.n) }),
			duck.Col("message", asText, func(r *realized) string { return r.message }),
		)),
		compute: computeRealized,
		empty:   unmeasured("there are no rows"),
	}
	return a.declare(Entry{
		Name:      "realized_vol",
		Arguments: "ts, price [, opts]",
		Returns:   "vol, se, n, message",
		Description: "The realised standard deviation of the change in price over the span of the rows, and its standard error, " +
			"by a realised kernel that withstands bid-ask bounce. It needs no model and no `dt`. `n` counts the changes of price, " +
			"and `horizon` scales the result by the square root of time. `message` is NULL unless `vol` would mislead, as after a placeholder price.",
		Example: withQuotes + "SELECT v.vol.round(1) AS vol, v.se.round(1) AS se, v.n\n" +
			"FROM (SELECT realized_vol(ts, mid, {horizon: INTERVAL 1 HOUR}) AS v FROM quotes)",
	})
}

func unmeasured(why string) *realized {
	return &realized{vol: math.NaN(), se: math.NaN(), message: why}
}

func computeRealized(ctx context.Context, s *series) (*realized, error) {
	p, _, err := s.moveEvents(ctx)
	if err != nil {
		return nil, err
	}
	if p.span == 0 || !s.seesPrices() {
		return unmeasured("a volatility needs prices at two times or more: use a larger group or a wider window"), nil
	}
	vol, se := p.jumps.RealizedVolatility()
	if math.IsNaN(vol) {
		return unmeasured("the changes of price are too large for a DOUBLE: filter out placeholder prices"), nil
	}
	scale := math.Sqrt(cmp.Or(s.simulation.Horizon, p.span) / p.span)
	r := &realized{scale * vol, scale * se, len(p.moves), p.jumps.Warning(math.NaN())}
	switch direction := p.direction(); {
	case r.message != "":
	case r.n < fewMoves:
		r.message = fmt.Sprintf("the price changes %d times, which is too few to trust se: use a larger group or a wider window", r.n)
	case direction != "":
		r.message = "the price only " + direction + ", so vol measures its trend: " + checkPrice
	}
	return r, nil
}

// seesPrices reports whether at least two rows lie from start to stop.
func (s *series) seesPrices() bool { return len(s.observed(s.columns[priceRole])) > 1 }
