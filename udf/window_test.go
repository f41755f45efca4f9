package udf_test

import (
	"database/sql"
	"fmt"
	"testing"
	"time"
)

// inTime runs a query, and ends the process if it hangs, since DuckDB's threads
// would then spin through all later tests and keep the database from closing.
func inTime(t *testing.T, db *sql.DB, query string) error {
	t.Helper()
	deadline := time.AfterFunc(time.Minute, func() { panic("this query hangs: " + query) })
	defer deadline.Stop()
	_, err := db.Exec(query)
	return err
}

func TestABadRowFailsAWindow(t *testing.T) {
	db := open(t, "?threads=4")
	exec(t, db, "CREATE TABLE t AS SELECT i * 0.5 AS ts, nullif(i, 5000) AS seq FROM range(300000) r(i)")
	for _, distinct := range []string{"DISTINCT", ""} {
		query := "SELECT max(len(x)) FROM (SELECT sparse_sample(" + distinct +
			" ts, 1.0, {dt: 1, seq: seq}) OVER (ORDER BY ts ROWS 20 PRECEDING) AS x FROM t)"
		wantError(t, query, inTime(t, db, query), "seq is NULL")
		wantNoMemory(t, query)
	}
}

func TestOptionsMayDifferByPartition(t *testing.T) {
	db := open(t, "?threads=4")
	exec(t, db, "CREATE TABLE t AS SELECT i // 50 AS sym, i % 50 AS ts FROM range(20000) r(i)")
	for _, distinct := range []string{"DISTINCT", ""} {
		// The Poisson log-likelihood of k gaps of 1 is k (log mu - mu).
		query := fmt.Sprintf(`SELECT count(*) FROM (
			SELECT flex_loglik(%s ts, {mu: sym + 1, alpha: 0, beta: 1}) OVER (PARTITION BY sym ORDER BY ts ROWS 40 PRECEDING) AS got,
			       least(ts, 40) * (ln(sym + 1) - (sym + 1)) AS want
			FROM t) WHERE abs(got - want) < 1e-9 * abs(want)`, distinct)
		if n := one[int](t, db, query); n != 400*49 {
			t.Errorf("%s\nis right in %d rows", query, n)
		}
		query = fmt.Sprintf("SELECT flex_loglik(%s ts, {mu: sym + 1, alpha: 0, beta: 1}) OVER (ORDER BY sym, ts ROWS 40 PRECEDING) FROM t", distinct)
		wantError(t, query, inTime(t, db, query), "the options differ")
	}
}

func TestABadOptionDoesNotWaitForTheLastRow(t *testing.T) {
	db := open(t, "")
	for _, groups := range []string{"", " GROUP BY i % 1000"} {
		query := "SELECT flex_fit(i, 'cauchy') FROM range(1000000000000) r(i)" + groups
		wantError(t, query, inTime(t, db, query), "cauchy")
	}
}
