package ticks_test

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/udf"
)

// folder opens a database, and moves the test into a new folder.
func folder(tb testing.TB) *sql.DB {
	tb.Helper()
	tb.Chdir(tb.TempDir())
	db, err := udf.Open("")
	hxtest.Must(tb, err)
	tb.Cleanup(func() { hxtest.Must(tb, db.Close()) })
	return db
}

func write(tb testing.TB, path, content string) {
	tb.Helper()
	hxtest.Must(tb, os.MkdirAll(filepath.Dir(path), 0o755))
	hxtest.Must(tb, os.WriteFile(path, []byte(content), 0o644))
}

// rows returns a query's result with "|" between cells and "; " between rows.
func rows(db *sql.DB, query string) (string, error) {
	var text sql.NullString
	err := db.QueryRow(fmt.Sprintf(
		"SELECT array_to_string(list(concat_ws('|', unpack(coalesce(COLUMNS(*)::VARCHAR, 'NULL')))), '; ') FROM (%s)", query)).Scan(&text)
	return text.String, err
}

func expect(t *testing.T, db *sql.DB, query, want string) {
	t.Helper()
	if got, err := rows(db, query); err != nil || got != want {
		t.Errorf("%s\n got %s (%v)\nwant %s", query, got, err, want)
	}
}

func expectError(t *testing.T, db *sql.DB, query string, wants ...string) {
	t.Helper()
	got, err := rows(db, query)
	for _, want := range wants {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\n got %s (%v)\nwant an error with %q", query, got, err, want)
		}
	}
}

func TestColumnTypes(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", "time,symbol,price,size,code,expiry,seen,ts,note,\n"+
		"2024-01-31 09:30:00,7203,12,5,007,2024-06-21,2024-01-31T09:30:00.000000001Z,x,NA,\n"+
		"2024-01-31 09:30:01,7203,13,n/a,8,2024-06-21,,y,,\n")
	expect(t, db, "SELECT column_name, column_type FROM (DESCRIBE FROM read_ticks('a.csv', filename := true))",
		"ts|TIMESTAMP_NS; day|DATE; time|TIMESTAMP_NS; symbol|VARCHAR; price|DOUBLE; size|BIGINT; code|VARCHAR; "+
			"expiry|DATE; seen|TIMESTAMP_NS; ts_1|VARCHAR; note|VARCHAR; filename|VARCHAR")
	expect(t, db, "SELECT size, code, seen, note FROM read_ticks('a.csv')", "5|007|2024-01-31 09:30:00.000000001|NA; NULL|8|NULL|NULL")
	var n int
	if err := db.QueryRow("SELECT count(*) FROM read_ticks(?)", "a.csv").Scan(&n); err != nil || n != 2 {
		t.Errorf("got %d rows, %v", n, err)
	}
}

func TestManyFilesAreMatchedByName(t *testing.T) {
	db := folder(t)
	write(t, "d/1.csv", "timestamp,price\n1706693400001,1.5\n")
	write(t, "d/deep/2.csv", "Size;TIMESTAMP;Price\n7;1706693400002002;2,5\n")
	write(t, "d/empty.csv", "")
	write(t, "d/.hidden.csv", "rubbish")
	write(t, "odd [1].jsonl", `{"timestamp": 1706693401, "price": 3.5}`)
	_, err := db.Exec("COPY (SELECT 1706693402 AS timestamp, 4.5 AS price) TO 'odd [2].parquet'")
	hxtest.Must(t, err)
	expect(t, db, "SELECT ts::TIME, price, size, filename FROM read_ticks(['d/**/*.csv', 'd/1.csv', 'odd [1].jsonl', 'odd [2].parquet'], filename := true)",
		"09:30:00.001|1.5|NULL|d/1.csv; 09:30:00.002002|2.5|7|d/deep/2.csv; 09:30:01|3.5|NULL|odd [1].jsonl; 09:30:02|4.5|NULL|odd [2].parquet")

	write(t, "other.csv", "sym,size\nA,1\n")
	expectError(t, db, "FROM read_ticks(['d/1.csv', 'other.csv'])", "other.csv lacks the column timestamp")
	expectError(t, db, "FROM read_ticks(['d/1.csv', 'none*.csv'])", "no such file: none*.csv")
	expectError(t, db, "FROM read_ticks('d')", "is a folder")
	expectError(t, db, "FROM read_ticks('/dev/null')", "can be read only once")
	expectError(t, db, "FROM read_ticks('none://a.csv')", "is not a local file")
}

// long returns a table of n rows that spans many blocks, with line ends and
// delimiters inside quotes at every offset.
func long(n int, newline string) string {
	var b strings.Builder
	b.WriteString("time,i,note" + newline)
	for i := range n {
		fmt.Fprintf(&b, `%d.5,%d,"a,%s""%s"`+newline, 1706693400+i, i, newline, strings.Repeat("b", i%7))
	}
	return b.String()
}

func TestEveryRowArrivesInOrder(t *testing.T) {
	db := folder(t)
	const n = 60_000
	const check = "SELECT count(*), bool_and(i = position AND epoch(ts) = 1706693400.5 + i) " +
		"FROM (SELECT *, row_number() OVER () - 1 AS position FROM read_ticks('long'))"
	for _, newline := range []string{"\n", "\r\n", "\r"} {
		write(t, "long", long(n, newline))
		expect(t, db, check, "60000|true")
		write(t, "long", long(n, newline)+"Total,,"+newline)
		expectError(t, db, check, fmt.Sprintf("line %d:", 2*n+2))
	}
	var objects strings.Builder
	for i := range n {
		fmt.Fprintf(&objects, "  {\"time\": %d.5,\n   \"i\": %d, \"note\": \"}\\\"{\"},\n", 1706693400+i, i)
	}
	write(t, "long", "[\n"+objects.String()+"]\n")
	expect(t, db, check, "60000|true")
}

