package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/study"
)

func fitted(bic float64, message string) study.Fit {
	return study.Fit{Status: "ok", Message: message, N: 100, Mu: new(1.0), Branching: new(0.5), BIC: &bic, KS: new(bic / 1000)}
}

func changed(f study.Fit, change func(*study.Fit)) study.Fit {
	change(&f)
	return f
}

func TestVerdicts(t *testing.T) {
	const drift, misfit = "drift: it moves; mend it", "misfit: far; mend it"
	none := study.Fit{Status: "too_few_events"}
	typed := changed(fitted(900, ""), func(f *study.Fit) { f.Types = []string{"buy", "sell"} })
	gmm := changed(fitted(0, ""), func(f *study.Fit) { f.BIC = nil })
	bound := changed(fitted(100, ""), func(f *study.Fit) { f.Status = "boundary" })
	otherEvents := changed(fitted(0, ""), func(f *study.Fit) { f.N, f.KS = 150, new(0.9) })
	for name, c := range map[string]struct {
		hx, flex, hawkes study.Fit
		headline, reason string
	}{
		"the simplest of equals":     {fitted(100, ""), fitted(103, ""), fitted(109, ""), "Believe the Hawkes model", "each is not clearly better"},
		"a decisive gain":            {fitted(150, ""), fitted(100, ""), fitted(111, ""), "Believe the flexible model", "by 11 in BIC"},
		"a broken assumption":        {fitted(200, ""), fitted(100, drift), fitted(300, ""), "Believe hx_fit", "changing base rate"},
		"far better, with a warning": {fitted(100, drift), fitted(200, ""), fitted(200, ""), "Use hx_fit with care", "fits best, but may confuse"},
		"hardly better, with one":    {fitted(100, drift), fitted(105, ""), fitted(200, ""), "Believe the flexible model", "hx_fit says 0.50, but may"},
		"all rejected":               {fitted(200, misfit), fitted(100, misfit), fitted(300, misfit), "No model fits", "nearest is the flexible model"},
		"types":                      {typed, fitted(100, ""), fitted(100, ""), "Believe hx_fit", "all types for one"},
		"no likelihood":              {fitted(200, ""), gmm, fitted(100, ""), "Believe the Hawkes model", "no law to check"},
		"other events":               {fitted(100, ""), otherEvents, otherEvents, "Believe hx_fit", "further from their law"},
		"a bad status":               {none, none, bound, "Use the Hawkes model with care", "on a bound"},
		"no estimates":               {none, none, none, "Not fitted", "too_few_events"},
	} {
		v := judge(study.Group{HX: c.hx, Models: study.Models{Fit: c.flex, Hawkes: c.hawkes}})
		if v.Headline() != c.headline || !strings.Contains(v.Reasons(), c.reason) {
			t.Errorf("%s: %s. %s", name, v.Headline(), v.Reasons())
		}
	}
}

func TestFiguresAreSpreadOverTheSymbols(t *testing.T) {
	groups := strings.Fields("a1 a2 a3 a4 a5 a6 b1 c1 c2 c3 c4 d1")
	for n, want := range map[int]string{0: "", 2: "a1 c1", 4: "a1 b1 c1 d1", 7: "a1 a3 a5 b1 c1 c3 d1", 99: strings.Join(groups, " ")} {
		if got := strings.Join(spread(groups, n, func(g string) string { return g[:1] }), " "); got != want {
			t.Errorf("%d: got %s, want %s", n, got, want)
		}
	}
}

func TestRowsAreRankedByValueAndNotByText(t *testing.T) {
	values := []*float64{new(10.0), nil, new(9.0), new(10.0), new(-1.0)}
	var tab table
	for id := range values {
		tab.Rows = append(tab.Rows, row{section: &section{Group: study.Group{ID: id}}})
	}
	tab.add(column{}, func(v *float64) string { return fixed(0, v) }, func(sec *section) *float64 { return values[sec.ID] })
	var got []string
	for _, r := range tab.Rows {
		got = append(got, string(r.Ranks))
	}
	if want := []string{"--r0:2;", "", "--r0:1;", "--r0:2;", "--r0:0;"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
