package render

import (
	"regexp"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/terminal"
)

func TestTableFitsAnyWidth(t *testing.T) {
	conn := connect(t)
	for _, width := range []int{8, 20, 41, 80, 133} {
		got := rendered(t, conn, Options{Mode: Table, Width: width}, "SELECT *, '東京'||chr(27), "+typedFit+" FROM test_all_types()")
		for line := range strings.Lines(got) {
			if line = strings.TrimSuffix(line, "\n"); terminal.Width(line) > width || strings.ContainsRune(line, 27) {
				t.Fatalf("at width %d: %q", width, line)
			}
		}
	}
}

func TestTableOfNothingKeepsItsTypes(t *testing.T) {
	expect(t, connect(t), Options{Mode: Table}, "SELECT [{a: 1}] AS s, now() AS t WHERE false", `
┌──────────┬─────────────┐
│    s     │      t      │
│ struct[] │ timestamptz │
└──────────┴─────────────┘
0 rows, 2 columns
`)
}

func TestWideTableWrapsTextButNotNumbers(t *testing.T) {
	const query = "SELECT 1 / 3 AS third, 'the quick brown fox jumps over the lazy dog' AS words, 2 / 3 AS rest"
	conn := connect(t)
	expect(t, conn, Options{Mode: Table, Width: 50, NoHeader: true}, query, `
┌────────────────────┬───────────────────────────┐
│ 0.3333333333333333 │ the quick brown fox jumps │
│                    │ over the lazy dog         │
└────────────────────┴───────────────────────────┘
┌────────────────────┐
│ 0.6666666666666666 │
└────────────────────┘
`)
	expect(t, conn, Options{Mode: Table, Width: 50, NoHeader: true, MaxRows: 1}, query, `
┌────────────────────┬───────────────────────────┐
│ 0.3333333333333333 │ the quick brown fox jump… │
└────────────────────┴───────────────────────────┘
1 row, 3 columns (2 shown); .mode line shows all
`)
}

const typedFit = `{
	status: 'ok', message: '', n: 5000, n_ties: 0, mu: 0.201234::DOUBLE, alpha: 512.345::DOUBLE, beta: 81234.5::DOUBLE,
	branching: 0.63071::DOUBLE, dist: 'gamma', dist_params: MAP {'shape': 1.50149::DOUBLE}, kernel: 'exp', method: 'mle',
	se: MAP {'mu': 0.00312, 'alpha': 12.3, 'beta': 'nan'::DOUBLE, 'branching': 0.0101, 'shape': 0.027},
	loglik: -1234.56::DOUBLE, ks: 0.01234::DOUBLE}`

func TestFitSummary(t *testing.T) {
	conn := connect(t)
	expect(t, conn, Options{Mode: Table, NoHeader: true}, "SELECT "+typedFit, `
┌──────────────────────────────────────────────────┐
│ ok · gamma · n 5000                              │
│ mu    0.2012 ± 0.0031   branching 0.6307 ± 0.010 │
│ alpha  512.3 ± 12       shape      1.501 ± 0.027 │
│ beta   81234                                     │
│ loglik -1234.6 · ks 0.012                        │
└──────────────────────────────────────────────────┘
`)
	expect(t, conn, Options{Mode: Table, NoHeader: true, Width: 32}, "SELECT {vol: 1.23456::DOUBLE, se: NULL, fit: "+typedFit+"}", `
┌──────────────────────────────┐
│ vol 1.235                    │
│ fit:                         │
│ ok · gamma · n 5000          │
│ mu        0.2012 ± 0.0031    │
│ alpha      512.3 ± 12        │
│ beta       81234             │
│ branching 0.6307 ± 0.010     │
│ shape      1.501 ± 0.027     │
│ loglik -1234.6 · ks 0.012    │
└──────────────────────────────┘
`)
	expect(t, conn, Options{Mode: Table, NoHeader: true}, "SELECT {branching: 0.5::DOUBLE}", `
┌────────────────────┐
│ {'branching': 0.5} │
└────────────────────┘
`)
}

