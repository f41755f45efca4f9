// Package throughsql measures what SQL adds to the cost of a fit, and how time
// and memory grow with cores, events and groups. Each time is a ratio of two
// that were taken in turns within one run.
package throughsql

import (
	"database/sql"
	"fmt"
	"os"
	"runtime"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/udf"
)

// Run takes all measurements and reports each as it comes. It needs several
// minutes, 2 GB of memory and 1 GB in the temporary folder.
func Run(report func(timing.Figure)) error {
	// Memory comes first, while the process has none to spare from other runs.
	return run(report, (*bench).scale, (*bench).overhead, (*bench).leaks)
}

// run gives each measurement a database of its own.
func run(report func(timing.Figure), measures ...func(*bench)) error {
	dir, err := os.MkdirTemp("", "hxsql-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	for _, measure := range measures {
		db, err := udf.Open("")
		if err != nil {
			return err
		}
		b := &bench{db: db, dir: dir, reporter: report}
		measure(b)
		if err := db.Close(); b.err == nil {
			b.err = err
		}
		if b.err != nil {
			return b.err
		}
	}
	return nil
}

// A bench is a database to measure on. After an error it does nothing more.
type bench struct {
	db       *sql.DB
	dir      string
	reporter func(timing.Figure)
	err      error
}

func (b *bench) exec(format string, args ...any) {
	if b.err == nil {
		_, b.err = b.db.Exec(fmt.Sprintf(format, args...))
	}
}

func (b *bench) report(name string, value float64, target string) {
	if b.err == nil {
		b.reporter(timing.Figure{Name: name, Value: value, Target: target})
	}
}

// simulated is ticks like those of a busy stock, as sym and ts.
func simulated(groups, events int) string {
	return fmt.Sprintf(`SELECT path::INTEGER AS sym, make_timestamp_ns(1700000000000000000 + (ts * 1e9)::BIGINT) AS ts
		FROM flex_simulate({mu: 1, alpha: 50, beta: 100, dist: 'gamma', dist_params: {shape: 0.7}}, n := %d, paths := %d)`, events, groups)
}

// fitAll returns a run that fits every symbol of a source.
func (b *bench) fitAll(source string) func() { return b.aggregate("flex_fit(ts)", source) }

// on limits a run to some cores, the garbage collector included.
func (b *bench) on(cores int, run func()) func() {
	use := func(cores int) {
		timing.Untimed(func() {
			runtime.GOMAXPROCS(cores)
			b.exec("SET threads = %d", cores)
		})
	}
	return func() {
		defer use(runtime.GOMAXPROCS(0))
		use(cores)
		run()
	}
}
