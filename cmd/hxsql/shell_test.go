package main

import (
	"context"
	"io"
	"os"
	"strings"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// outcome is what a command line gave.
type outcome struct {
	code           int
	stdout, stderr string
}

func runWithInput(t *testing.T, stdin string, args ...string) outcome {
	t.Helper()
	var stdout, stderr strings.Builder
	code := run(t.Context(), args, strings.NewReader(stdin), &stdout, &stderr)
	return outcome{code, stdout.String(), stderr.String()}
}

func TestShellCommandLines(t *testing.T) {
	t.Chdir(t.TempDir())
	hxtest.Must(t, os.WriteFile("two.sql", []byte("SELECT 2 a;"), 0o644))
	hxtest.Must(t, os.WriteFile("bad.sql", []byte("SELECT 1 a;\n\nSELECT x;\nSELECT 3 a;"), 0o644))
	const failing = "SELECT 1 a; SELECT x; SELECT 3 a"
	for _, c := range []struct {
		args  []string
		stdin string
		want  outcome // of stderr, a part
	}{
		{[]string{"my.db", "-c", "CREATE TABLE t AS SELECT 1 a"}, "", outcome{}},
		{[]string{"-json", "my.db", "-c", "FROM t"}, "", outcome{stdout: `[{"a":1}]` + "\n"}},
		{[]string{"-c", "FROM t", "my.db", "--csv", "-readonly"}, "", outcome{stdout: "a\n1\n"}},
		{[]string{"my.db", "FROM t", "-line"}, "", outcome{stdout: "a = 1\n"}},
		{[]string{"my.db", "-readonly", "-c", "DROP TABLE t"}, "", outcome{1, "", "read-only"}},
		{[]string{"none.db", "-readonly", "-c", "SELECT 1"}, "", outcome{1, "", "hxsql: IO Error"}},
		{[]string{"my.db?threads=1", "-c", "SELECT 1"}, "", outcome{1, "", "use ATTACH"}},
		{[]string{"-list", "-noheader", "-c", "SELECT 1, 0", "-f", "two.sql", "-c", "-- three\nSELECT 3"}, "SELECT 4;", outcome{stdout: "1|0\n2\n3\n"}},
		{[]string{"-cmd", ".mode csv", "-init", "two.sql"}, "SELECT 4 a", outcome{stdout: "a\n2\na\n4\n"}},
		{[]string{"-csv", "-c", failing}, "", outcome{1, "a\n1\n", "Binder Error"}},
		{[]string{"-csv", "-f", "bad.sql"}, "", outcome{1, "a\n1\n", "bad.sql:3: Binder Error"}},
		{[]string{"-csv"}, failing, outcome{1, "a\n1\na\n3\n", "Binder Error"}},
		{[]string{"-csv", "-bail"}, failing, outcome{1, "a\n1\n", "Binder Error"}},
		{[]string{"-csv"}, "SELECT 1 a;\n.quit\nSELECT x;", outcome{stdout: "a\n1\n"}},
		{[]string{"-csv", "-c", "SELECT sum(b) s, '/dev/stdin' p FROM read_csv('/dev/stdin')"}, "a,b\n1,2\n3,4\n", outcome{stdout: "s,p\n6,/dev/stdin\n"}},
		{nil, "FROM read_csv('/dev/stdin');", outcome{1, "", "-c or -f"}},
		{[]string{"-f", "none.sql"}, "", outcome{1, "", "none.sql"}},
		{[]string{"-header", "-batch", "-csv", "-s", "SELECT 1 a", "-c", "SELECT 2 b"}, "", outcome{stdout: "a\n1\nb\n2\n"}},
		{[]string{"-box", "-table", "-noheader", "-s", "SELECT 1"}, "", outcome{stdout: "┌───┐\n│ 1 │\n└───┘\n"}},
		{[]string{"-separator", `\t`, "-nullvalue", "-", "-newline", "/", "-list"}, "SELECT 1 a, NULL b", outcome{stdout: "a\tb/1\t-/"}},
		{[]string{"-echo", "-csv"}, "SELECT 1 a;\n.print hi", outcome{stdout: "SELECT 1 a;\na\n1\n.print hi\nhi\n"}},
		{[]string{"-csv"}, ".bail on\n" + failing, outcome{1, "a\n1\n", "Binder Error"}},
		{[]string{"-csv", "-cmd", ".bail off", "-c", failing}, "", outcome{1, "a\n1\na\n3\n", "Binder Error"}},
		{[]string{"-csv"}, ".shell cat\nSELECT 1 a", outcome{stdout: "a\n1\n"}},
		{[]string{"-csv", "-c", ".import /dev/stdin t", "-c", "FROM t"}, "a\n1\n", outcome{stdout: "a\n1\n"}},
		{[]string{"-csv", "-box"}, "", outcome{2, "", "exclude each other"}},
		{[]string{"-header", "-noheader"}, "", outcome{2, "", "exclude each other"}},
		{[]string{"-csv", "-json"}, "", outcome{2, "", "exclude each other"}},
		{[]string{"-nonsense"}, "", outcome{2, "", "see hxsql --help"}},
		{[]string{"a", "b", "c"}, "", outcome{2, "", "at most a database"}},
	} {
		got := runWithInput(t, c.stdin, c.args...)
		if got.code != c.want.code || got.stdout != c.want.stdout ||
			!strings.Contains(got.stderr, c.want.stderr) || c.want.stderr == "" && got.stderr != "" {
			t.Errorf("%q: got %+v, want %+v", c.args, got, c.want)
		}
	}
}

func TestVersionFlag(t *testing.T) {
	if got := runWithInput(t, "", "-version"); got.code != 0 || !strings.Contains(got.stdout, "(DuckDB v2.") {
		t.Errorf("got %+v", got)
	}
}

func TestInterruptWhileWaitingForInput(t *testing.T) {
	silent, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(t.Context())
	time.AfterFunc(200*time.Millisecond, cancel)
	if code := run(ctx, nil, silent, io.Discard, io.Discard); code != exitInterrupted {
		t.Errorf("exit code %d", code)
	}
}
