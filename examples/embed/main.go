// Embed opens DuckDB in a Go program, and fits each symbol with one query.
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

// An estimate is NULL when its group could not be fitted, hence the WHERE.
const fits = `
SELECT sym, fit.n, fit.branching, fit.se['branching'], fit.dist_params['shape']
FROM (SELECT sym, flex_fit(ts, {dist: ?}) AS fit FROM ticks GROUP BY sym)
WHERE fit.status = 'ok'
ORDER BY sym`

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
	rows, err := db.QueryContext(ctx, fits, "gamma")
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var sym string
		var events int
		var branching, se, shape float64
		if err := rows.Scan(&sym, &events, &branching, &se, &shape); err != nil {
			return err
		}
		fmt.Printf("%s: %d events, branching ratio %.3f ± %.3f, gamma shape %.2f\n", sym, events, branching, se, shape)
	}
	return rows.Err()
}
