package benchmarks_test

import (
	"os"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/udf"
)

func TestScores(t *testing.T) {
	folder := os.Getenv("HXSQL_BENCHMARKS")
	if folder == "" {
		t.Skip("HXSQL_BENCHMARKS is not set")
	}
	for name, holds := range map[string]string{
		"san_jacinto": "score >= 1.165",
		// PtProcess's maximum.
		"phuket": `abs(loglik - 321.2436) < 0.02 AND abs(params['mu'] / 0.05401 - 1) < 0.02 AND abs(params['alpha'] / 3.1512 - 1) < 0.02
			AND abs(params['gamma'] / 1.3429 - 1) < 0.01 AND abs(params['c'] / 0.02114 - 1) < 0.02 AND abs(params['p'] / 1.1205 - 1) < 0.01`,
		"daily_cycles": "score <= MAP {'taxi': -0.68, 'yelp_airport': 0.615, 'yelp_mississauga': -0.10}[name]",
	} {
		t.Run(name, func(t *testing.T) {
			script, err := os.ReadFile(name + ".sql")
			hxtest.Must(t, err)
			db, err := udf.Open("")
			hxtest.Must(t, err)
			defer db.Close()
			db.SetMaxOpenConns(1) // the variable and the tables belong to a connection
			_, err = db.ExecContext(t.Context(), "SET VARIABLE folder = ?", folder)
			hxtest.Must(t, err)
			_, err = db.ExecContext(t.Context(), string(script))
			hxtest.Must(t, err)
			var ok bool
			var rows string
			hxtest.Must(t, db.QueryRowContext(t.Context(), "SELECT bool_and("+holds+"), list(t)::VARCHAR FROM "+name+" AS t").Scan(&ok, &rows))
			if t.Log(rows); !ok {
				t.Errorf("want %s", holds)
			}
		})
	}
}
