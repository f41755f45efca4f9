package udf_test

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"path/filepath"
	"testing"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/udf"
)

func open(tb testing.TB, dsn string) *sql.DB {
	tb.Helper()
	db, err := udf.Open(dsn)
	hxtest.Must(tb, err)
	tb.Cleanup(func() { hxtest.Must(tb, db.Close()) })
	return db
}

func exec(tb testing.TB, db *sql.DB, statement string) {
	tb.Helper()
	_, err := db.Exec(statement)
	hxtest.Must(tb, err)
}

// one returns the only value of a query.
func one[T any](tb testing.TB, db *sql.DB, query string, args ...any) T {
	tb.Helper()
	var value T
	hxtest.Must(tb, db.QueryRow(query, args...).Scan(&value))
	return value
}

func TestRegisterServesTheDriversOwnDatabases(t *testing.T) {
	hxtest.Must(t, udf.Register())
	db, err := sql.Open("duckdb", "")
	hxtest.Must(t, err)
	defer db.Close()
	if got := one[string](t, db, "SELECT hxsql_version()"); got != catalog.Version {
		t.Errorf("version is %q", got)
	}
	if !one[bool](t, db, "SELECT loaded FROM duckdb_extensions() WHERE extension_name = 'hxsql'") {
		t.Error("hxsql is not listed as loaded")
	}
	if got := one[int](t, db, "SELECT count(*) FROM hxsql_functions()"); got != len(catalog.Entries()) {
		t.Errorf("%d functions are listed", got)
	}
}

// A file that is still open cannot be opened in another mode.
func TestCloseReleasesTheFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ticks.duckdb")
	db, err := udf.Open(path)
	hxtest.Must(t, err)
	exec(t, db, "CREATE TABLE t AS SELECT 1 AS x")
	hxtest.Must(t, db.Close())
	if got := one[int](t, open(t, path+"?access_mode=read_only"), "FROM t"); got != 1 {
		t.Errorf("read %d", got)
	}
}

func TestAReadOnlyFileHasEverythingOnEachConnection(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ticks.duckdb")
	db := openTicks(t, path)
	const query = "SELECT (SELECT flex_fit(ts) FROM ticks)::VARCHAR || (SELECT max(residual) FROM flex_residuals(ticks, ts))"
	want := one[string](t, db, query)
	hxtest.Must(t, db.Close())

	db = open(t, path+"?access_mode=read_only")
	first, err := db.Conn(t.Context())
	hxtest.Must(t, err)
	defer first.Close()
	if got := one[string](t, db, query); got != want {
		t.Errorf("a second connection gives %s, not %s", got, want)
	}
	if n := one[int](t, db, "SELECT count(*) FROM duckdb_functions() WHERE database_name = 'ticks'"); n != 0 {
		t.Errorf("%d functions were written into the file", n)
	}
}

func TestOptionsAndModelsCanBeParameters(t *testing.T) {
	db := openTicks(t, "")
	fit := one[string](t, db, "SELECT to_json(flex_fit(ts, {dist: ?, stop: ?}))::VARCHAR FROM ticks WHERE path = 1", "weibull", 500.5)
	if !one[bool](t, db, "SELECT flex_residuals(ts, $1) = flex_residuals(ts, {model: $1}) AND flex_fit(ts, $1).dist = 'weibull' FROM ticks", fit) {
		t.Errorf("%s does not serve as a model", fit)
	}
	if n := one[int](t, db, "SELECT count(*) FROM flex_simulate(?, n := ?)", fit, 7); n != 7 {
		t.Errorf("simulated %d events", n)
	}
}

func TestTheAppenderTakesTheUnwrappedConnection(t *testing.T) {
	db := open(t, "")
	exec(t, db, "CREATE TABLE ticks (ts DOUBLE)")
	conn, err := db.Conn(t.Context())
	hxtest.Must(t, err)
	defer conn.Close()
	hxtest.Must(t, conn.Raw(func(raw any) error {
		appender, err := duckdb.NewAppenderFromConn(raw.(interface{ Unwrap() driver.Conn }).Unwrap(), "", "ticks")
		if err != nil {
			return err
		}
		return errors.Join(appender.AppendRow(1.5), appender.Close())
	}))
	if n := one[int](t, db, "SELECT flex_fit(ts).n FROM ticks"); n != 1 {
		t.Errorf("%d events", n)
	}
}

func TestMemoryBudgetIsOneSettingInGoAndSQL(t *testing.T) {
	db := open(t, "")
	defer udf.SetMemoryBudget(0)
	standard := udf.MemoryBudget()
	udf.SetMemoryBudget(12345)
	if got := one[int](t, db, "SELECT memory_budget FROM hxsql_settings()"); got != 12345 {
		t.Errorf("SQL sees %d", got)
	}
	exec(t, db, "CALL hxsql_settings(memory_budget := '2 GiB')")
	if got := udf.MemoryBudget(); got != 2<<30 {
		t.Errorf("Go sees %d", got)
	}
	exec(t, db, "CALL hxsql_settings(memory_budget := 'default')")
	if got := udf.MemoryBudget(); got != standard {
		t.Errorf("the default is %d, and was %d", got, standard)
	}
}
