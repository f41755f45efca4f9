package shell

import (
	"errors"
	"image/png"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/internal/terminal"
	"github.com/hxsql/hxsql/udf"
)

func TestMain(m *testing.M) { hxtest.Main(m) }

// session is a shell in CSV mode, in an empty folder.
type session struct {
	*Shell
	t        *testing.T
	out, err strings.Builder
}

func newSession(t *testing.T) *session {
	t.Helper()
	t.Chdir(t.TempDir())
	s := &session{t: t}
	var err error
	s.Shell, err = Open(t.Context(), Config{Format: render.Options{Mode: render.CSV}, Stdout: &s.out, Stderr: &s.err})
	hxtest.Must(t, err)
	t.Cleanup(func() { _ = s.Close(nil) }) // some tests have closed it already
	return s
}

// run returns what a script prints.
func (s *session) run(script string) string {
	s.t.Helper()
	s.out.Reset()
	if err := s.RunText(s.t.Context(), script); err != nil {
		s.t.Fatalf("%s: %v: %s", script, err, s.err.String())
	}
	return s.out.String()
}

func (s *session) prints(script, want string) {
	s.t.Helper()
	if got := s.run(script); got != want {
		s.t.Errorf("%s printed\n%s\nwant\n%s", script, got, want)
	}
}

func (s *session) fails(script, want string) {
	s.t.Helper()
	s.err.Reset()
	if err := s.RunText(s.t.Context(), script); !errors.Is(err, ErrFailed) || !strings.Contains(s.err.String(), want) {
		s.t.Errorf("%s: got %v and %q, want %q", script, err, s.err.String(), want)
	}
}

func (s *session) folderHolds(want map[string]string) {
	s.t.Helper()
	entries, err := os.ReadDir(".")
	hxtest.Must(s.t, err)
	for _, entry := range entries {
		content, err := os.ReadFile(entry.Name())
		hxtest.Must(s.t, err)
		if expected, ok := want[entry.Name()]; !ok || string(content) != expected {
			s.t.Errorf("%s holds %q, want %q", entry.Name(), content, expected)
		}
	}
	if len(entries) != len(want) {
		s.t.Errorf("the folder holds %v, want %v", entries, want)
	}
}

func TestSettings(t *testing.T) {
	s := newSession(t)
	s.prints(".headers off\nSELECT 1 a;\n.header on;\n.mode NDJSON\nSELECT 2 a;\n.mode", "1\n{\"a\":2}\njsonlines\n")
	s.prints(".mode duckbox\n.headers off\n.maxrows 2\n.maxrows\nFROM range(5)", "2\n┌───┐\n│ 0 │\n│ ⋮ │\n│ 4 │\n└───┘\n5 rows (2 shown), 1 column\n")
	s.prints(".maxwidth 7\nSELECT 'abcdefgh'", "┌─────┐\n│ abc │\n│ de… │\n└─────┘\n")
	if s.run(".timer on\nSELECT 1"); !strings.HasPrefix(s.err.String(), "Run Time") {
		t.Errorf("the timer printed %q", s.err.String())
	}
}

func TestMemory(t *testing.T) {
	s, usual := newSession(t), udf.MemoryBudget()
	s.prints(".memory 3 GB\n.memory", "3.0 GB\n")
	s.fails(".memory plenty", "such as")
	if s.run(".memory default"); udf.MemoryBudget() != usual {
		t.Errorf("the budget is %d, want %d", udf.MemoryBudget(), usual)
	}
}

func TestWrongCommands(t *testing.T) {
	s := newSession(t)
	hxtest.Must(t, os.WriteFile("loop.sql", []byte(".read loop.sql"), 0o644))
	for script, want := range map[string]string{
		".nonsense":                     ".help lists",
		".t":                            ".tables or .timer",
		".timer maybe":                  "usage: .timer on|off",
		".maxrows many":                 "usage",
		".once":                         "usage: .once FILE",
		".once 'a b":                    "quote",
		".once a.parquet":               "COPY",
		".once |less":                   "not to a command",
		".output no/such.csv":           "create its folder",
		".mode xml":                     "table, csv",
		".read none.sql":                "none.sql",
		".read loop.sql":                "read itself",
		".manual nonsense":              "no function",
		".open --new a.db":              "usage",
		".plot pie SELECT 1":            "hist, loghist",
		".plot hist a.gif SELECT 1":     ".png or .svg",
		".plot hist SELECT 'a' w":       `"w", which is VARCHAR`,
		".plot qq SELECT 1 WHERE false": "nothing to draw",
	} {
		s.fails(script, want)
	}
}

func TestTablesAndSchema(t *testing.T) {
	s := newSession(t)
	s.run(`CREATE TABLE ticks (sym VARCHAR, ts TIMESTAMP); CREATE SCHEMA old; CREATE VIEW old."it's" AS SELECT 1 AS one`)
	s.prints(".tables", "old.it's  one\nticks     sym, ts\n")
	s.prints(`.tables "it's"`, "old.it's  one\n")
	s.prints(".schema TI%", "CREATE TABLE ticks(sym VARCHAR, ts TIMESTAMP);\n")
}

