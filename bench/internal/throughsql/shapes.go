package throughsql

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/internal/quote"
)

// A shape is a kind of work: groups of ticks, and the fits that are timed on them.
type shape struct {
	name  string // on the command line
	title string
	// rows is a query for sym and ts, and any other column that a fit needs.
	rows string
	// files are those in HXSQL_TICKS that the query reads, each in the place of a %s.
	files []string
	fits  []timedFit
}

// A timedFit is a call of an aggregate, and the most plain passes that it should take.
type timedFit struct {
	name, call string
	target     float64
}

func hawkesAndGamma(hawkes, gamma float64) []timedFit {
	return []timedFit{{"Hawkes", "hawkes_fit(ts)", hawkes}, {"gamma", "flex_fit(ts)", gamma}}
}

const (
	// midPriceChanges repeats LOBSTER's sample day.
	midPriceChanges = `WITH quotes AS (
			SELECT row_number() OVER () AS row, m.seconds, b.ask + b.bid AS mid
			FROM read_csv(%s, header = false, names = ['seconds']) AS m
			POSITIONAL JOIN read_csv(%s, header = false, names = ['ask', 'ask_size', 'bid']) AS b),
		changes AS (FROM quotes QUALIFY mid <> lag(mid) OVER (ORDER BY row))
		SELECT day::INTEGER AS sym, make_timestamp_ns(1340236800000000000 + (seconds * 1e9)::BIGINT) AS ts
		FROM range(100) AS days(day), changes ORDER BY ALL`
	tradingHours = ` AS sym, ts FROM read_parquet(%s) WHERE ts::TIME >= '09:30' AND ts::TIME < '16:00' ORDER BY ALL`
)

var shapes = []shape{
	{
		name: "quotes", title: "100 days of mid-price changes", fits: hawkesAndGamma(2, 3), rows: midPriceChanges,
		files: []string{"AMZN_2012-06-21_34200000_57600000_message_1.csv", "AMZN_2012-06-21_34200000_57600000_orderbook_1.csv"},
	},
	{
		name: "days", title: "15 days of trades", fits: hawkesAndGamma(2, 3.5), files: []string{"us_trades.parquet"},
		rows: "SELECT dense_rank() OVER (ORDER BY sym, day)::INTEGER" + tradingHours,
	},
	{
		name: "windows", title: "1,170 windows of 5 minutes", fits: hawkesAndGamma(4, 7), files: []string{"us_trades.parquet"},
		rows: "SELECT dense_rank() OVER (ORDER BY sym, time_bucket(INTERVAL 5 MINUTES, ts::TIMESTAMP))::INTEGER" + tradingHours,
	},
	{name: "quiet", title: "branching 0.05, 50 groups of 20,000", fits: hawkesAndGamma(4, 7), rows: hawkesGroups(0.05, 50, 20_000)},
	{name: "small", title: "branching 0.5, 4,000 groups of 50", fits: hawkesAndGamma(15, 25), rows: hawkesGroups(0.5, 4000, 50)},
}

// hawkesGroups is Hawkes processes whose excitation lasts about as long as a gap, as sym and ts.
func hawkesGroups(branching float64, groups, events int) string {
	return fmt.Sprintf(`SELECT path::INTEGER AS sym, make_timestamp_ns(1700000000000000000 + (ts * 1e9)::BIGINT) AS ts
		FROM flex_simulate({mu: 1, alpha: %g, beta: 2}, n := %d, paths := %d)`, 2*branching, events, groups)
}

// RunShapes times the fits of every shape of work, or of the one that is named.
// It leaves out real ticks unless HXSQL_TICKS names their folder.
func RunShapes(report func(timing.Figure), only string) error {
	var names []string
	var measures []func(*bench)
	for _, s := range slices.Concat(shapes, typeShapes) {
		if names = append(names, s.name); only == "" || only == s.name {
			measures = append(measures, s.measure)
		}
	}
	if only != "" && !slices.Contains(names, only) {
		return fmt.Errorf("there is no shape %q: use %s", only, strings.Join(names, ", "))
	}
	return run(report, measures...)
}

func (s shape) measure(b *bench) {
	folder := os.Getenv("HXSQL_TICKS")
	if folder == "" && s.files != nil {
		return
	}
	rows := s.rows
	for _, file := range s.files {
		rows = strings.Replace(rows, "%s", quote.String(filepath.Join(folder, file)), 1)
	}
	b.exec("CREATE TABLE ticks AS %s", rows)
	plain := b.plainPass("ticks")
	for _, fit := range s.fits {
		name, query := s.title+", "+fit.name, b.aggregate(fit.call, "ticks")
		t := timing.Cheapest(5, plain, b.on(1, query))
		b.report(name+": milliseconds", 1000*t[1], "")
		b.report(name+": plain passes", t[1]/t[0], fmt.Sprint("at most ", fit.target))
		b.secondCore(name, query)
	}
}

// aggregate returns a run that calls a fit for every symbol of a source.
func (b *bench) aggregate(call, source string) func() {
	return func() { b.exec("SELECT sum(f.loglik) FROM (SELECT %s AS f FROM %s GROUP BY sym)", call, source) }
}

// secondCore reports what a run gains from a second core.
func (b *bench) secondCore(name string, run func()) {
	if runtime.NumCPU() > 1 {
		b.report(name+": speed of two cores over one", timing.MedianRatio(21, b.on(1, run), b.on(2, run)), "at least 1.7")
	}
}
