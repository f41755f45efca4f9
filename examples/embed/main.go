// Embed opens DuckDB in a Go program, fits each symbol's morning with one query,
// and scores each fit on the afternoon.
package main

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/hxsql/hxsql/udf"
)

// simulated stands in for a table of trades: three symbols, whose true
// branching ratio is 0.625.
const simulated = `
CREATE TABLE ticks AS
SELECT ['AAA', 'BBB', 'CCC'][path] AS sym, TIMESTAMP '2024-01-02 09:30:00' + to_seconds(ts) AS ts
FROM flex_simulate({mu: 0.5, alpha: 5, beta: 8, dist: 'gamma', dist_params: {shape: 0.6}}, horizon := 23400, paths := 3)`

const (
	fitMornings    = `SELECT sym, flex_fit(ts, {dist: ?}) FROM ticks WHERE hour(ts) < 13 GROUP BY sym ORDER BY sym`
	scoreAfternoon = `SELECT flex_loglik(ts, ?) FROM ticks WHERE hour(ts) >= 13 AND sym = ?`
)

func main() {
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	db, err := udf.Open("") // in memory; or the path of a database
	if err != nil {
		return err
	}
	defer db.Close()

	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	if _, err := db.ExecContext(ctx, simulated); err != nil {
		return err
	}
	rows, err := db.QueryContext(ctx, fitMornings, "gamma")
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var sym string
		var fit udf.Fit
		if err := rows.Scan(&sym, &fit); err != nil {
			return err
		}
		m, err := fit.Model() // fails if the group could not be fitted
		if err != nil {
			return fmt.Errorf("%s: %w", sym, err)
		}
		var loglik float64
		if err := db.QueryRowContext(ctx, scoreAfternoon, fit, sym).Scan(&loglik); err != nil {
			return err
		}
		fmt.Printf("%s: %d events, branching ratio %.3f, gamma shape %.2f, afternoon's log-likelihood %.0f\n",
			sym, m.N, m.Branching(), m.Law.Params()[0].Value, loglik)
	}
	return rows.Err()
}
