package throughsql

import (
	"fmt"
	"os"
	"path/filepath"

	"github.com/hxsql/hxsql/bench/internal/timing"
)

// RunHX measures hx_fit: on real trades if HXSQL_TICKS names their folder, and as the events and the types grow.
func RunHX(report func(timing.Figure)) error {
	return run(report, (*bench).hxManyTypes, (*bench).hxOnTrades, (*bench).hxGrowth)
}

func (b *bench) hxFitAll(source, opts string) func() {
	return b.aggregate("hx_fit(ts, {"+opts+"})", source)
}

func (b *bench) hxOnTrades() {
	folder := os.Getenv("HXSQL_TICKS")
	if folder == "" {
		return
	}
	_, b.err = b.db.Exec(`CREATE TABLE trades AS SELECT dense_rank() OVER (ORDER BY sym, day) AS sym, ts, size
		FROM read_parquet(?) WHERE ts::TIME >= '09:30' AND ts::TIME < '16:00' ORDER BY ALL`, filepath.Join(folder, "us_trades.parquet"))
	plain := b.plainPass("trades")
	for _, fit := range []struct {
		name, opts string
		target     int
	}{{"hx_fit", "dist: 'exp'", 10}, {"hx_fit with a mark", "mark: ln(size)", 30}, {"hx_fit with a mixture", "dist: 'mixture'", 250}} {
		t := timing.Fastest(5, plain, b.on(1, b.hxFitAll("trades", fit.opts)))
		b.report(fit.name+", 15 days of trades: plain passes", t[1]/t[0], fmt.Sprint("at most ", fit.target))
		b.report(fit.name+", 15 days of trades: milliseconds a day", 1000*t[1]/15, "")
	}
}

// plainPass returns a plain pass over the rows of each symbol of a table.
func (b *bench) plainPass(table string) func() {
	var series map[int][]int64
	if b.err == nil {
		series, b.err = b.read(table)
	}
	var gaps []float64
	for _, times := range series {
		for i := 1; i < len(times); i++ {
			gaps = append(gaps, float64(times[i]-times[i-1])/1e9)
		}
	}
	return timing.PlainPass(gaps)
}

func (b *bench) hxGrowth() {
	b.exec("CREATE TABLE fewer AS %s", simulated(1, 100_000))
	b.exec("CREATE TABLE more AS %s", simulated(1, 1_000_000))
	t := timing.Fastest(5, b.on(1, b.hxFitAll("fewer", "dist: 'exp'")), b.on(1, b.hxFitAll("more", "dist: 'exp'")))
	b.report("hx_fit, a million events: time over that of 100,000", t[1]/t[0], "at most 12")
}

// hxManyTypes takes 256 types, each of which excites itself and four others.
func (b *bench) hxManyTypes() {
	b.exec(`SET VARIABLE ring = (SELECT {rates: [1.5], baseline: [{outside: 0.05} FOR _ IN range(256)],
		links: list({source: i + 1, target: (i + step) %% 256 + 1, weight: if(step = 0, 0.3, 0.1)} ORDER BY i, step)}
		FROM range(256) AS types(i), unnest([0, 1, 2, 5, 9]) AS steps(step))`)
	b.exec("CREATE TABLE typed AS SELECT 1 AS sym, ts, type FROM flex_simulate(getvariable('ring'), n := 1000000)")
	var seconds float64
	peak := peakAbove(b.scanAll("typed"), func() { seconds = timing.Fastest(1, b.hxFitAll("typed", "type: type, penalty: 'auto'"))[0] })
	b.report("hx_fit, 256 types and a million events: gigabytes", peak/1e9, "at most 4")
	b.report("hx_fit, 256 types and a million events: seconds on all cores", seconds, "")
}
