package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/study"
)

// A section is a group with its verdict, and its figures if it has any.
type section struct {
	study.Group
	Title     string
	Verdict   verdict
	Panels    []panel
	Omissions []string
}

func newSection(g study.Group) *section {
	return &section{Group: g, Title: cmp.Or(strings.Join(g.Key, " · "), "All rows"), Verdict: judge(g)}
}

func (sec *section) Fits() []fit                   { return fitsOf(sec.Group) }
func (sec *section) PriceRemarks() []digest.Remark { return priceRemarks(sec.Group) }

// Warnings returns those that bear on the verdict: of the best fit, and of the prices.
func (sec *section) Warnings() []digest.Remark {
	return slices.DeleteFunc(append(sec.Verdict.Best.Remarks(), sec.PriceRemarks()...), func(r digest.Remark) bool { return r.Code == "" })
}

// Volatilities returns the realised one and the models'.
func (sec *section) Volatilities() []fact {
	facts := []fact{{"realised", number(4, sec.Realized), sec.RealizedSE}}
	if sec.FlexVol != nil {
		facts = append(facts, fact{flexRole.Name, number(4, sec.FlexVol), sec.FlexVolSE})
	}
	facts = append(facts, fact{hawkesRole.Name, number(4, sec.HawkesVol), nil})
	if sec.ChosenDt != nil {
		facts = append(facts, fact{"sampled every", digest.Duration(*sec.ChosenDt), nil})
	}
	return facts
}

// spread picks at most n of the items, in their order: as equally as can be from each symbol, and evenly within one.
func spread[T any](items []T, n int, symbol func(T) string) []T {
	var symbols []string
	members := map[string][]int{}
	for i, item := range items {
		name := symbol(item)
		if members[name] == nil {
			symbols = append(symbols, name)
		}
		members[name] = append(members[name], i)
	}
	quota := map[string]int{}
	for left := min(n, len(items)); left > 0; {
		open := slices.DeleteFunc(slices.Clone(symbols), func(name string) bool { return quota[name] == len(members[name]) })
		for _, name := range evenly(open, min(left, len(open))) {
			quota[name]++
			left--
		}
	}
	var positions []int
	for _, name := range symbols {
		positions = append(positions, evenly(members[name], quota[name])...)
	}
	slices.Sort(positions)
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = items[position]
	}
	return picked
}

// evenly returns n of the items at equal steps, from the first.
func evenly[T any](items []T, n int) []T {
	picked := make([]T, n)
	for i := range picked {
		picked[i] = items[i*len(items)/n]
	}
	return picked
}
