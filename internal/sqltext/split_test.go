package sqltext

import (
	"database/sql"
	"encoding/json"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	_ "github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/hxtest"
)

var scripts = map[string][]string{
	"":                                     nil,
	" ;; -- only; a comment\n/* and; */":   nil,
	"SELECT 1; SELECT 2":                   {"SELECT 1", "SELECT 2"},
	"SELECT 'a;''b'; SELECT 1 \"x;\"\"\"":  {"SELECT 'a;''b'", `SELECT 1 "x;"""`},
	`SELECT 'a\'; SELECT E'a\';b'`:         {`SELECT 'a\'`, `SELECT E'a\';b'`},
	`SELECT date'\'; SELECT 2`:             {`SELECT date'\'`, "SELECT 2"},
	"SELECT $$;\n$$, $é$ $$; $é$; FROM t":  {"SELECT $$;\n$$, $é$ $$; $é$", "FROM t"},
	"SELECT $1, 1 a$b$; SELECT $x":         {"SELECT $1, 1 a$b$", "SELECT $x"},
	"SELECT /* a /* ; */\n ; */ 1; FROM t": {"SELECT /* a /* ; */\n ; */ 1", "FROM t"},
	"SELECT 1 -- it's;\r\n+ 2; FROM t":     {"SELECT 1 -- it's;\r\n+ 2", "FROM t"},
	".once it's.csv\r\nSELECT t\n.x;":      {".once it's.csv", "SELECT t\n.x"},
	"#!/bin/hxsql -f\nSELECT\n#1 FROM t;":  {"SELECT\n#1 FROM t"},
	"SELECT \x19$$; SELECT $\x19$; FROM t": {"SELECT \x19$$", "SELECT $\x19$", "FROM t"},
	"\uFEFF.tables":                        {".tables"},
	"SELECT 'open; SELECT 2":               {"SELECT 'open; SELECT 2"},
}

func split(t *testing.T, script string) (statements []Statement, texts []string) {
	t.Helper()
	for statement, err := range Split(strings.NewReader(script)) {
		hxtest.Must(t, err)
		statements, texts = append(statements, statement), append(texts, statement.Text)
	}
	return statements, texts
}

func TestSplit(t *testing.T) {
	for script, want := range scripts {
		if _, got := split(t, script); !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", script, got, want)
		}
	}
}

func TestSplitCountsLines(t *testing.T) {
	got, _ := split(t, "-- title\n\nSELECT 'a\nb'; FROM t;\n/*\n*/\n.quit\nFROM u")
	want := []Statement{{"SELECT 'a\nb'", 3, false}, {"FROM t", 4, false}, {".quit", 7, false}, {"FROM u", 8, true}}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSplitDoesNotWaitForTheNextLine(t *testing.T) {
	r, w := io.Pipe()
	go func() { _, _ = io.WriteString(w, "SELECT 1;\n") }()
	for statement, err := range Split(r) {
		hxtest.Must(t, err)
		if statement.Text != "SELECT 1" {
			t.Errorf("got %q", statement.Text)
		}
		break
	}
}

func TestSplitRefusesNUL(t *testing.T) {
	for statement, err := range Split(strings.NewReader("DELETE FROM t\n\x00 WHERE false;")) {
		if err == nil || !strings.Contains(err.Error(), "line 2") {
			t.Errorf("got %q and the error %v", statement.Text, err)
		}
	}
}

func TestComplete(t *testing.T) {
	for text, want := range map[string]bool{
		"": true, "-- note": true, ".tables": true, "SELECT 1; -- done": true,
		"SELECT 1": false, "SELECT ';": false, "SELECT 1; /* ;": false, "SELECT 1 -- ;": false,
	} {
		if got := Complete(text); got != want {
			t.Errorf("Complete(%q) = %v", text, got)
		}
	}
}

// FuzzSplit checks that nothing is lost or invented, and that splitting the
// joined statements gives them back.
func FuzzSplit(f *testing.F) {
	for script := range scripts {
		f.Add(script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		script = strings.ReplaceAll(script, "\x00", "")
		var joined strings.Builder
		for token := range Tokens(script) {
			joined.WriteString(token.Text)
			_ = token.Unquoted()
		}
		if joined.String() != script {
			t.Fatalf("the tokens join to %q", joined.String())
		}
		statements, texts := split(t, script)
		rest := script
		for i, statement := range statements {
			var found bool
			if _, rest, found = strings.Cut(rest, statement.Text); !found || statement.Text == "" {
				t.Fatalf("%q is not the next part of the script", statement.Text)
			}
			if statement.Unfinished && i != len(statements)-1 {
				t.Fatalf("%q is unfinished, but not last", statement.Text)
			}
		}
		if _, again := split(t, "\n"+strings.Join(texts, "\n;\n")); !slices.Equal(again, texts) {
			t.Fatalf("first %q, then %q", texts, again)
		}
	})
}

// FuzzSplitAgreesWithDuckDB checks that a script which DuckDB can parse is cut
// where DuckDB cuts it.
func FuzzSplitAgreesWithDuckDB(f *testing.F) {
	db, err := sql.Open("duckdb", "?threads=1")
	hxtest.Must(f, err)
	defer db.Close()
	count := func(t *testing.T, script string) int {
		var tree string
		var parsed struct{ Statements []json.RawMessage }
		if db.QueryRowContext(t.Context(), "SELECT json_serialize_sql(?::VARCHAR)::VARCHAR", script).Scan(&tree) != nil ||
			json.Unmarshal([]byte(tree), &parsed) != nil {
			return 0
		}
		return len(parsed.Statements)
	}
	for script := range scripts {
		f.Add(script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		want := count(t, script)
		if want == 0 || !utf8.ValidString(script) || strings.ContainsRune(script, 0) {
			t.Skip("not SQL")
		}
		_, texts := split(t, script)
		if len(texts) != want || slices.ContainsFunc(texts, func(text string) bool { return count(t, text) != 1 }) {
			t.Fatalf("DuckDB finds %d statements, not %q", want, texts)
		}
	})
}
