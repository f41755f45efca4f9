package udf_test

import (
	"database/sql"
	"database/sql/driver"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/quote"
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

// driverFunctions uses those of the driver's functions that take a connection,
// and then both kinds of function in one query.
func driverFunctions(t *testing.T, db *sql.DB) {
	t.Helper()
	conn, err := db.Conn(t.Context())
	hxtest.Must(t, err)
	defer conn.Close()
	var wantID uint64
	hxtest.Must(t, conn.QueryRowContext(t.Context(), "PRAGMA enable_profiling = 'no_output'; SELECT current_connection_id()").Scan(&wantID))
	hxtest.Must(t, udf.WithDriverConn(conn, func(c *sql.Conn) error {
		profile, errProfile := duckdb.GetProfilingInfo(c)
		id, errID := duckdb.ConnId(c)
		tables, errTables := duckdb.GetTableNames(c, "FROM ticks", false)
		if id != wantID || !slices.Equal(tables, []string{"ticks"}) || len(profile.Metrics)+len(profile.Children) == 0 {
			t.Errorf("connection %d, not %d; tables %q; profile %v", id, wantID, tables, profile)
		}
		return errors.Join(errProfile, errID, errTables, duckdb.RegisterScalarUDF(c, "twice", twice{}))
	}))
	var sum float64
	hxtest.Must(t, conn.QueryRowContext(t.Context(), `WITH ticks AS (FROM range(4) r(i))
		SELECT sum(residual) FROM flex_residuals(ticks, twice(i), {mu: 1, alpha: 0, beta: 1})`).Scan(&sum))
	if sum != 6 {
		t.Errorf("three gaps of 2 add up to %v", sum)
	}
}

type twice struct{}

func (twice) Config() duckdb.ScalarFuncConfig {
	double, _ := duckdb.NewTypeInfo(duckdb.TYPE_DOUBLE)
	return duckdb.ScalarFuncConfig{InputTypeInfos: []duckdb.TypeInfo{double}, ResultTypeInfo: double}
}

func (twice) Executor() duckdb.ScalarFuncExecutor {
	return duckdb.ScalarFuncExecutor{RowExecutor: func(args []driver.Value) (any, error) { return 2 * args[0].(float64), nil }}
}

func TestTheDriversFunctionsWorkOnAConnectionFromOpen(t *testing.T) { driverFunctions(t, open(t, "")) }

func TestAProgramsOwnConnectorGetsTheMacros(t *testing.T) {
	hxtest.Must(t, udf.Register())
	connector, err := duckdb.NewConnector("", udf.DefineMacros)
	hxtest.Must(t, err)
	db := sql.OpenDB(connector)
	defer db.Close()
	db.SetMaxIdleConns(0) // so that each statement has a new connection
	driverFunctions(t, db)

	path := filepath.Join(t.TempDir(), "ticks.csv")
	hxtest.Must(t, os.WriteFile(path, []byte("time,price\n2024-01-02 09:30:00,1\n2024-01-02 09:30:01,2\n"), 0o600))
	if n := one[int](t, db, "SELECT count(ts) FROM read_ticks("+quote.String(path)+")"); n != 2 {
		t.Errorf("read %d ticks", n)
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
