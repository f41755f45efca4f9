package main

import (
	"html"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/budget"
)

func TestReportDrawsEachGroup(t *testing.T) {
	inQuotesFolder(t)
	const overview, group, sweep, types = 3, 9, 4, 1
	for flags, figures := range map[string]int{
		"":                           overview + 4*group,
		"--price mid --paths 20":     overview + 4*(group+sweep),
		"--figures 0":                overview,
		"--figures 1 --method gmm":   overview + group,
		"--figures 1 --dist mixture": overview + group,
		"--figures 1 --kernel gamma": overview + group, // which has no FHS
		"--figures 1 --kernel power": overview + group,
		"--figures 1 --ties spread --kernel multiexp":             overview + group,
		"--figures 1 --auto --kernel omori --mark mid/100":        overview + group,
		"--figures 1 --price mid --paths 0 --dt auto --type side": overview + group + sweep + types,
	} {
		succeed(t, append([]string{"report", "quotes.csv", bySymAndDay}, strings.Fields(flags)...)...)
		page := read(t, "report.html")
		if got := strings.Count(page, "<svg"); got != figures {
			t.Errorf("%q: %d figures, want %d", flags, got, figures)
		}
		if !strings.Contains(page, html.EscapeString(awkward)) || !strings.Contains(page, "Not fitted") || strings.Count(page, "<tr style") != 5 {
			t.Errorf("%q: a group is missing from the table", flags)
		}
		if strings.Contains(page, "hx_fit is not simulated") || strings.Contains(page, "of hx_fit are left out") {
			t.Errorf("%q: hx_fit is missing from a figure", flags)
		}
		if bad := regexp.MustCompile(`<script|NaN|ZgotmplZ|src=|url\(|href="[^#]`).FindString(page); bad != "" {
			t.Errorf("%q: the page has %q", flags, bad)
		}
	}
}

func TestReportWarnsOfBounceAndKeepsTypesText(t *testing.T) {
	inTradesFolder(t)
	got := succeed(t, "report", "trades.parquet", "--by=sym", "--price=price", "--paths=0", "--figures=0")
	if page := read(t, "report.html"); !strings.Contains(page, "bounce: 2 groups") || !strings.Contains(page, "realised") || !strings.Contains(got.stderr, "bounce: ") {
		t.Errorf("no word of the bounce: %+v", got)
	}
	succeed(t, "report", "trades.parquet", "--where=sym = 'S1' OR sym = '<i>x'", "--type=side")
	if page := read(t, "report.html"); !strings.Contains(page, "Links between types") || !strings.Contains(page, "&lt;b&gt;") || regexp.MustCompile(`<b>('|&#39;)|<i>x`).MatchString(page) {
		t.Error("the types are not drawn, or a user's text is markup")
	}
}

// Each symbol is simulated from the model that should be believed.
func TestReportBelievesTheTrueModel(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "-c", `COPY (
		SELECT 'a' AS sym, ts FROM flex_simulate({mu: 0.3, alpha: 5, beta: 10}, n := 3000)
		UNION ALL SELECT 'b', ts FROM flex_simulate({mu: 0.3, alpha: 5, beta: 10, dist: 'gamma', dist_params: {shape: 0.5}}, n := 3000)
		UNION ALL SELECT 'c', ts FROM flex_simulate({
			baseline: [{knots: [0, 1500, 3000], levels: [2, 0.1, 2], outside: 1}], kernel: 'exp', rates: [10], links: [{weight: 0.5}]}, horizon := 3000)
		UNION ALL SELECT 'd', i + if(i % 2 = 0, 0.3, 0) + hash(i) % 1000 / 1e5 FROM range(3000) AS r(i)) TO 'ticks.parquet'`)
	succeed(t, "report", "ticks.parquet", "--by=sym", "--unit=s", "--figures=0")
	var got []string
	for _, badge := range regexp.MustCompile(`<td class="text"><span class="badge \w+">([^<]+)`).FindAllStringSubmatch(read(t, "report.html"), -1) {
		got = append(got, badge[1])
	}
	if want := []string{"Believe Hawkes", "Believe flexible", "Believe hx_fit", "No model fits"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReportDoesWithoutAnHXFitThatIsTooLarge(t *testing.T) {
	t.Chdir(t.TempDir())
	succeed(t, "-c", "COPY (SELECT ts FROM flex_simulate({mu: 0.3, alpha: 5, beta: 10}, n := 100000)) TO 'ticks.parquet'")
	budget.SetLimit(36 << 20) // enough for the residuals of the other two
	defer budget.SetLimit(0)
	got := succeed(t, "report", "ticks.parquet", "--unit=s")
	if page := read(t, "report.html"); !strings.Contains(page, "hx_fit is left out") || !strings.Contains(page, "Believe the Hawkes model") {
		t.Errorf("got %+v", got)
	}
}

func TestReportIsTheSameEachTime(t *testing.T) {
	inQuotesFolder(t)
	for _, output := range []string{"a.html", "b.html"} {
		succeed(t, "report", "quotes.parquet", "--price", "mid", "--paths", "20", "-o", output)
	}
	if read(t, "a.html") != read(t, "b.html") {
		t.Error("two runs differ")
	}
}

func TestReportRefusesAnotherFormat(t *testing.T) {
	inQuotesFolder(t)
	if got := runWithInput(t, "", "report", "quotes.csv", "-o", "report.pdf"); !strings.Contains(got.stderr, "end its name in .html") {
		t.Errorf("got %+v", got)
	}
}