func TestOpen(t *testing.T) {
	s := newSession(t)
	s.run(".open 'a b.db'\nCREATE TABLE t AS SELECT 1 a;\n.open --readonly 'a b.db'")
	s.fails("DROP TABLE t", "read-only")
	s.fails(".open --readonly none.db", "does not exist")
	s.fails(".output 'a b.db'", "would replace")
	s.prints("FROM t;\n.open\n.tables", "a\n1\n")
}

func TestRedirection(t *testing.T) {
	s := newSession(t)
	s.prints(".output all.csv\nSELECT 1 a;\n.once one.csv\nSELECT 2 b;\nSELECT 3 c;\n.output\nSELECT 4 d", "d\n4\n")
	s.fails(".once one.csv\nSELECT nothing", "Binder")
	s.fails(".once one.csv\nFROM 'one.csv'", "would replace")
	s.fails(".output one.csv\nFROM read_csv('./one.csv')", "would replace")
	s.run(".output last.csv\nSELECT 5 e")
	hxtest.Must(t, s.Close(ErrQuit))
	s.folderHolds(map[string]string{"all.csv": "a\n1\nc\n3\n", "one.csv": "b\n2\n", "last.csv": "e\n5\n"})
}

func TestFailedScriptLeavesNoOutput(t *testing.T) {
	s := newSession(t)
	if err := s.Close(s.RunText(t.Context(), ".output a.csv\nSELECT 1; SELECT nothing")); !errors.Is(err, ErrFailed) {
		t.Errorf("got %v", err)
	}
	s.folderHolds(nil)
}

func TestHelpCoversEverythingAndFits(t *testing.T) {
	s := newSession(t)
	pages := map[string]string{".manual regexp_replace": "regexp_replace(string", ".help plot": "loghist"}
	for _, c := range commands() {
		pages[".help "+c.name] = c.help
	}
	for _, entry := range catalog.Entries() {
		pages[".help "+entry.Name] = entry.Name + "("
	}
	pages[".help"], pages[".manual"] = ".timer on|off", "hxsql_version"
	for script, want := range pages {
		got := s.run(script)
		prose, _, _ := strings.Cut(got, "\nExample\n")
		if !strings.Contains(got, want) || terminal.Widest(strings.Split(prose, "\n")) > terminal.DefaultWidth {
			t.Errorf("%s lacks %q or is too wide:\n%s", script, want, got)
		}
	}
}

func TestPlotInText(t *testing.T) {
	s := newSession(t)
	// Eight values make four bins, which hold 1, 0, 3 and 4.
	histogram := strings.Split(s.run(".maxwidth 40\n.plot hist\nSELECT unnest([0, 5, 5, 5, 8, 8, 8, 8]) AS x"), "\n")
	var heights []int
	for bin := range 4 {
		column, full := 7+8*bin, 0
		for _, line := range histogram {
			if cells := []rune(line); column < len(cells) && cells[column] == '█' {
				full++
			}
		}
		heights = append(heights, full)
	}
	if !slices.Equal(heights, []int{3, 0, 11, 15}) || terminal.Widest(histogram) > 40 {
		t.Errorf("bars of %v rows:\n%s", heights, strings.Join(histogram, "\n"))
	}
	s.prints("SELECT 1 a", "a\n1\n")

	for query, want := range map[string]string{
		"line SELECT TIME '09:30' + to_minutes(range), range FROM range(60)":            "10:00",
		"line SELECT TIMESTAMPTZ '2024-03-04 12:00Z' + to_days(range), 1 FROM range(4)": "Mar 6",
		"qq SELECT range FROM range(50)":                                                "unit exponential",
		"qq SELECT range AS a, -range AS b, 2 AS c FROM range(50)":                      "■ c",
		"loghist SELECT to_seconds(range) FROM range(1000)":                             "100",
	} {
		if got := s.run(".plot " + query); !strings.Contains(got, want) {
			t.Errorf("%s lacks %q:\n%s", query, want, got)
		}
	}
	if !strings.Contains(s.err.String(), "1 of 1000 values") {
		t.Errorf("the zero left the log axis in silence: %q", s.err.String())
	}
}

func TestPlotIntoFiles(t *testing.T) {
	s := newSession(t)
	s.prints(".plot line a.png SELECT range FROM range(9)\n.plot qq 'a b.SVG'\nSELECT range AS \"<gap>\" FROM range(9)", "")
	file, err := os.Open("a.png")
	hxtest.Must(t, err)
	defer file.Close()
	_, err = png.Decode(file)
	hxtest.Must(t, err)
	if svg, err := os.ReadFile("a b.SVG"); err != nil || !strings.Contains(string(svg), "&lt;gap&gt;") {
		t.Errorf("the SVG lacks its label: %v", err)
	}
}

func TestGaugeReachesTheConnection(t *testing.T) {
	s := newSession(t)
	hxtest.Must(t, s.db.conn.Raw(func(driverConn any) error {
		if connectionHandle(driverConn).Ptr == nil {
			t.Error("the driver has moved its handle, so no progress bar will show")
		}
		return nil
	}))
}
