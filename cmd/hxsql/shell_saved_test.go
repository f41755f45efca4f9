package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/catalog"
)

// succeeds runs a command line and returns its standard output.
func succeeds(t *testing.T, args ...string) string {
	t.Helper()
	got := runWithInput(t, "", args...)
	if got.code != 0 {
		t.Fatalf("%q: %+v", args, got)
	}
	return got.stdout
}

func wantAnswer(t *testing.T, script, want string) {
	t.Helper()
	if got := succeeds(t, "-list", "-noheader", "-c", script); got != want+"\n" {
		t.Errorf("%s\ngave %q, want %q", script, got, want)
	}
}

func wantRefusal(t *testing.T, script, want string) {
	t.Helper()
	if got := runWithInput(t, "", "-c", script); got.code != exitFailure || !strings.Contains(got.stderr, want) {
		t.Errorf("%s\ngave %+v, want %q", script, got, want)
	}
}

// writeSavedTicks writes two groups and one too small to fit. The keys bear the
// names of a field and of a parameter.
func writeSavedTicks(t *testing.T) {
	t.Helper()
	t.Chdir(t.TempDir())
	succeeds(t, "-c", `COPY (
		SELECT 6 + path AS version, 'x' AS ell, ts, type
		FROM flex_simulate({mu: [0.3, 0.2], alpha: [[0.4, 0.7], [0.5, 0.2]], beta: [1.5, 1.2]}, n := 600, paths := 3)
		WHERE path < 3 OR i < 4) TO 'ticks.csv'`)
}

// sameLikelihood counts the saved models that give their events the saved log-likelihood.
const sameLikelihood = `SELECT count(*) FILTER (abs(got - want) < 1e-8), count(*) FILTER (got IS NULL) FROM (%s)`

func TestRowsOfFitAreModels(t *testing.T) {
	writeSavedTicks(t)
	var choices [][]string
	entries := catalog.Entries()
	for _, o := range entries[slices.IndexFunc(entries, func(e catalog.Entry) bool { return e.Name == "flex_fit" })].Options {
		for _, value := range o.Values {
			switch o.Name {
			case "dist":
				choices = append(choices, []string{"fits.csv", "--dist", value})
			case "kernel":
				choices = append(choices, []string{"fits.csv", "--dist", "exp", "--kernel", value})
			}
		}
	}
	for _, choice := range append(choices, []string{"fits.tsv"}, []string{"fits.json"}, []string{"fits.parquet"}) {
		succeeds(t, append([]string{"fit", "ticks.csv", "--by", "version,ell", "-o"}, choice...)...)
		wantAnswer(t, fmt.Sprintf(sameLikelihood, `SELECT flex_loglik(ts, f) got, any_value(f.loglik) want
			FROM 'ticks.csv' JOIN '`+choice[0]+`' f USING (version) GROUP BY version`), "2|1")
	}

	wantAnswer(t, "SELECT len(flex_simulate(f, '{}')) FROM 'fits.tsv' f WHERE version = 7", "600")
	wantRefusal(t, "SELECT flex_simulate(f, {resume: true}) FROM 'fits.tsv' f", "lacks the excitation")
	wantRefusal(t, "SELECT flex_intensity(f, 1) FROM 'fits.tsv' f", "lacks the excitation")
}

func TestFitsInCSVAreModels(t *testing.T) {
	writeSavedTicks(t)
	const fits = "SELECT version AS id, %s FROM (SELECT version, flex_fit(ts, {dist: 'auto', kernel: 'multiexp'}) AS fit FROM 'ticks.csv' GROUP BY ALL)"
	for _, save := range []string{"COPY (%s) TO 'fits.csv'", ".mode csv\n.once fits.csv\n%s", ".once fits.csv\n%s"} {
		for columns, model := range map[string]string{"fit": "fit", "unnest(fit)": "f"} {
			succeeds(t, "-c", fmt.Sprintf(save, fmt.Sprintf(fits, columns)))
			wantAnswer(t, fmt.Sprintf(`
				WITH typed AS (%s)
				SELECT count(*) FROM typed t JOIN (SELECT id, %s AS saved FROM 'fits.csv' f) USING (id)
				WHERE flex_intensity(saved, 0.5) = flex_intensity(t.fit, 0.5)
				  AND flex_simulate(saved, {resume: true})[600].ts = flex_simulate(t.fit, {resume: true})[600].ts
				  AND (SELECT abs(flex_loglik(ts, saved) - t.fit.loglik) < 1e-8 FROM 'ticks.csv' WHERE version = id)`,
				fmt.Sprintf(fits, "fit"), model), "2")
		}
	}
}

func TestLabelsSurviveCSV(t *testing.T) {
	writeSavedTicks(t)
	for _, labels := range []string{
		`[1, 20]`, `[0.5, 2]`, `[true, false]`, `['buy', 'sell']`, `['NULL', 'it''s [a], b=\']`, `['007', '1']`, `['', ' x']`, `['INF', 'NAN']`, `['a\b', 'é "q"']`,
	} {
		wantAnswer(t, `CREATE VIEW ticks AS SELECT ts, `+labels+`[type] AS label FROM 'ticks.csv' WHERE version = 7;
			CREATE TABLE fits AS SELECT flex_fit_multi(ts, label) AS fit FROM ticks;
			COPY fits TO 'fits.csv';
			SELECT abs(flex_loglik_multi(ts, label, {model: saved.fit}) - any_value(fits.fit.loglik)) < 1e-8 FROM ticks, fits, 'fits.csv' saved`, "true")
	}
}

func TestDamagedFitsAreRefused(t *testing.T) {
	const fit = "(SELECT hawkes_fit(ts) AS f FROM flex_simulate({mu: 0.2, alpha: 0.5, beta: 0.8}, n := 500))"
	for model, want := range map[string]string{
		"(f::VARCHAR)[:150]":                     "model is not valid",
		"f::VARCHAR || ', 1'":                    "model is not valid",
		"'{''mu'': ' || repeat('[', 1000000)":    "model is not valid",
		"replace(f::VARCHAR, '''mu''', '''m''')": `no field "m"`,
		"struct_insert(f, unit := 'ms')":         `no field "unit"`,
	} {
		wantRefusal(t, "SELECT flex_intensity("+model+", 1) FROM "+fit, want)
	}
}
