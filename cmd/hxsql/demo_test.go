package main

import (
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/terminal"
)

func TestDemoFitsAScreen(t *testing.T) {
	got := runWithInput(t, "", "demo")
	if got.code != 0 || strings.Count(got.stdout, "ok · gamma") != 6 || terminal.Widest(strings.Split(got.stdout, "\n")) > 80 {
		t.Errorf("exit code %d:\n%s%s", got.code, got.stdout, got.stderr)
	}
}

// The demo's prose makes claims about its numbers.
func TestDemoTellsTheTruth(t *testing.T) {
	var rows []struct {
		Sym        string
		HawkesBeta float64 `json:"hawkes_beta"`
		FlexBeta   float64 `json:"flex_beta"`
		HawkesKS   float64 `json:"hawkes_ks"`
		FlexKS     float64 `json:"flex_ks"`
	}
	hxtest.Must(t, json.Unmarshal([]byte(runWithInput(t, "", "demo", "-json").stdout), &rows))
	if len(rows) != 6 {
		t.Fatalf("got %d rows", len(rows))
	}
	right := func(beta, ks float64) bool { return math.Abs(beta-10) < 1 && ks < 0.015 }
	for _, row := range rows {
		if !right(row.FlexBeta, row.FlexKS) || right(row.HawkesBeta, row.HawkesKS) != (row.Sym == "HAWKES") {
			t.Errorf("%+v", row)
		}
	}
}

func TestDemoShowsWhereHXFitIsRight(t *testing.T) {
	rows := regexp.MustCompile(`(?m)^│ +(0\.[05]) │ +([\d.]+) │ +([\d.]+) │$`).FindAllStringSubmatch(succeed(t, "demo").stdout, -1)
	if len(rows) != 2 {
		t.Fatalf("got the rows %q", rows)
	}
	for _, row := range rows {
		var v [3]float64
		for i := range v {
			v[i], _ = strconv.ParseFloat(row[i+1], 64)
		}
		if truth, flex, hx := v[0], v[1], v[2]; math.Abs(hx-truth) > 0.03 || flex < truth+0.05 {
			t.Errorf("got %s", row[0])
		}
	}
}
