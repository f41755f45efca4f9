package render

import (
	"context"
	"database/sql"
	"encoding/csv"
	"encoding/json"
	"errors"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/udf"
)

func connect(t *testing.T, setup ...string) *sql.Conn {
	t.Helper()
	db, err := udf.Open("")
	hxtest.Must(t, err)
	conn, err := db.Conn(t.Context())
	hxtest.Must(t, err)
	t.Cleanup(func() { hxtest.Must(t, errors.Join(conn.Close(), db.Close())) })
	for _, statement := range setup {
		_, err := conn.ExecContext(t.Context(), statement)
		hxtest.Must(t, err)
	}
	return conn
}

func rendered(t *testing.T, conn *sql.Conn, opts Options, statement string) string {
	t.Helper()
	var out strings.Builder
	if err := Query(t.Context(), conn, &out, opts, statement); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
	return out.String()
}

// expect compares a rendering with want, which may begin with a line break.
func expect(t *testing.T, conn *sql.Conn, opts Options, statement, want string) {
	t.Helper()
	if got := rendered(t, conn, opts, statement); got != strings.TrimPrefix(want, "\n") {
		t.Errorf("%s in mode %s:\n%s\nwant:\n%s", statement, opts.Mode, got, want)
	}
}

func TestModes(t *testing.T) {
	const query = `FROM (VALUES (1, 'a,"b"|'), (20, ''), (NULL, NULL)) t(n, word);`
	conn := connect(t)
	for mode, want := range map[Mode]string{
		CSV:       "n,word\n1,\"a,\"\"b\"\"|\"\n20,\"\"\n,\n",
		List:      "n|word\n1|a,\"b\"|\n20|\nNULL|NULL\n",
		Line:      "   n = 1\nword = a,\"b\"|\n\n   n = 20\nword = \n\n   n = NULL\nword = NULL\n",
		JSON:      `[{"n":1,"word":"a,\"b\"|"},` + "\n" + `{"n":20,"word":""},` + "\n" + `{"n":null,"word":null}]` + "\n",
		JSONLines: `{"n":1,"word":"a,\"b\"|"}` + "\n" + `{"n":20,"word":""}` + "\n" + `{"n":null,"word":null}` + "\n",
		Markdown: `
|    n | word    |
|-----:|---------|
|    1 | a,"b"\| |
|   20 |         |
| NULL | NULL    |
`,
		Table: `
┌─────────┬─────────┐
│    n    │  word   │
│ integer │ varchar │
├─────────┼─────────┤
│       1 │ a,"b"|  │
│      20 │         │
│    NULL │ NULL    │
└─────────┴─────────┘
`,
	} {
		expect(t, conn, Options{Mode: mode}, query, want)
	}
	expect(t, conn, Options{Mode: CSV, NoHeader: true}, "SELECT 1, 2", "1,2\n")
	expect(t, conn, Options{Mode: CSV}, "SELECT 1 a WHERE false", "a\n")
	expect(t, conn, Options{Mode: JSON}, "SELECT 1 a WHERE false", "[]\n")
	expect(t, conn, Options{Mode: JSON}, "SELECT 1 a, 2 a", `[{"a":1,"a_1":2}]`+"\n")
}

// These are values that the driver cannot scan, or that it or to_json gets wrong.
func TestAwkwardValues(t *testing.T) {
	conn := connect(t, "SET TimeZone = 'America/New_York'")
	for _, c := range []struct{ sql, text, json string }{
		{"TIMESTAMP_NS '2024-01-02 03:04:05.123456789'", "2024-01-02 03:04:05.123456789", `"2024-01-02 03:04:05.123456789"`},
		{"[TIMESTAMPTZ '2024-07-01 12:00:00Z']", "['2024-07-01 08:00:00-04']", `["2024-07-01 08:00:00-04"]`},
		{"'01:02:03.123456789'::TIME_NS", "01:02:03.123456789", `"01:02:03.123456789"`},
		{"TIME '24:00:00'", "24:00:00", `"24:00:00"`},
		{"DATE '-infinity'", "-infinity", `"-infinity"`},
		{"['nan', '-inf', '0.30000000000000004']::DOUBLE[]", "[nan, -inf, 0.30000000000000004]", `["NaN","-Infinity",0.30000000000000004]`},
		{"0.1::FLOAT", "0.1", "0.1"},
		{"'inf'::FLOAT", "inf", `"Infinity"`},
		{"-0.5::DECIMAL(20, 20)", "-.50000000000000000000", "-0.50000000000000000000"},
		{"[170141183460469231731687303715884105727]", "[170141183460469231731687303715884105727]", "[170141183460469231731687303715884105727]"},
		{"{z: 'NaN', a: (1, 2)}", "{'z': NaN, 'a': (1, 2)}", `{"z":"NaN","a":[1,2]}`},
		{"MAP {[2]: 'b', [1]: 'a'}", "{[2]=b, [1]=a}", `{"[2]":"b","[1]":"a"}`},
		{"{a: 1}::VARIANT", "{'a': 1}", `{"a":1}`},
		{`'{"a b": [1.00000000000000000001, ]}'::JSON`, `{"a b": [1.00000000000000000001, ]}`, `{"a b":[1.00000000000000000001]}`},
	} {
		query := "SELECT " + c.sql + " AS v"
		expect(t, conn, Options{Mode: List, NoHeader: true}, query, c.text+"\n")
		expect(t, conn, Options{Mode: JSONLines}, query, `{"v":`+c.json+"}\n")
		for _, mode := range []Mode{Table, Markdown} {
			if got := rendered(t, conn, Options{Mode: mode}, query); !strings.Contains(got, " "+c.text+" ") {
				t.Errorf("%s lacks %s:\n%s", query, c.text, got)
			}
		}
	}
}

