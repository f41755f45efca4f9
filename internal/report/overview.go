package report

import (
	"cmp"
	"slices"

	"github.com/dustin/go-humanize/english"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/figure"
)

// A tally is the groups that share a verdict or a warning.
type tally struct {
	First  *section
	Remark digest.Remark // the first group's, in a tally of warnings
	groups int
}

// Groups words their number.
func (t tally) Groups() string {
	return count(t.groups) + " " + english.PluralWord(t.groups, "group", "")
}

// Several reports whether the first group is only an example.
func (t tally) Several() bool { return t.groups > 1 }

// tallies counts the groups of each verdict, and those of each warning that bears on one. The commonest come first.
func tallies(sections []*section) (verdicts, warnings []tally) {
	add := func(list []tally, t tally, key func(tally) string) []tally {
		if i := slices.IndexFunc(list, func(old tally) bool { return key(old) == key(t) }); i >= 0 {
			list[i].groups++
			return list
		}
		return append(list, t)
	}
	for _, sec := range sections {
		verdicts = add(verdicts, tally{First: sec, groups: 1}, func(t tally) string { return t.First.Verdict.Headline() })
		for _, r := range sec.Warnings() {
			warnings = add(warnings, tally{sec, r, 1}, func(t tally) string { return t.Remark.Code })
		}
	}
	for _, list := range [][]tally{verdicts, warnings} {
		slices.SortStableFunc(list, func(a, b tally) int { return cmp.Compare(b.groups, a.groups) })
	}
	return verdicts, warnings
}

// A measure is a number of each group, with its name and colour.
type measure struct {
	name, class string
	ink         figure.Ink
	of          func(*section) *float64
}

// ofEachModel returns a measure for each role.
func ofEachModel(of func(fit) *float64) []measure {
	measures := make([]measure, len(roles))
	for i, r := range roles {
		measures[i] = measure{r.Name, r.Class, r.ink, func(sec *section) *float64 { return of(fit{r, r.of(sec.Group)}) }}
	}
	return measures
}

var (
	branchings   = ofEachModel(func(f fit) *float64 { return f.Branching })
	distances    = ofEachModel(func(f fit) *float64 { return f.KS })
	volatilities = []measure{
		{"realised", "data", dataInk, func(sec *section) *float64 { return sec.Realized }},
		{flexRole.Name, flexRole.Class, flexInk, func(sec *section) *float64 { return sec.FlexVol }},
		{hawkesRole.Name, hawkesRole.Class, hawkesInk, func(sec *section) *float64 { return sec.HawkesVol }},
	}
)

// overviewPanels draws all groups side by side, a row for each.
func overviewPanels(sections []*section, priced bool) []panel {
	if len(sections) < 2 {
		return nil
	}
	last := dotPanel("Branching within one second", "It hardly depends on where excitation is taken to end.",
		figure.Axis{Label: "events caused by one", FromZero: true}, sections, ofEachModel(fit.withinASecond))
	if priced {
		last = dotPanel("Volatility", "A model's should lie near the realised one.", figure.Axis{Label: "in price units", Scale: figure.Log}, sections, volatilities)
	}
	return []panel{
		dotPanel("Branching ratio", "One that leaps from day to day is suspect.", figure.Axis{Label: "events caused by one", FromZero: true}, sections, branchings),
		dotPanel("Distance from the law", "Of the residuals. Further left is better.", figure.Axis{Label: "KS", FromZero: true}, sections, distances),
		last,
	}
}

func dotPanel(title, hint string, axis figure.Axis, sections []*section, measures []measure) panel {
	const fewestRows, mostRows = 4, 25
	const stagger = 0.15 // of a row, so that equal values do not hide each other
	f := figure.Figure{X: axis, Height: figure.Frame + figure.RowHeight*min(max(len(sections), fewestRows), mostRows)}
	for _, sec := range sections {
		f.Y.Categories = append(f.Y.Categories, sec.Title)
	}
	for i, m := range slices.Backward(measures) { // the first lies on top
		s := figure.Series{Name: m.name, Mark: figure.Dots, Ink: m.ink}
		if len(sections) > 2*mostRows {
			s.Mark = figure.Points
		}
		for row, sec := range sections {
			if v := m.of(sec); v != nil {
				s.X, s.Y = append(s.X, *v), append(s.Y, float64(row)+stagger*float64(i-1))
			}
		}
		f.Series = append(f.Series, s)
	}
	return panel{Title: title, Hint: hint, figure: f}
}
