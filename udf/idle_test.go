package udf_test

import (
	"database/sql"
	"errors"
	"reflect"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/duckdb/duckdb-go/v2"
	"github.com/duckdb/duckdb-go/v2/mapping"
)

// atStart are the driver's variables before any test has called Open.
var atStart = map[string]any{
	"PendingPrepared": mapping.PendingPrepared, "ExecutePending": mapping.ExecutePending, "ResultError": mapping.ResultError,
}

func TestImportingLeavesTheDriverAlone(t *testing.T) {
	for name, variable := range atStart {
		if owner := runtime.FuncForPC(reflect.ValueOf(variable).Pointer()).Name(); strings.Contains(owner, "hxsql") {
			t.Errorf("mapping.%s is %s", name, owner)
		}
	}
}

// This fails if the driver stops starting its queries through the variable that
// Open wraps, or if the wrapper reaches another database's.
func TestOnlyOpenRunsTheTasksItself(t *testing.T) {
	wrapped, plain := open(t, "?threads=1"), openPlain(t, "?threads=1")
	var stack string
	meanwhile = func() { stack = string(debug.Stack()) }
	for db, want := range map[*sql.DB]bool{wrapped: true, plain: false} {
		exec(t, db, "SELECT probe('meanwhile')")
		if got := strings.Contains(stack, "udf.runTasks"); got != want {
			t.Errorf("the task ran in the sleeping loop: %v, want %v\n%s", got, want, stack)
		}
	}
}

// A database from Open runs its tasks in a loop of its own, which must not show in its errors.
func TestErrorsAreTheDriversOwn(t *testing.T) {
	wrapped, plain := open(t, ""), openPlain(t, "")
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
