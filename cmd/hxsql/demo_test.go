package main

import (
	"encoding/json"
	"math"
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
