package study

import (
	"fmt"
	"strconv"

	"github.com/hxsql/hxsql/internal/quote"
)

// AutoDt is the Dt that stands for the shortest interval at which bid-ask bounce no longer matters.
const AutoDt = -1

// sampling gives the options that turn prices into moves.
func (s *Study) sampling(dt float64) Options {
	o := Options{"dt": strconv.FormatFloat(dt, 'e', -1, 64)}
	if dt == AutoDt {
		o["dt"] = quote.String("auto")
	}
	if s.Spec.Seq != "" {
		o["seq"] = "seq"
	}
	return o
}

// moves is the SQL of the list of the price's moves. It ends with a NULL,
// which no fit counts, so that a group without moves still has a row.
func (s *Study) moves(dt float64) string {
	return "list_append(" + s.sampling(dt).call("sparse_sample", "ts", "price") + ", NULL)"
}

// volatilities is the SQL of the columns hawkes_vol, flex_vol and flex_vol_se; of vol_status, which is
// ok only if each fit behind them is; of their vol_warning; and of vol_dt, the interval if it was chosen.
func (s *Study) volatilities(dt float64) string {
	formula := s.sampling(dt).call("hawkes_vol", "ts", "price")
	columns := fmt.Sprintf(`%[1]s.vol AS hawkes_vol, try_cast(regexp_extract(%[1]s.fit.message, 'dt ''auto'' chose (\S+) s', 1) AS DOUBLE) AS vol_dt`, formula)
	if s.Spec.Paths == 0 {
		return fmt.Sprintf("%s, %s.status AS vol_status, %s AS vol_warning", columns, formula, priceWarning(formula))
	}
	simulation := Options{"paths": strconv.Itoa(s.Spec.Paths), "seed": strconv.FormatInt(s.Spec.Seed, 10)}
	simulated := s.Spec.Model.only("dist", "components").with(s.sampling(dt)).with(simulation).call("flex_vol", "ts", "price")
	return fmt.Sprintf("%[1]s, %[3]s.vol AS flex_vol, %[3]s.se AS flex_vol_se, "+
		"coalesce(nullif(%[3]s.status, 'ok'), %[2]s.status) AS vol_status, coalesce(%[4]s, %[5]s) AS vol_warning",
		columns, formula, simulated, priceWarning(formula), priceWarning(simulated))
}

// priceWarning is the SQL of what a volatility finds wrong with the prices, which ends its message, or of NULL.
func priceWarning(volatility string) string {
	return "nullif(regexp_extract(" + volatility + ".fit.message, '(?:^|; )((?:bounce|outlier): .*)', 1), '')"
}

// realized is the SQL of the columns realized_vol, realized_vol_se and realized_message.
func (s *Study) realized() string {
	return fmt.Sprintf("%[1]s.vol AS realized_vol, %[1]s.se AS realized_vol_se, %[1]s.message AS realized_message",
		s.sampling(0).only("seq").call("realized_vol", "ts", "price"))
}

// chosenDt is the SQL of a note on the interval that was chosen, or of NULL.
const chosenDt = "printf('--dt auto chose %g s', vol_dt)"
