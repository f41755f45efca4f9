package throughsql

import (
	"path/filepath"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/internal/quote"
)

// RunMarket measures a whole market's day.
func RunMarket(report func(timing.Figure)) error { return run(report, (*bench).market) }

// market takes a day of 5,000 symbols from Parquet, in order of time. Their sizes
// fall off as 1/rank from a million events, and their branching runs from 0 to 0.9.
func (b *bench) market() {
	const symbols, busiest, kinds = 5000, 1_000_000, 10
	b.exec(`CREATE TABLE symbols AS SELECT rank::INTEGER AS sym, rank %% %d AS kind, %d // rank AS size,
		sum(size) OVER (PARTITION BY kind ORDER BY rank) - size AS first FROM range(1, %d + 1) AS ranks(rank)`, kinds, busiest, symbols)
	b.exec("CREATE TABLE day (sym INTEGER, ts TIMESTAMP_NS)")
	var events float64
	for kind := range kinds { // its symbols are stretches of one path, each scaled to the trading hours
		var n int
		if b.err == nil {
			b.err = b.db.QueryRow("SELECT sum(size)::BIGINT FROM symbols WHERE kind = ?", kind).Scan(&n)
		}
		events += float64(n)
		b.exec(`INSERT INTO day
			WITH path AS (SELECT row_number() OVER () - 1 AS event, ts FROM flex_simulate({mu: 1, alpha: %d, beta: 10}, n := %d))
			SELECT sym, make_timestamp_ns(1700000000000000000 + (23400e9 * (ts - min(ts) OVER w) / (max(ts) OVER w - min(ts) OVER w))::BIGINT)
			FROM path ASOF JOIN (FROM symbols WHERE kind = %[1]d) ON event >= first WINDOW w AS (PARTITION BY sym)`, kind, n)
	}
	file := quote.String(filepath.Join(b.dir, "day.parquet"))
	b.exec("COPY (FROM day ORDER BY ts) TO %s", file)

	plain, scan := b.plainPass("(FROM day ORDER BY ALL)"), b.on(1, b.scanAll(file))
	for _, fit := range []struct {
		name, target string
		rounds       int
	}{{"flex_fit", "at most 4", 3}, {"hx_fit", "", 1}} {
		name, t := "a market day, "+fit.name, timing.Cheapest(fit.rounds, plain, scan, b.on(1, b.aggregate(fit.name+"(ts)", file)))
		b.report(name+": millions of events a second on one core", events/1e6/t[2], "")
		b.report(name+": percent of the time that is DuckDB's scan", 100*t[1]/t[2], "")
		b.report(name+": plain passes above that scan", (t[2]-t[1])/t[0], fit.target)
	}
}
