package udf_test

import (
	"context"
	"database/sql"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/udf"
)

// manyGroups has more groups than DuckDB reads at a time, and a tie in each.
const manyGroups = `CREATE TABLE many AS SELECT 's' || i % 5000 AS sym, i // 10000 + 0.5::DOUBLE AS ts, i FROM range(40000) r(i)`

const (
	poisson   = "{mu: 1, alpha: 0, beta: 1}"
	scoreMany = "SELECT sym, flex_loglik(ts, " + poisson + ") FROM many GROUP BY sym"
	// pausing calls meanwhile each time that it has read some of its groups.
	pausing = "SELECT probe(if(flex_loglik(ts, " + poisson + ") < 0, 'meanwhile', NULL)) FROM many GROUP BY sym"
)

// abandoning lists queries that leave groups unread, and the error of each.
var abandoning = []struct{ query, fails string }{
	{scoreMany + " LIMIT 1", ""},
	{"SELECT EXISTS (SELECT flex_loglik(ts, {model: " + poisson + ", session: sym}) AS l FROM many GROUP BY sym HAVING l < 0)", ""},
	{"SELECT hawkes_fit(ts, {ties: 'error'}) FROM many GROUP BY sym", "ties"},
	{"SELECT sparse_sample(ts, 1.0, {dt: 1, seq: nullif(i, 39999)}) FROM many GROUP BY sym", "seq is NULL"},
	{"SELECT error(flex_loglik(ts, " + poisson + ")::VARCHAR || ' downstream') FROM many GROUP BY sym", "downstream"},
	{"SELECT flex_loglik(ts, " + poisson + ") OVER (ORDER BY i ROWS 9 PRECEDING) FROM many WHERE i < 5000 LIMIT 1", ""},
	{"SELECT hawkes_fit(ts, {ties: 'error'}) OVER (PARTITION BY sym) FROM many", "ties"},
	{"SELECT hawkes_fit(ts, {ties: 'error'}) OVER (ORDER BY i ROWS BETWEEN 40 PRECEDING AND 9 FOLLOWING EXCLUDE CURRENT ROW) FROM many WHERE i < 5000", "ties"},
}

func wantError(t *testing.T, query string, err error, want string) {
	t.Helper()
	if (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
		t.Errorf("%s\ngave %v, want %q", query, err, want)
	}
}

func wantNoMemory(t *testing.T, after string) {
	t.Helper()
	if used := budget.Used(); used != 0 {
		t.Fatalf("%s\nleft %d bytes", after, used)
	}
}

// openPlain opens a database whose queries are not announced.
func openPlain(t *testing.T, dsn string) *sql.DB {
	t.Helper()
	hxtest.Must(t, udf.Register())
	db, err := sql.Open("duckdb", dsn)
	hxtest.Must(t, err)
	t.Cleanup(func() { hxtest.Must(t, db.Close()) })
	return db
}

func TestUnreadGroupsAreFreedWithTheirQuery(t *testing.T) {
	for _, dsn := range []string{"?threads=1", "?threads=4"} {
		db := open(t, dsn)
		exec(t, db, manyGroups)
		for _, q := range abandoning {
			_, err := db.Exec(q.query)
			wantError(t, q.query, err, q.fails)
			wantNoMemory(t, q.query)

			// A prepared statement keeps its plan, and destroys some groups after they were freed.
			stmt, err := db.Prepare(q.query)
			hxtest.Must(t, err)
			for range 2 {
				_, err = stmt.Exec()
				wantError(t, q.query, err, q.fails)
				wantNoMemory(t, q.query)
			}
			hxtest.Must(t, stmt.Close())
		}
	}
}

func TestACancelledQueryFreesItsUnreadGroups(t *testing.T) {
	db := open(t, "?threads=1")
	exec(t, db, manyGroups)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	meanwhile = func() {
		cancel()
		time.Sleep(200 * time.Millisecond) // for the driver to pass it on
	}
	_, err := db.ExecContext(ctx, pausing)
	wantCancelled(t, err)
	awaitNoMemory(t)
}

func TestAWindowPastTheBudgetFreesItsGroups(t *testing.T) {
	db := open(t, "?threads=4")
	udf.SetMemoryBudget(4 << 20)
	defer udf.SetMemoryBudget(0)
	for _, window := range []string{
		"(i) OVER (ORDER BY i ROWS 100000 PRECEDING)", "(DISTINCT i) OVER (ORDER BY i ROWS 20 PRECEDING)", "(i) OVER (PARTITION BY i % 3)",
	} {
		query := "SELECT count(x) FROM (SELECT hawkes_fit" + window + " AS x FROM range(250000) r(i))"
		wantError(t, query, inTime(t, db, query), "memory budget")
		wantNoMemory(t, query)
	}
}

