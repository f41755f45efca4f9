package main

import (
	"html"
	"regexp"
	"strings"
	"testing"
)

func TestReportDrawsEachGroup(t *testing.T) {
	inQuotesFolder(t)
	for flags, figures := range map[string]int{
		"":                           4 * 5,
		"--price mid --paths 20":     4 * 9,
		"--figures 1":                5,
		"--figures 1 --method gmm":   5,
		"--figures 1 --dist mixture": 5,
		"--figures 1 --kernel gamma": 5, // which has no FHS
		"--figures 1 --kernel power": 5,
		"--figures 1 --ties spread --kernel multiexp": 5,
	} {
		succeed(t, append([]string{"report", "quotes.csv", bySymAndDay}, strings.Fields(flags)...)...)
		page := read(t, "report.html")
		if got := strings.Count(page, "<svg"); got != figures {
			t.Errorf("%q: %d figures, want %d", flags, got, figures)
		}
		if !strings.Contains(page, html.EscapeString(awkward)) || !strings.Contains(page, "too_few_events") {
			t.Errorf("%q: a group is missing from the table", flags)
		}
		if bad := regexp.MustCompile(`<script|NaN|ZgotmplZ|src=|url\(|href="[^#]`).FindString(page); bad != "" {
			t.Errorf("%q: the page has %q", flags, bad)
		}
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
