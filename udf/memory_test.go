package udf_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/udf"
)

func TestAQueryPastTheBudgetFailsAlone(t *testing.T) {
	db := openTicks(t, "")
	udf.SetMemoryBudget(4 << 20)
	defer udf.SetMemoryBudget(0)
	for _, query := range []string{
		"SELECT flex_fit(i) FROM range(1000000000000) AS r(i)",
		"SELECT flex_fit(i) FROM range(1000000000000) AS r(i) GROUP BY i % 1000",
		"SELECT flex_fit(i) FROM range(300000) AS r(i)", // fits as it is buffered, but not as it is fitted
		"SELECT flex_fit(i ORDER BY -i) FROM range(1000000) AS r(i)",
		"SELECT flex_fit(i) OVER (ORDER BY i ROWS 5 PRECEDING) FROM range(1000000) AS r(i)",
		"SELECT flex_fit(i, {session: repeat('x', 1000) || i}) FROM range(10000) AS r(i)",
		"SELECT fhs_simulate(ts, {paths: 1000}) FROM ticks",
		"SELECT flex_simulate({mu: 1, alpha: 0, beta: 1}, {n: 1000000})",
	} {
		_, err := db.Exec(query)
		if err == nil || !strings.Contains(err.Error(), "memory budget of 4.0 MiB") || !strings.Contains(err.Error(), "hxsql_settings") {
			t.Errorf("%s\ngave %v", query, err)
		}
		if used := budget.Used(); used != 0 {
			t.Errorf("%s\nleft %d bytes", query, used)
		}
		if n := one[int](t, db, "SELECT flex_fit(ts).n FROM ticks WHERE path = 1"); n != 2000 {
			t.Errorf("the next query fitted %d events", n)
		}
	}
}

func TestAnEventTakesAtMostTwelveBytes(t *testing.T) {
	db := open(t, "?threads=4")
	const events, groups = 2_000_000, 400
	exec(t, db, fmt.Sprintf("CREATE TABLE ticks AS SELECT i, i %% %d AS sym FROM range(%d) AS r(i)", groups, events))
	udf.SetMemoryBudget(12 * events)
	defer udf.SetMemoryBudget(0)
	exec(t, db, "SELECT flex_loglik(i, {mu: 1, alpha: 0, beta: 1}) FROM ticks GROUP BY sym")
}

func TestMemoryIsFlatOverManyQueries(t *testing.T) {
	db := openTicks(t, "")
	exec(t, db, "CREATE TABLE few AS FROM ticks WHERE ts < 20 AND path < 3")
	queries := []struct {
		text  string
		fails bool
	}{
		{"SELECT hawkes_fit(ts, {stop: 100 + %d}) FROM few GROUP BY path", false},
		{"SELECT flex_loglik(ts, {model: {mu: 1, alpha: 0, beta: 1}, session: 'day %d' || path}) FROM few", false},
		{"FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, n := 10, seed := %d)", false},
		{"SELECT flex_fit(ts, 'law %d') FROM few", true},
		{"SELECT flex_fit(0 * ts + %d, {ties: 'error'} ORDER BY ts) FROM few", true},
	}
	objectsAfter := func(from, to int) int64 {
		for i := from; i < to; i++ {
			q := queries[i%len(queries)]
			if _, err := db.ExecContext(t.Context(), fmt.Sprintf(q.text, i)); (err != nil) != q.fails {
				t.Fatalf("%s\ngave %v", q.text, err)
			}
		}
		var stats runtime.MemStats
		runtime.GC()
		runtime.GC() // which empties the pools
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapObjects)
	}
	// The runtime grows a little as it warms up. A leak in any one of the queries
	// would add at least an object for each run of it, in every round.
	const rounds, perQuery = 6, 100
	size := perQuery * len(queries)
	before := objectsAfter(0, size)
	for round := 1; ; round++ {
		after := objectsAfter(round*size, (round+1)*size)
		if after-before < perQuery/2 && budget.Used() == 0 {
			return
		}
		if round == rounds {
			t.Fatalf("the heap still grows by %d objects, and %d bytes of the budget are taken", after-before, budget.Used())
		}
		before = after
	}
}
