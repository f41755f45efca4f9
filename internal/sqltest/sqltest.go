// Package sqltest runs the tests of SQL behaviour in udf/testdata/sql.
//
// A test file is a SQL script. What follows a statement says what it must do:
//
//	SELECT 1, NULL;
//	--> 1 | NULL            return exactly these rows
//	SELECT error('oops');
//	--! oops                fail with an error that holds each such line
//
// Any other statement must succeed. setup.sql runs before each file. Scripts
// find the checkout, an empty folder and the real ticks in the variables root,
// tmp and ticks. Files named macro_* need the table macros, and those named
// ticks_* are skipped without the real ticks.
package sqltest

import (
	"database/sql"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/quote"
)

// A Session runs a statement on one connection, and returns its rows as text.
type Session func(statement string) ([][]string, error)

// Files returns the paths of the test files.
func Files(tb testing.TB) []string {
	tb.Helper()
	paths, err := filepath.Glob(filepath.Join(hxtest.Root(tb), "udf", "testdata", "sql", "*.sql"))
	hxtest.Must(tb, err)
	return slices.DeleteFunc(paths, func(path string) bool { return filepath.Base(path) == "setup.sql" })
}

// Run runs a test file in a session on an empty database.
func Run(t *testing.T, session Session, path string) {
	t.Helper()
	variables := map[string]string{"root": hxtest.Root(t), "tmp": t.TempDir()}
	if strings.HasPrefix(filepath.Base(path), "ticks_") {
		variables["ticks"] = hxtest.Ticks(t, "")
	}
	for name, value := range variables {
		_, err := session("SET VARIABLE " + name + " = " + quote.String(value))
		hxtest.Must(t, err)
	}
	for _, file := range []string{filepath.Join(filepath.Dir(path), "setup.sql"), path} {
		script, err := os.ReadFile(file)
		hxtest.Must(t, err)
		for _, c := range parse(string(script)) {
			if fault := c.check(session); fault != "" {
				t.Errorf("%s:%d\n%s\n%s", filepath.Base(file), c.line, c.statement, fault)
			}
		}
	}
}

// A testCase is a statement and what it must do.
type testCase struct {
	line         int
	statement    string
	rows, errors []string
}

func parse(script string) (cases []*testCase) {
	c := new(testCase)
	for i, line := range strings.Split(script, "\n") {
		if row, ok := strings.CutPrefix(line, "--> "); ok {
			c.rows = append(c.rows, row)
		} else if message, ok := strings.CutPrefix(line, "--! "); ok {
			c.errors = append(c.errors, message)
		} else if line != "" && !strings.HasPrefix(line, "--") {
			if c.statement == "" || strings.HasSuffix(c.statement, ";") {
				c = &testCase{line: i + 1}
				cases = append(cases, c)
			}
			c.statement = strings.TrimSpace(c.statement + "\n" + line)
		}
	}
	return cases
}

// check runs the statement, and says how it failed the test.
func (c *testCase) check(session Session) (fault string) {
	statement := strings.TrimSuffix(c.statement, ";")
	if c.rows != nil { // DuckDB spells the values, so that all hosts agree
		statement = "SELECT coalesce(COLUMNS(*)::VARCHAR, 'NULL') FROM (" + statement + ")"
	}
	rows, err := session(statement)
	for _, message := range c.errors {
		if err == nil {
			return "succeeded, but should fail with: " + message
		}
		if !strings.Contains(err.Error(), message) {
			return "failed with: " + err.Error() + "\nbut should with: " + message
		}
	}
	if err != nil && c.errors == nil {
		return "failed with: " + err.Error()
	}
	var got []string
	for _, row := range rows {
		got = append(got, strings.Join(row, " | "))
	}
	if c.rows != nil && !slices.Equal(got, c.rows) {
		return "returned:\n" + strings.Join(got, "\n") + "\nbut should:\n" + strings.Join(c.rows, "\n")
	}
	return ""
}

// On returns a session on one connection of a database.
func On(t *testing.T, db *sql.DB) Session {
	t.Helper()
	conn, err := db.Conn(t.Context())
	hxtest.Must(t, err)
	t.Cleanup(func() { hxtest.Must(t, conn.Close()) })
	return func(statement string) (table [][]string, err error) {
		rows, err := conn.QueryContext(t.Context(), statement)
		if err != nil {
			return nil, err
		}
		defer rows.Close()
		names, err := rows.Columns()
		for err == nil && rows.Next() {
			row, cells := make([]string, len(names)), make([]any, len(names))
			for i := range row {
				cells[i] = &row[i]
			}
			table, err = append(table, row), rows.Scan(cells...)
		}
		if err != nil {
			return nil, err
		}
		return table, rows.Err()
	}
}
