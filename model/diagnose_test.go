package model

import (
	"strings"
	"testing"

	"github.com/hxsql/hxsql/model/internal/special"
)

func TestEachTestHasItsSize(t *testing.T) {
	const runs = 1000
	truth, rejected := under(paper, Gamma{1.5}), map[string]float64{}
	for seed := range uint64(runs) {
		ev := simulatedEvents(t, truth, 1000, seed)
		fit, err := Assess(t.Context(), ev, truth)
		check(t, err)
		d, err := fit.Diagnose(t.Context(), ev)
		check(t, err)

		ev = simulatedEvents(t, paper, 1000, seed) // the likelihood ratio's null is the Hawkes process
		nested, err := fitOf(t, ev, Options{}).Diagnose(t.Context(), ev)
		check(t, err)
		for name, test := range map[string]Test{
			"KS": d.KS, "Anderson-Darling": d.AndersonDarling, "Ljung-Box": d.LjungBox, "dispersion": d.Dispersion, "ratio": nested.LikelihoodRatio,
		} {
			rejected[name] += special.Indicator(test.P < 0.05) / runs
		}
	}
	t.Log(rejected)
	for name, share := range rejected {
		between(t, name, share, 0.03, 0.07)
	}
}

func TestEachTestHasPower(t *testing.T) {
	ev := simulatedEvents(t, Model{0.2, 30, 100, Exp{}, MultiExp{[]Scale{{0.05, 0.1}}}, nil}, 10_000, 1)
	d, err := fitOf(t, ev, Options{Dist: "exp"}).Diagnose(t.Context(), ev)
	check(t, err)
	between(t, "Ljung-Box with a scale missing", d.LjungBox.P, 0, 1e-3)

	ev = simulatedEvents(t, under(paper, Gamma{0.4}), 10_000, 1)
	d, err = fitOf(t, ev, Options{Dist: "exp"}).Diagnose(t.Context(), ev)
	check(t, err)
	between(t, "p-values under the wrong law", max(d.KS.P, d.AndersonDarling.P, d.Dispersion.P), 0, 1e-3)
	if !strings.Contains(d.Note, "approximate") {
		t.Errorf("the note is %q", d.Note)
	}
	ev = simulatedEvents(t, under(paper, LogNormal{2}), 10_000, 1)
	for _, dist := range []string{"weibull", "lognormal"} {
		d, err = fitOf(t, ev, Options{Dist: dist}).Diagnose(t.Context(), ev)
		check(t, err)
		between(t, dist+" against Hawkes", d.LikelihoodRatio.P, 0, 1e-3)
		if strings.Contains(d.Note, "Vuong") != (dist == "lognormal") {
			t.Errorf("the note for %s is %q", dist, d.Note)
		}
	}
}
