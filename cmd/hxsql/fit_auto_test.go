package main

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"
)

// inTradesFolder moves the test into a new folder that holds trades.parquet: two symbols whose buys
// and sells excite each other, at prices that bounce between a bid and an ask far apart.
func inTradesFolder(t *testing.T) {
	t.Helper()
	inFolderOfTrades(t, "9")
}

// inFolderOfTrades takes half the spread in cents. The price itself moves by a cent at each of 2,000 trades.
func inFolderOfTrades(t *testing.T, halfSpread string) {
	t.Helper()
	t.Chdir(t.TempDir())
	succeed(t, "-c", `COPY (
		SELECT 'S' || path AS sym, make_timestamp_ns(1706693400000000000 + (ts * 1e9)::BIGINT) AS time,
			if(type = 1, 'buy', '<b>''s"') AS side, 1 + hash(i) % 500 AS size,
			(10000 + sum(if(hash(path, i) % 2 = 0, 1, -1)) OVER (PARTITION BY path ORDER BY i) + if(hash(i, 'side') % 2 = 0, 1, -1) * `+halfSpread+`) / 100 AS price
		FROM flex_simulate({mu: [0.3, 0.2], alpha: [[2, 0.5], [1, 1]], beta: [5, 5]}, n := 2000, paths := 2)) TO 'trades.parquet'`)
}

func TestASavedAutoFitIsTheModelOfSQL(t *testing.T) {
	inTradesFolder(t)
	const score = `SELECT sym, hx_fit(time, {model: f, type: side, mark: ln(size)}).loglik.round(6) AS loglik, any_value(hx_branching(f, 1)).round(9) AS fast
		FROM 'trades.parquet' JOIN `
	want := succeed(t, "-csv", "-c", score+`(SELECT sym, hx_fit(time, {type: side, mark: ln(size), memory: 2}) AS f FROM 'trades.parquet' GROUP BY sym)
		USING (sym) GROUP BY sym ORDER BY sym`).stdout
	for _, file := range []string{"fits.csv", "fits.tsv", "fits.json", "fits.parquet"} {
		succeed(t, "fit", "trades.parquet", "--by=sym", "--auto", "--type=SIDE", "--mark=ln(size)", "--memory=2s", "-o", file)
		if got := succeed(t, "-csv", "-c", score+"'"+file+"' AS f USING (sym) GROUP BY sym ORDER BY sym").stdout; got != want {
			t.Errorf("%s: got\n%swant\n%s", file, got, want)
		}
	}
	columns := `SELECT bool_and(branching_1s = hx_branching(f, 1) AND "buy_to_<b>'s""" = hx_branching(f, NULL, 'buy', '<b>''s"')) FROM 'fits.parquet' AS f`
	if got := succeed(t, "-csv", "-noheader", "-c", columns).stdout; got != "true\n" {
		t.Errorf("the columns are not those of the model: %s", got)
	}
}

func TestAutoFitsTheMovesOfAPrice(t *testing.T) {
	inTradesFolder(t)
	type row struct {
		Branching json.Number
		Hawkes    json.Number `json:"hawkes_vol"`
		Realized  json.Number `json:"realized_vol"`
	}
	got := decodeRows[row](t, succeed(t, "fit", "trades.parquet", "--where=sym = 'S1'", "--auto", "--price=price", "--dt=auto", "--type=side", "-json").stdout)
	want := decodeRows[row](t, succeed(t, "-json", "-c", `WITH one AS (FROM 'trades.parquet' WHERE sym = 'S1'),
		moves AS (FROM sparse_sample(one, time, price, {dt: 'auto'}))
		SELECT (SELECT hx_fit(ts, {type: side}).branching FROM moves) AS branching,
			hawkes_vol(time, price, {dt: 'auto'}).vol AS hawkes_vol, realized_vol(time, price).vol AS realized_vol FROM one`).stdout)
	if !reflect.DeepEqual(got, want) || got[0].Branching == "" {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBounceThatOutlastsDtAutoIsTold(t *testing.T) {
	inTradesFolder(t)
	got := succeed(t, "fit", "trades.parquet", "--by=sym", "--price=price", "--dt=auto")
	if !strings.Contains(got.stderr, "S1 and 1 more: bounce: the bounce has outlasted") {
		t.Errorf("a volatility of 0.45 reads about 1, and yet: %+v", got)
	}
}

func TestBounceIsToldUntilDtIsAuto(t *testing.T) {
	inFolderOfTrades(t, "2")
	for _, format := range [][]string{nil, {"-csv"}, {"--auto"}} {
		args := append([]string{"fit", "trades.parquet", "--by=sym", "--price=price"}, format...)
		if got := succeed(t, args...); strings.Count(got.stdout, "bounce") != 2 || !strings.Contains(got.stderr, "S1 and 1 more: bounce: ") {
			t.Errorf("%q: %+v", args, got)
		}
		if got := succeed(t, append(args, "--dt=auto")...); strings.Contains(got.stdout+got.stderr, "bounce") || !strings.Contains(got.stderr, "--dt auto chose ") {
			t.Errorf("%q with --dt auto: %+v", args, got)
		}
	}
}

func TestFaultsInTheFlagsOfAuto(t *testing.T) {
	inTradesFolder(t)
	for flags, want := range map[string]string{
		"--type side":                      "--type needs --auto",
		"--memory 1":                       "--memory needs --auto",
		"--auto --method gmm":              "leave out --method",
		"--auto --type sied":               "--type: ",
		"--auto --mark ln(sise)":           "--mark: ",
		"--auto --mark size),(1":           "--mark takes one SQL expression",
		"--auto --mark size --price price": "whose columns are ts, price, jump, side",
		"--auto --baseline wavy":           "it may also be 'constant'",
	} {
		if got := runWithInput(t, "", append([]string{"fit", "trades.parquet"}, strings.Fields(flags)...)...); got.code == 0 || !strings.Contains(got.stderr, want) {
			t.Errorf("%s: %+v", flags, got)
		}
	}
}