func TestEveryType(t *testing.T) {
	const query = "FROM test_all_types()"
	conn := connect(t)
	var objects []map[string]json.RawMessage
	hxtest.Must(t, json.Unmarshal([]byte(rendered(t, conn, Options{Mode: JSON}, query)), &objects))
	records, err := csv.NewReader(strings.NewReader(rendered(t, conn, Options{Mode: CSV}, query))).ReadAll()
	hxtest.Must(t, err)
	if len(objects) != 3 || len(records) != 4 || len(objects[0]) != len(records[0]) || len(records[0]) < 50 {
		t.Fatalf("got %d objects and %d records", len(objects), len(records))
	}
	for _, mode := range Modes() {
		if got := rendered(t, conn, Options{Mode: mode}, query); !strings.Contains(got, "2262-04-11 23:47:16.854775806") {
			t.Errorf("mode %s lacks the last nanosecond timestamp", mode)
		}
	}
}

func TestKindsOfStatement(t *testing.T) {
	const ns = "01:02:03.123456789"
	conn := connect(t)
	for _, step := range [][2]string{
		{"CREATE TABLE t (a TIME_NS)", ""},
		{"INSERT INTO t VALUES (NULL)", ""},
		{"UPDATE t SET a = '" + ns + "' RETURNING a -- a comment", ns + "\n"},
		{"PREPARE p AS SELECT a, ?::INT FROM t", ""},
		{"EXECUTE P(7)", ns + ",7\n"},
		{"WITH gone AS (DELETE FROM t RETURNING a), n(i) AS (SELECT 1) FROM gone, n", ns + ",1\n"},
		{"WITH RECURSIVE n(i) AS (SELECT 1 UNION SELECT i + 1 FROM n WHERE i < 2) (FROM n ORDER BY i DESC)", "2\n1\n"},
		{"CALL range(2)", "0\n1\n"},
		{"SHOW TABLES", "t\n"},
		{"PIVOT (VALUES ('x', 3), ('y', 4)) v(k, n) ON k USING sum(n)", "3,4\n"},
		{"PRAGMA table_info('t')", "0,a,TIME_NS,false,,false\n"},
		{`SELECT 5 AS "Count"`, "5\n"},
		{"CREATE TABLE u (d DATE, x DECIMAL(4, 1))", ""},
		{"MERGE INTO u USING (SELECT DATE '2024-01-02' d, 1.5 x) s USING (d) WHEN NOT MATCHED THEN INSERT RETURNING *", "2024-01-02,1.5\n"},
	} {
		expect(t, conn, Options{Mode: CSV, NoHeader: true}, step[0], step[1])
	}
	if got := rendered(t, conn, Options{Mode: Table}, "EXPLAIN FROM u"); strings.Contains(got, `\n`) || !strings.Contains(got, "Scan") {
		t.Errorf("the plan is not drawn:\n%s", got)
	}
}

func TestOrderSurvivesOnManyThreads(t *testing.T) {
	conn := connect(t, "SET threads = 4", "CREATE TABLE t AS SELECT (i * 7919) % 300000 AS i FROM range(300000) r(i)")
	const query = "SELECT i FROM t GROUP BY i ORDER BY i DESC"
	expect(t, conn, Options{Mode: Table, NoHeader: true, MaxRows: 3}, query, `
┌────────┐
│ 299999 │
│ 299998 │
│   ⋮    │
│      0 │
└────────┘
300000 rows (3 shown), 1 column
`)
	var got []struct{ I int }
	hxtest.Must(t, json.Unmarshal([]byte(rendered(t, conn, Options{Mode: JSON}, query)), &got))
	for i, row := range got {
		if row.I != len(got)-1-i {
			t.Fatalf("row %d of %d is %d", i, len(got), row.I)
		}
	}
}

// An error must read as if the statement had run by itself.
func TestErrorsQuoteTheStatement(t *testing.T) {
	conn := connect(t)
	for _, statement := range []string{
		"SELECT nothing",
		"SELECT" + strings.Repeat("\n", 8) + "1, nothing",
		"WITH a AS (SELECT nothing)\nFROM a",
		"WITH a AS (SELECT 1)\nSELECT\nnothing FROM a",
		"SELECT ('x' || range)::INT FROM range(1)",
		"SELECT 1 +",
		"SELECT 1), b AS (SELECT 2",
		"EXECUTE nothing",
	} {
		_, want := conn.ExecContext(t.Context(), statement)
		for _, mode := range []Mode{Table, CSV} {
			var out strings.Builder
			got := Query(t.Context(), conn, &out, Options{Mode: mode}, statement)
			// DuckDB underlines a cast in a subquery with one caret, in the same place.
			if got == nil || strings.TrimRight(got.Error(), "^") != strings.TrimRight(want.Error(), "^") || out.Len() > 0 {
				t.Errorf("wrote %q and failed with\n%v\nwant\n%v", out.String(), got, want)
			}
		}
	}
}

func TestCancellingWhileWriting(t *testing.T) {
	conn := connect(t)
	for _, mode := range Modes() {
		ctx, cancel := context.WithCancel(t.Context())
		err := Query(ctx, conn, &strings.Builder{}, Options{Mode: mode, Ready: cancel}, "FROM range(200000)")
		if !errors.Is(err, context.Canceled) {
			t.Errorf("mode %s: got %v", mode, err)
		}
	}
}