// The summary must follow the structs that the functions really return.
func TestSummaryOfRealFits(t *testing.T) {
	conn := connect(t, `CREATE TABLE ticks AS
		SELECT i, ts, 100 + sum(hash(i) % 2 * 2.0 - 1) OVER (ORDER BY i) AS price
		FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8}, n := 3000)`)
	for call, want := range map[string]string{
		"flex_fit(ts)":                         `ok · gamma · n 3000 .*\n.*mu +0\.\d+ ± .*\n.*shape +[01]\.\d+ ± `,
		"flex_fit(ts) FILTER (i <= 3)":         `too_few_events .*\n.*10`,
		"flex_fit(ts, {method: 'gmm'})":        `empirical · gmm`,
		"hawkes_fit_multi(ts, hash(i) % 2)":    `(?s)types \[0, 1\].*alpha_1_2 +0\.\d+ ± `,
		"hawkes_fit_multi(ts, hash(i) % 5)":    `alpha +[\d.]+ to [\d.]+`,
		"hx_fit(ts)":                           `(?s)ok · exp · n 3000 .*branching +0\.\d+ ± .*within 1 s +0\.\d+.*memory [\d.]+ s`,
		"hx_fit(ts) FILTER (i <= 3)":           `too_few_events .*\n.*10`,
		"hx_fit(ts, {type: hash(i) % 5})":      `(?s)5 types.*strongest of \d+ links.*\d → \d 0\.\d+`,
		"hawkes_vol(ts, price)":                `(?s)vol \d.*fit:.*types \[-1, 1\]`,
		"[hawkes_fit(ts), flex_fit(ts)]":       `(?s)1:.*exp.*2:.*gamma`,
		"hawkes_fit(ts, {kernel: 'multiexp'})": `(?s)multiexp kernel.*beta_2`,
	} {
		got := rendered(t, conn, Options{Mode: Table}, "SELECT "+call+" AS fit FROM ticks")
		if !regexp.MustCompile(want).MatchString(got) || terminal.Widest(strings.Split(got, "\n")) > wideSummary+frame(1) {
			t.Errorf("%s does not match %s, or is too wide:\n%s", call, want, got)
		}
	}
}

func TestTwoFitsShareEightyColumns(t *testing.T) {
	slow := strings.NewReplacer("0.201234", "0.003357", "0.00312", "0.0007").Replace(typedFit)
	got := rendered(t, connect(t), Options{Mode: Table, Width: 80}, "SELECT 'IBM' sym, current_date AS day, "+slow+" a, "+slow+" b")
	if strings.Count(got, "┌") != 1 || strings.Count(got, "mu 0.003357 ± 0.00070") != 2 {
		t.Errorf("not side by side:\n%s", got)
	}
}

func TestHXFitSummary(t *testing.T) {
	// Within a second, buys cause 0.5 (1 - 1/e) buys.
	const fit = `{
		status: 'ok', message: 'drift: slow; wait; misfit: far; try', n: 900, n_ties: 7, branching: 0.5::DOUBLE, dist: 'gamma', kernel: 'free',
		params: MAP {'shape': 0.75}, se: MAP {'shape': 0.02, 'branching': 0.013}, loglik: 12.34, ks: 0.0123, clock: 0.001, memory: 16.0,
		types: ['buy', 'sell'], rates: [1.0], links: [{source: 1, target: 2, weight: 0.25}, {source: 1, target: 1, weight: 0.5}],
		baseline: [{knots: [0, 5, 5, 9], levels: [1, 1, 2, 2], outside: 1}, {knots: [0, 9], levels: [1, 2], outside: 1}]}`
	expect(t, connect(t), Options{Mode: Table, NoHeader: true}, "SELECT ["+fit+"]", `
┌─────────────────────────────────────────────────────┐
│ 1:                                                  │
│ ok · gamma · n 900 · ties 7 · types [buy, sell]     │
│ branching  0.5000 ± 0.013   shape 0.7500 ± 0.020    │
│ within 1 s 0.3161                                   │
│ events caused:                                      │
│ buy → buy 0.500   buy → sell 0.250                  │
│ baseline 5 knots, 1 jump · memory 16 s · clock 1 ms │
│ loglik 12.3 · ks 0.012                              │
│ drift: slow; wait                                   │
│ misfit: far; try                                    │
└─────────────────────────────────────────────────────┘
`)
}

func TestWarningsOfManyFitsStandOnceBelowTheTable(t *testing.T) {
	conn := connect(t, `CREATE TABLE ticks AS
		SELECT path, if(path < 3, floor(ts * 5 * path) / 5 / path, ts) AS ts FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8}, n := 2000, paths := 3)`)
	got := rendered(t, conn, Options{Mode: Table}, "SELECT flex_fit(ts) AS fit FROM ticks GROUP BY path ORDER BY path")
	if strings.Count(got, "warns of clock") != 2 || strings.Count(got, "rounding moves") != 1 || !strings.Contains(got, "┘\nclock, in 2 of 3 rows: ") {
		t.Errorf("three fits:\n%s", got)
	}
	if got = rendered(t, conn, Options{Mode: Table}, "SELECT flex_fit(ts) AS fit FROM ticks WHERE path = 1"); !strings.Contains(got, "│ clock: ") {
		t.Errorf("one fit:\n%s", got)
	}
}
