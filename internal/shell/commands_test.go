package shell

import (
	"os"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func TestSeparatorsAndNulls(t *testing.T) {
	s := newSession(t)
	const row = "\nSELECT 'x;y' a, 'NA' b, NULL c, '1,5' d"
	s.prints(".separator ;\n.nullvalue NA"+row, "a;b;c;d\n\"x;y\";\"NA\";NA;1,5\n")
	s.prints(".mode list"+row, "a|b|c|d\nx;y|NA|NA|1,5\n")
	s.prints(`.separator "\t" \r\n`+"\n.nullvalue ''"+row, "a\tb\tc\td\r\nx;y\tNA\t\t1,5\r\n")
	s.prints(".nullvalue ?\n.mode line\nSELECT NULL a;\n.mode json\nSELECT NULL a", "a = ?\n[{\"a\":null}]\n")
	s.prints(".mode box\n.headers off\nSELECT NULL a", "┌───┐\n│ ? │\n└───┘\n")
}

func TestPrintEchoAndShell(t *testing.T) {
	s := newSession(t)
	s.prints(".print it's  'a  b' done;\n.print\n.print say 'tis", "it's a  b done;\n\nsay 'tis\n")
	s.prints(".echo on\nSELECT 1 a;\n.echo off\nSELECT 2 a", "SELECT 1 a;\na\n1\n.echo off\na\n2\n")
	s.prints(`.shell printf '%s|' "a  b" \; | tr a A`, "A  b|;|")
	s.fails(".system exit 3", "exit status 3")
}

func TestShortNamesKeepTheirMeaning(t *testing.T) {
	for short, want := range map[string]string{".s": ".schema", ".e": ".exit", ".p": ".plot", ".sep": ".separator"} {
		if c, err := findCommand(short); err != nil || c.name != want {
			t.Errorf("%s: got %s, %v", short, c.name, err)
		}
	}
}

func TestChangeFolderKeepsOpenFiles(t *testing.T) {
	s := newSession(t)
	top, err := os.Getwd()
	hxtest.Must(t, err)
	hxtest.Must(t, os.Mkdir("sub", 0o777))
	s.run(".open my.db\n.output out.csv\n.cd sub\nCREATE TABLE t AS SELECT 1 a; FROM t;\n.output")
	s.fails(".once ../my.db", "would replace")
	s.fails(".cd nowhere", "no such file")
	s.prints("ATTACH ':memory:' AS other;\n.databases", "my     "+top+"/my.db\nother  (in memory)\n")
	s.prints(".open --readonly ../my.db\nFROM t UNION ALL FROM '../out.csv'", "a\n1\n1\n")
}

func TestImport(t *testing.T) {
	s := newSession(t)
	hxtest.Must(t, os.WriteFile("it's.txt", []byte("a note\nts;price\n2024-01-02 09:30:00.123456789;1.50\nNA;2\n"), 0o600))
	s.run(`CREATE TABLE "my ""t""" (ts TIMESTAMP_NS, price VARCHAR);`)
	s.prints(".separator ;\n.nullvalue NA\n.import --skip 1 \"it's.txt\" 'my \"t\"'\n.mode csv\nFROM \"my \"\"t\"\"\"",
		"ts,price\n2024-01-02 09:30:00.123456789,1.50\nNA,2\n")
	for _, file := range []string{"a.csv", "a.csv.gz", "a.json", "a.parquet"} {
		s.prints(".open\nCOPY (SELECT 1 a, 'x' b) TO '"+file+"';\n.import "+file+" t\n.import "+file+" T\nFROM t", "a,b\n1,x\n1,x\n")
	}
	s.fails(".import none.csv u", "none.csv")
	s.fails(".import --ascii a.csv u", "no option --ascii")
	s.fails(".import --csv a.csv", "usage")
}

func TestFileEndingGivesTheModeUntilOneIsChosen(t *testing.T) {
	s := newSession(t)
	s.run(".once a.tsv\nSELECT 1 a, 2 b;\n.once a.jsonl\nSELECT 1 a;\n.mode list\n.once b.csv\nSELECT 1 a, 2 b")
	s.folderHolds(map[string]string{"a.tsv": "a\tb\n1\t2\n", "a.jsonl": "{\"a\":1}\n", "b.csv": "a|b\n1|2\n"})
}

func TestMiscallsSayWhatToWrite(t *testing.T) {
	s := newSession(t)
	s.run("CREATE TABLE t (ts DOUBLE)")
	for query, want := range map[string]string{
		"SELECT flex_fit(ts, dist := 'weibull') FROM t":                                             "write {dist: 'weibull'}",
		"SELECT Hawkes_Fit(ts, fix => {beta: 1, mu: 2}, unit := 'ms') FROM t":                       "write {fix: {beta: 1, mu: 2}, unit: 'ms'}",
		"FROM flex_residuals(t, ts, dist := 'exp', per := ts)":                                      "write {dist: 'exp'}",
		"SELECT flex_simulate('{}', n := 5) FROM flex_simulate({mu: 1, alpha: 0, beta: 1}, n := 1)": "write {n: 5}",
		"FROM flex_simulate({mu: 1}, {n: 5})":                                                       "FROM flex_simulate(model, n :=",
		"SELECT flex_fit_multi(ts) FROM t":                                                          "flex_fit_multi(ts, type [, opts])",
	} {
		if s.fails(query, want); strings.Contains(s.err.String(), "Candidate") || s.err.Len() > 600 {
			t.Errorf("%s printed\n%s", query, s.err.String())
		}
	}
	s.fails("SELECT sqrt(1, 2)", "Candidate functions")
}

func TestManualListsAFitsFields(t *testing.T) {
	s := newSession(t)
	for function, call := range map[string]string{"flex_fit": "(1)", "hawkes_fit_multi": "(1, 1)"} {
		_, fields, _ := strings.Cut(s.run(".manual "+function), "\nFields")
		header, _, _ := strings.Cut(s.run("SELECT unnest(f) FROM (SELECT "+function+call+" f)"), "\n")
		for name := range strings.SplitSeq(header, ",") {
			if !strings.Contains(fields, "\n  "+name+" ") || fieldMeanings[name] == "" {
				t.Errorf(".manual %s does not explain %s:%s", function, name, fields)
			}
		}
	}
}
