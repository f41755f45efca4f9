package throughsql

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime/debug"
	"time"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/internal/quote"
)

// scale takes a hundred million events from Parquet.
func (b *bench) scale() {
	const groups = 2000
	large, small := quote.String(filepath.Join(b.dir, "large.parquet")), quote.String(filepath.Join(b.dir, "small.parquet"))
	b.exec("COPY (%s) TO %s", simulated(groups, eventsPerGroup), large)
	b.exec("COPY (%s) TO %s", simulated(groups/10, eventsPerGroup), small)
	above := peakAbove(b.scanAll(large), b.fitAll(large))
	b.report("100 million events in 2,000 groups: bytes an event above DuckDB's own", above/(groups*eventsPerGroup), "at most 12")
	t := timing.Fastest(3, b.fitAll(large), b.fitAll(small))
	b.report("100 million events in 2,000 groups: time over that of 10 million in 200", t[0]/t[1], "at most 11")
}

// leaks runs many small queries, a third of which fail.
func (b *bench) leaks() {
	b.exec("CREATE TABLE few AS %s", simulated(4, 500))
	run := func(queries int) float64 {
		for i := 0; i < queries && b.err == nil; i += 3 {
			b.exec("SELECT flex_fit(ts, {session: 'day %d'}) FROM few GROUP BY sym", i)
			b.exec("FROM flex_residuals(few, ts, 'exp', per := sym)")
			if _, err := b.db.Exec("SELECT flex_fit(epoch_ns(ts)) FROM few GROUP BY sym"); err == nil {
				b.err = errors.New("an epoch with no unit was fitted")
			}
		}
		debug.FreeOSMemory()
		return resident()
	}
	before := run(1000)
	b.report("10,000 queries, a third failing: growth of the process in MB", (run(10_000)-before)/1e6, "about 0")
}

// scanAll returns a run that has DuckDB group the same rows by itself.
func (b *bench) scanAll(source string) func() {
	return func() { b.exec("SELECT max(m) FROM (SELECT max(ts) AS m FROM %s GROUP BY sym)", source) }
}

// peakAbove returns how many bytes more the process holds at the peak of one
// run than at that of another.
func peakAbove(baseline, run func()) float64 {
	own := peak(baseline)
	return peak(run) - own
}

func peak(run func()) float64 {
	debug.FreeOSMemory()
	done := make(chan struct{})
	go func() {
		defer close(done)
		run()
	}()
	for most := resident(); ; {
		select {
		case <-done:
			return most
		case <-time.After(10 * time.Millisecond):
			most = max(most, resident())
		}
	}
}

// resident returns the bytes of the process that are in memory, or NaN on a
// system other than Linux.
func resident() float64 {
	var pages, inMemory int
	statm, _ := os.ReadFile("/proc/self/statm") // without it, the scan fails
	if _, err := fmt.Sscan(string(statm), &pages, &inMemory); err != nil {
		return math.NaN()
	}
	return float64(inMemory * os.Getpagesize())
}
