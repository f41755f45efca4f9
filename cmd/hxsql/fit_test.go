package main

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/quote"
)

// awkward is a symbol that must stay text in SQL and in HTML.
const awkward = `<script>a'b"c`

// inQuotesFolder moves the test into a new folder that holds quotes.csv and
// quotes.parquet: two symbols on two days, and a third with one row.
func inQuotesFolder(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	succeed(t, "-c", `
		CREATE TABLE quotes AS
		SELECT make_timestamp_ns(1706693400000000000 + (path % 2) * 86400000000000 + (ts * 1e9)::BIGINT) AS time,
			if(path <= 2, 'AAA', '<script>a''b"c') AS "the 'sym""",
			(10000 + sum(if(hash(path, i) % 2 = 0, 1, -1)) OVER (PARTITION BY path ORDER BY i)) / 100 AS mid
		FROM flex_simulate({mu: 0.4, alpha: 0.5, beta: 1, dist: 'gamma', dist_params: {shape: 0.8}}, n := 1000, paths := 4);
		INSERT INTO quotes VALUES ('2024-01-31 12:00:00', 'ZZZ', 1);
		COPY quotes TO 'quotes.csv'; COPY quotes TO 'quotes.parquet'`)
}

const bySymAndDay = `--by=the 'sym",day`

func succeed(t *testing.T, args ...string) outcome {
	t.Helper()
	got := runWithInput(t, "", args...)
	if got.code != 0 {
		t.Fatalf("%q: %+v", args, got)
	}
	return got
}

func read(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	hxtest.Must(t, err)
	return string(content)
}

func decodeRows[T any](t *testing.T, text string) []T {
	t.Helper()
	var rows []T
	hxtest.Must(t, json.Unmarshal([]byte(text), &rows))
	return rows
}

func TestFitAgreesWithSQL(t *testing.T) {
	inQuotesFolder(t)
	const from = ` FROM (SELECT "the 'sym""" AS sym, time::DATE AS day, time, mid FROM 'quotes.parquet') `
	for flags, query := range map[string]string{
		"--dist=weibull": `SELECT sym, day, f.status, f.n, f.mu, f.dist_params['shape'] AS shape, f.se['beta'] AS se_beta, f.loglik
			FROM (SELECT sym, day, flex_fit(time, 'weibull') AS f` + from + `GROUP BY ALL)`,
		"--price=MID --dt=250ms --paths=50 --seed=3": `SELECT sym, day, coalesce(len(sparse_sample(time, mid, 0.25)), 0) AS n,
			hawkes_vol(time, mid, {dt: 0.25}).vol AS hawkes_vol, flex_vol(time, mid, {dt: 0.25, paths: 50, seed: 3}).vol AS flex_vol` + from + `GROUP BY ALL`,
	} {
		want := decodeRows[map[string]json.RawMessage](t, succeed(t, "-json", "-c", query+" ORDER BY sym, day").stdout)
		for _, file := range []string{"quotes.csv", "quotes.parquet"} {
			args := append([]string{"fit", file, bySymAndDay, "-json"}, strings.Fields(flags)...)
			got := decodeRows[map[string]json.RawMessage](t, succeed(t, args...).stdout)
			if len(got) != 5 {
				t.Fatalf("%q: %d groups, want 5", args, len(got))
			}
			for i, row := range got {
				row["sym"] = row[`the 'sym"`]
				for name, value := range want[i] {
					if string(row[name]) != string(value) {
						t.Errorf("%q, row %d: %s is %s, want %s", args, i, name, row[name], value)
					}
				}
			}
		}
	}
}

func TestFitSaysWhatItChoseAndSkipped(t *testing.T) {
	got := runWithInput(t, "sym,timestamp,px\nA,1706693400001,1\nB,1706693400500,n/a\nB,,1\nB,1706693401000,2\n",
		"fit", "-", "--price", "px", "-csv")
	for _, want := range []string{
		"column timestamp", "milliseconds", "differ in sym", "1 of 4 rows for want of a time", "1 of 4 rows for want of a price",
	} {
		if !strings.Contains(got.stderr, want) {
			t.Errorf("no %q in %+v", want, got)
		}
	}
	if got.code != 0 || !strings.Contains(got.stdout, "\ntoo_few_events,1,") {
		t.Errorf("got %+v", got)
	}
}