func TestALateSurpriseHarmsOnlyItsColumn(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", long(20_000, "\n")+"1706793400,0.5,x\n")
	expect(t, db, "SELECT count(ts) FROM read_ticks('a.csv')", "20001")
	expectError(t, db, "SELECT min(i) FROM read_ticks('a.csv')", `"0.5" in column i is not a whole number`, "--as-number")
	expectError(t, db, "FROM read_ticks('a.csv', as_text := 'j')", `there is no column "j"`)
	expect(t, db, "SELECT last(i) FROM read_ticks('a.csv', as_number := 'i')", "0.5")
}

func TestAnAbandonedScanLeavesNothingRunning(t *testing.T) {
	db := folder(t)
	write(t, "a.csv", long(200_000, "\n"))
	expect(t, db, "SELECT i FROM read_ticks('a.csv') LIMIT 1", "0")
	hxtest.Must(t, db.Close())
	stacks := make([]byte, 1<<20)
	if stacks = stacks[:runtime.Stack(stacks, true)]; strings.Contains(string(stacks), "(*Scan).cut") {
		t.Errorf("the scan still runs:\n%s", stacks)
	}
}

// Under each setting, the reader and its helpers must open just what DuckDB's own does.
func TestDuckDBsFileSettingsHold(t *testing.T) {
	const closed = "; SET enable_external_access = false"
	for settings, readable := range map[string]int{
		"SET threads = 1": 5,
		"SET disabled_filesystems = 'LocalFileSystem'":    0,
		"SET threads = 1" + closed:                        0,
		"SET allowed_directories = ['DIR/open']" + closed: 3,
		"SET allowed_paths = ['DIR/open/a.csv']" + closed: 1,
	} {
		t.Run(settings, func(t *testing.T) {
			db := folder(t)
			dir, err := os.Getwd()
			hxtest.Must(t, err)
			write(t, "open/a.csv", "time\n1.5\n")
			write(t, "shut/a.csv", "secret,other\n1.5,2\n")
			_, err = db.Exec("COPY (SELECT 1.5 AS time) TO 'open/a.parquet'; " + strings.ReplaceAll(settings, "DIR", dir))
			hxtest.Must(t, err)
			allowed := 0
			for _, path := range []string{"open/a.csv", "open/a.parquet", "open/*.csv", "shut/a.csv", "open/../shut/a.csv"} {
				path = dir + "/" + path
				_, refusal := rows(db, "SELECT count(content) FROM read_blob('"+path+"')")
				if refusal == nil {
					allowed++
					expect(t, db, "SELECT ts FROM read_ticks('"+path+"', time := 1)", "1.5")
					continue
				}
				for _, query := range []string{"FROM read_ticks('%s')", `FROM hxsql_scan_text('{"files": "%s"}')`, `SELECT hxsql_plan_ticks('{"files": "%s"}')`} {
					expectError(t, db, fmt.Sprintf(query, path), "disabled by configuration")
				}
			}
			if allowed != readable {
				t.Errorf("DuckDB reads %d of the paths, want %d", allowed, readable)
			}
		})
	}
}

func TestLobster(t *testing.T) {
	db := folder(t)
	write(t, "m.csv", "34200.000000001,1,7,100,500100,1\n34200.5,3,7,100,500100,1\n")
	write(t, "b.csv", "500300,200,500100,100,500400,1,500000,1\n500300,200,-9999999999,0,500400,1,-9999999999,0\n")
	expect(t, db, "SELECT seq, ts, type, price, bid, ask, mid FROM read_lobster('m.csv', 'b.csv')",
		"1|34200.000000001|1|50.01|50.01|50.03|50.02; 2|34200.500000000|3|50.01|NULL|50.03|NULL")
	write(t, "m.csv", "34200.1,7,0,0,-1,-1\n34200.5,7,0,0,1,-1\n")
	expect(t, db, "SELECT type, price FROM read_lobster('m.csv', 'b.csv')", "7|NULL; 7|NULL")
	write(t, "b.csv", "500300,200,500100,100\n")
	expectError(t, db, "SELECT ts FROM read_lobster('m.csv', 'b.csv')", "differ in length")
}

// BenchmarkRead compares the reader with DuckDB's own, on a clean file.
func BenchmarkRead(b *testing.B) {
	db := folder(b)
	const n = 2_000_000
	_, err := db.Exec(fmt.Sprintf(`COPY (
		SELECT make_timestamp_ns(1706693400000000000 + range * 12345677) AS time, 'S' || range %% 20 AS sym,
			100 + range %% 997 / 100 AS price, range %% 500 AS size, 'XNAS' AS venue
		FROM range(%d)) TO 'a.csv'`, n))
	hxtest.Must(b, err)
	for _, reader := range []struct{ name, relation string }{
		{"read_ticks", "read_ticks('a.csv')"},
		{"read_csv", "(SELECT time AS ts, * FROM read_csv('a.csv', types := {time: 'TIMESTAMP_NS'}))"},
	} {
		b.Run(reader.name, func(b *testing.B) {
			for b.Loop() {
				_, err := db.Exec("SELECT sym, max(ts), sum(price) FROM " + reader.relation + " GROUP BY sym")
				hxtest.Must(b, err)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/n, "ns/row")
		})
	}
}
