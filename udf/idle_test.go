package udf_test

import (
	"database/sql"
	"errors"
	"testing"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// A database from Open runs its tasks in a loop of its own, which must not show in its errors.
func TestErrorsAreTheDriversOwn(t *testing.T) {
	wrapped := open(t, "")
	plain, err := sql.Open("duckdb", "")
	hxtest.Must(t, err)
	defer plain.Close()
	for _, query := range []string{
		"SELECT ('x' || i)::INTEGER FROM range(1) r(i)",
		"SELECT flex_fit(i, 'cauchy') FROM range(20) r(i)",
		"CREATE TABLE twice(i INTEGER PRIMARY KEY); INSERT INTO twice VALUES (1), (1)",
	} {
		var got, want *duckdb.Error
		_, gotErr := wrapped.Exec(query)
		_, wantErr := plain.Exec(query)
		if !errors.As(gotErr, &got) || !errors.As(wantErr, &want) || *got != *want {
			t.Errorf("%s\ngot  %v\nwant %v", query, gotErr, wantErr)
		}
	}
}