func TestFitKeepsAColumnNamedLikeAResult(t *testing.T) {
	got := runWithInput(t, "t,status\n0.5,final\n", "fit", "-", "--by", "status", "-csv")
	if !strings.HasPrefix(got.stdout, "status_1,status,") || !strings.Contains(got.stdout, "\nfinal,too_few_events,") {
		t.Errorf("got %+v", got)
	}
}

func TestFitWritesTheFormatOfTheEnding(t *testing.T) {
	inQuotesFolder(t)
	for _, output := range []string{"a.csv", "a.tsv", "a.json", "a.jsonl", "a'.parquet"} {
		if got := succeed(t, "fit", "quotes.csv", bySymAndDay, "-o", output); got.stdout != "" {
			t.Errorf("%s: printed %q", output, got.stdout)
		}
		query := "SELECT sum(n), min(#1) FROM " + quote.String(output)
		if got := succeed(t, "-list", "-noheader", "-c", query).stdout; got != "4001|"+awkward+"\n" {
			t.Errorf("%s holds %q", output, got)
		}
	}
}

func TestAFailureLeavesEveryFileAsItWas(t *testing.T) {
	inQuotesFolder(t)
	quotes := read(t, "quotes.csv")
	hxtest.Must(t, os.WriteFile("old", []byte("old"), 0o644))
	hxtest.Must(t, os.WriteFile("cut.csv", []byte(quotes+"2024-01"), 0o644))
	hxtest.Must(t, os.Symlink("quotes.csv", "link"))
	for _, command := range []string{"fit", "report"} {
		for args, want := range map[string]string{
			"q*.csv -o link":                        "would replace the input",
			"cut.csv -o old":                        "hxsql: cut.csv, line 4003",
			"quotes.csv -o old --dist cauchy":       "cauchy",
			"quotes.csv -o old --by venue":          `--by: there is no column "venue"`,
			"quotes.csv -o old --unit h":            "--unit",
			"quotes.csv -o old --dt 1":              "--dt needs --price",
			"quotes.csv -o old --price mid --dt=-1": "--dt takes seconds",
			"quotes.csv -o none/new":                "create its folder",
			"-o old":                                "name a file",
		} {
			if got := runWithInput(t, "", strings.Fields(command+" "+args)...); got.code == 0 || !strings.Contains(got.stderr, want) {
				t.Errorf("%s %s: got %+v, want %q", command, args, got, want)
			}
		}
	}
	entries, err := os.ReadDir(".")
	if err != nil || len(entries) != 5 || read(t, "old") != "old" || read(t, "quotes.csv") != quotes {
		t.Errorf("the folder changed: %v, %v", entries, err)
	}
}

func TestFitReadsGzippedParquet(t *testing.T) {
	inQuotesFolder(t)
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, err := io.WriteString(w, read(t, "quotes.parquet"))
	hxtest.Must(t, errors.Join(err, w.Close()))
	hxtest.Must(t, os.WriteFile("quotes.parquet.gz", packed.Bytes(), 0o644))
	if got, want := succeed(t, "fit", "quotes.parquet.gz", bySymAndDay), succeed(t, "fit", "quotes.parquet", bySymAndDay); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestFitOnRealTicks(t *testing.T) {
	type fit struct {
		Status string
		N      int
		LogLik float64
	}
	var reference struct {
		Series map[string]struct {
			N    int
			Fits map[string]fit
		}
	}
	hxtest.Must(t, json.Unmarshal([]byte(read(t, filepath.Join(hxtest.Root(t), "testdata/reference/real_fits.json"))), &reference))
	for series, file := range map[string]string{
		"tardis": "tardis_btcusdt_trades.csv", "bitcoin": "bitcoin_2013_trades.csv",
		"databento": "databento_aapl_book.csv", "usgs": "usgs_earthquakes.csv",
	} {
		want := reference.Series[series]
		for _, dist := range []string{"exp", "gamma"} {
			got := decodeRows[fit](t, succeed(t, "fit", hxtest.Ticks(t, file), "--dist", dist, "-json").stdout)[0]
			if got.N != want.N || math.Abs(got.LogLik-want.Fits[dist].LogLik) > 0.05 {
				t.Errorf("%s, %s: got %+v, want %d events and %v", series, dist, got, want.N, want.Fits[dist].LogLik)
			}
		}
	}
	for _, file := range []string{"AMZN_2012-06-21_34200000_57600000_message_1.csv", "histdata_eurusd_quotes.csv"} {
		if got := decodeRows[fit](t, succeed(t, "fit", hxtest.Ticks(t, file), "-json").stdout)[0]; got.Status != "ok" {
			t.Errorf("%s: got %+v", file, got)
		}
	}
}
