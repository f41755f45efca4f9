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

// Fits returns one for each role.
func (sec *section) Fits() []fit { return fitsOf(sec.Group) }

// Remarks returns those that bear on the verdict: of the best fit, and of the prices.
func (sec *section) Remarks() []digest.Remark {
	if sec.Verdict.Trust == unfitted { // the verdict has the reason
		return nil
	}
	return append(sec.Verdict.Best.Remarks(), priceRemarks(sec.Group)...)
}

// Warnings returns the remarks that have a code.
func (sec *section) Warnings() []digest.Remark {
	return slices.DeleteFunc(sec.Remarks(), func(r digest.Remark) bool { return r.Code == "" })
}

// priceRemarks returns what is said of a group's volatilities.
func priceRemarks(g study.Group) []digest.Remark {
	remarks := digest.Remarks(g.VolWarning)
	for _, r := range digest.Remarks(g.RealizedMessage) {
		if !slices.ContainsFunc(remarks, func(said digest.Remark) bool { return said.Code != "" && said.Code == r.Code }) {
			remarks = append(remarks, r)
		}
	}
	if g.VolStatus != "" && g.VolStatus != "ok" {
		remarks = append(remarks, digest.Remark{Finding: "the fit of up and down moves behind the volatility has the status " + g.VolStatus})
	}
	return remarks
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
