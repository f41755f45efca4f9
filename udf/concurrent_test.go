package udf_test

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/hxtest"
)

// openTicks opens a database with 8 paths of 2,000 events of two types.
func openTicks(tb testing.TB, dsn string) *sql.DB {
	tb.Helper()
	db := open(tb, dsn)
	exec(tb, db, `CREATE TABLE ticks AS
		SELECT path, ts, type, sum(3 - 2 * type) OVER (PARTITION BY path ORDER BY i)::DOUBLE AS mid
		FROM flex_simulate({mu: [0.3, 0.2], alpha: [[0.4, 0.7], [0.5, 0.2]], beta: [1.5, 1.2]}, n := 2000, paths := 8)`)
	return db
}

// endless would keep one call of finalize busy for many minutes.
const endless = "SELECT flex_vol(ts, mid, {dist: 'exp', horizon: 1e5, paths: 50000}).vol FROM ticks GROUP BY path"

// await fails the test unless something comes about, on any machine.
func await(t *testing.T, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !happened(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("timed out until", what)
		}
	}
}

func awaitNoMemory(t *testing.T) {
	t.Helper()
	await(t, "all memory is given back", func() bool { return budget.Used() == 0 })
}

// start runs a query in the background, and returns once it holds memory.
func start(t *testing.T, query func(context.Context) error) (cancel func() error) {
	t.Helper()
	ctx, stop := context.WithCancel(t.Context())
	before, result := budget.Used(), make(chan error, 1)
	go func() { result <- query(ctx) }()
	await(t, "the query runs", func() bool { return budget.Used() > before || len(result) > 0 })
	time.Sleep(30 * time.Millisecond) // so that it is mostly past collecting, where DuckDB stops it by itself
	return func() error {
		if len(result) > 0 {
			return fmt.Errorf("the query ended by itself: %v", <-result) //nolint:errorlint // it must not pass for a cancellation
		}
		stop()
		await(t, "the cancelled query returns", func() bool { return len(result) > 0 })
		return <-result
	}
}

func wantCancelled(t *testing.T, err error) {
	t.Helper()
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want a cancellation", err)
	}
}

func TestCancellingStopsTheFits(t *testing.T) {
	db := openTicks(t, "")
	conn, err := db.Conn(t.Context())
	hxtest.Must(t, err)
	defer conn.Close()
	for name, query := range map[string]func(context.Context) error{
		"query": func(ctx context.Context) error { return db.QueryRowContext(ctx, endless).Err() },
		"exec on one connection": func(ctx context.Context) error {
			_, err := conn.ExecContext(ctx, "CREATE TABLE never AS "+endless)
			return err
		},
		"prepared": func(ctx context.Context) error {
			stmt, err := conn.PrepareContext(ctx, endless)
			if err != nil {
				return err
			}
			defer stmt.Close()
			return stmt.QueryRowContext(ctx).Err()
		},
		"window": func(ctx context.Context) error {
			return db.QueryRowContext(ctx, "SELECT flex_vol(ts, mid, {dist: 'exp', horizon: 1e5, paths: 50000}) OVER (PARTITION BY path) FROM ticks").Err()
		},
	} {
		t.Run(name, func(t *testing.T) {
			for range 3 {
				wantCancelled(t, start(t, query)())
				awaitNoMemory(t)
			}
		})
	}
	if n := one[int](t, db, "SELECT count(*) FROM duckdb_tables() WHERE table_name = 'never'"); n != 0 {
		t.Error("a cancelled statement took effect")
	}
}

// Two equal queries are the hardest to tell apart.
func TestConcurrentTwinOutlivesACancellation(t *testing.T) {
	db := openTicks(t, "?threads=4")
	query := func(ctx context.Context) error { return db.QueryRowContext(ctx, endless).Err() }
	for round := range 4 {
		twins := [2]func() error{start(t, query), start(t, query)}
		wantCancelled(t, twins[round%2]())
		time.Sleep(50 * time.Millisecond)
		wantCancelled(t, twins[1-round%2]())
		awaitNoMemory(t)
	}
}

// A connection that udf.Open did not make announces none of its queries.
func TestConcurrentStrangerOutlivesCancellations(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ticks.duckdb?threads=4")
	db := openTicks(t, path)
	stranger, err := sql.Open("duckdb", path)
	hxtest.Must(t, err)
	defer stranger.Close()
	const brief = "SELECT flex_vol(ts, mid, {dist: 'exp', horizon: 1000, paths: 1000}).vol FROM ticks WHERE path = 1"
	want := one[float64](t, stranger, brief)
	for range 4 {
		ctx, cancel := context.WithCancel(t.Context())
		var victim sync.WaitGroup
		// It is still running, cancelled, while the stranger's fit is.
		victim.Go(func() { _ = db.QueryRowContext(ctx, "SELECT probe('nap')").Scan(new(int)) })
		time.Sleep(10 * time.Millisecond)
		time.AfterFunc(20*time.Millisecond, cancel)
		if got := one[float64](t, stranger, brief); got != want {
			t.Errorf("got %v, want %v", got, want)
		}
		victim.Wait()
	}
}

func TestConcurrentQueriesAmidCancellations(t *testing.T) {
	db := openTicks(t, "?threads=4")
	queries := []string{
		"SELECT list(f ORDER BY path)::VARCHAR FROM (SELECT path, flex_fit(ts) AS f FROM ticks GROUP BY path)",
		"SELECT hawkes_fit_multi(ts, 'type ' || type, {session: 'path ' || path})::VARCHAR FROM ticks WHERE path <= 2",
		"SELECT list(v ORDER BY path)::VARCHAR FROM (SELECT path, flex_vol(ts, mid, {dist: 'exp', horizon: 10, paths: 50}) AS v FROM ticks WHERE path > 6 GROUP BY path)",
		"SELECT max(l)::VARCHAR FROM (SELECT flex_loglik(ts, {mu: 1, alpha: 1, beta: 2}) OVER (ORDER BY ts ROWS 50 PRECEDING) AS l FROM ticks WHERE path = 1)",
		"SELECT hash(fhs_simulate(ts), flex_residuals(ts))::VARCHAR FROM ticks WHERE path = 2",
	}
	want := make([]string, len(queries))
	for i, query := range queries {
		want[i] = one[string](t, db, query)
	}

	var innocent, doomed sync.WaitGroup
	over, finish := context.WithCancel(t.Context())
	for g := range 4 {
		doomed.Go(func() {
			r := rand.New(rand.NewPCG(uint64(g), 0))
			for over.Err() == nil {
				ctx, cancel := context.WithTimeout(over, time.Duration(r.IntN(100))*time.Millisecond)
				if err := db.QueryRowContext(ctx, endless).Err(); !errors.Is(err, ctx.Err()) || err == nil {
					t.Errorf("a cancelled query gave %v", err)
				}
				cancel()
				time.Sleep(50 * time.Millisecond)
			}
		})
	}
	for g := range 32 {
		innocent.Go(func() {
			for turn := range 3 {
				i, got := (turn+g)%len(queries), ""
				if err := db.QueryRowContext(t.Context(), queries[i]).Scan(&got); err != nil || got != want[i] {
					t.Errorf("%s\ngave %.80s, %v", queries[i], got, err)
				}
			}
		})
	}
	innocent.Wait()
	finish()
	doomed.Wait()
	awaitNoMemory(t)
}