// The rows are read after the statement has ended and its groups are gone, which
// is safe only as long as the driver does not stream.
func TestRowsOutliveTheirGroups(t *testing.T) {
	db := open(t, "")
	rows, err := db.Query("SELECT flex_loglik(i, " + poisson + ") FROM range(400000) r(i) GROUP BY i // 2")
	hxtest.Must(t, err)
	defer rows.Close()
	wantNoMemory(t, "a query whose rows are unread")
	var sum, loglik float64
	for rows.Next() {
		hxtest.Must(t, rows.Scan(&loglik))
		sum += loglik
	}
	if rows.Err() != nil || sum != -200000 {
		t.Errorf("the sum is %v, %v", sum, rows.Err())
	}
}

func TestUnreadGroupsGiveWayWhereQueriesAreNotAnnounced(t *testing.T) {
	db := openPlain(t, "?threads=4")
	exec(t, db, manyGroups)
	udf.SetMemoryBudget(6 << 20)
	defer udf.SetMemoryBudget(0)
	for range 12 {
		for _, q := range abandoning[:5] {
			_, err := db.Exec(q.query)
			wantError(t, q.query, err, q.fails)
		}
	}
	hxtest.Must(t, db.Close())
	wantNoMemory(t, "closing the database")
}

// While a long query runs, the groups of DuckDB's worker threads could be its.
func TestUnreadGroupsGiveWayDuringALongQuery(t *testing.T) {
	db := open(t, "?threads=4")
	exec(t, db, "ATTACH ':memory:' AS small (ROW_GROUP_SIZE 2048); "+strings.Replace(manyGroups, "many", "small.many", 1))
	exec(t, db, "CREATE VIEW many AS FROM small.many")
	udf.SetMemoryBudget(6 << 20)
	defer udf.SetMemoryBudget(0)
	meanwhile = func() {
		for range 30 {
			_, err := db.Exec(scoreMany + " LIMIT 1")
			wantError(t, scoreMany, err, "")
		}
	}
	exec(t, db, "SELECT probe('meanwhile')")
	wantNoMemory(t, "the long query")
}

// A query that is evicted while it lives must fail, and never give a number
// from part of its rows.
func TestAnEvictedQueryFails(t *testing.T) {
	db := openPlain(t, "?threads=1")
	exec(t, db, manyGroups)
	defer udf.SetMemoryBudget(0)
	meanwhile = sync.OnceFunc(func() {
		udf.SetMemoryBudget(budget.Used() + 1000)
		_, err := db.Exec("SELECT flex_loglik(i, " + poisson + ") FROM range(2000) r(i)")
		wantError(t, "the query that needs room", err, "")
		udf.SetMemoryBudget(0)
	})
	_, err := db.Exec(pausing)
	wantError(t, pausing, err, "memory budget")
	wantNoMemory(t, pausing)
}

// The queries of a connection that udf.Open did not make must keep their groups.
func TestConcurrentStrangerKeepsItsGroups(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ticks.duckdb?threads=4")
	db, stranger := open(t, path), openPlain(t, path)
	exec(t, db, manyGroups)
	meanwhile = func() { exec(t, db, scoreMany+" LIMIT 1") }
	exec(t, stranger, pausing)
	hxtest.Must(t, stranger.Close())
	if used := one[int](t, db, "SELECT memory_used FROM hxsql_settings()"); used != 0 {
		t.Errorf("%d bytes are left once the stranger has gone", used)
	}
}

var soakQueries = flag.Int("soak", 120, "the number of queries that leave groups unread")

func TestConcurrentAbandonedQueriesLeaveTheProcessFlat(t *testing.T) {
	db := open(t, "?threads=4")
	exec(t, db, manyGroups)
	const rounds, callers = 5, 2
	var first int64
	for round := range rounds {
		var wg sync.WaitGroup
		for caller := range callers {
			wg.Go(func() {
				r := rand.New(rand.NewPCG(uint64(round), uint64(caller)))
				for range *soakQueries / rounds / callers {
					abandonOne(t, db, r)
				}
			})
		}
		wg.Wait()
		awaitNoMemory(t)
		heap, resident := footprint()
		t.Logf("round %d: %d objects on the heap, %d MB resident", round+1, heap, resident>>20)
		if round == 0 {
			first = heap
		} else if heap > first+1000 {
			t.Errorf("the heap grew from %d objects to %d", first, heap)
		}
	}
}

// abandonOne runs a query that leaves groups unread, and cancels one in three.
func abandonOne(t *testing.T, db *sql.DB, r *rand.Rand) {
	q, timeout := abandoning[r.IntN(len(abandoning))], time.Minute
	if r.IntN(3) == 0 {
		timeout = time.Duration(r.IntN(10_000)) * time.Microsecond
	}
	ctx, cancel := context.WithTimeout(t.Context(), timeout)
	defer cancel()
	if _, err := db.ExecContext(ctx, q.query); ctx.Err() == nil || timeout == time.Minute {
		wantError(t, q.query, err, q.fails)
	}
}

// footprint returns the live objects of Go's heap, and on Linux the resident bytes.
func footprint() (objects, resident int64) {
	runtime.GC() // the second collection empties the pools
	debug.FreeOSMemory()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), new(int64), &resident)
	}
	return int64(stats.HeapObjects), resident * int64(os.Getpagesize())
}
