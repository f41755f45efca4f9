package report

import (
	"maps"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/digest"
	"github.com/hxsql/hxsql/internal/figure"
	"github.com/hxsql/hxsql/internal/study"
)

// A role is one of the three models of a page, which keeps its name and its colour throughout.
type role struct {
	Name   string // in a legend or a column
	Phrase string // in a sentence
	Class  string // in the style sheet
	ink    figure.Ink
	of     func(study.Group) study.Fit
}

var (
	hxRole     = &role{"hx_fit", "hx_fit", "hx", hxInk, func(g study.Group) study.Fit { return g.HX }}
	flexRole   = &role{"flexible", "the flexible model", "flex", flexInk, func(g study.Group) study.Fit { return g.Fit }}
	hawkesRole = &role{"Hawkes", "the Hawkes model", "hawkes", hawkesInk, func(g study.Group) study.Fit { return g.Hawkes }}

	roles = []*role{hxRole, flexRole, hawkesRole} // the simplest last
)

// A fit is one group's, in one of the roles.
type fit struct {
	Role *role
	study.Fit
}

func fitsOf(g study.Group) []fit {
	fits := make([]fit, len(roles))
	for i, r := range roles {
		fits[i] = fit{r, r.of(g)}
	}
	return fits
}

// Remarks returns the fit's notes and warnings.
func (f fit) Remarks() []digest.Remark { return digest.Remarks(f.Message) }

// Faults returns a status other than ok, and the codes of the warnings.
func (f fit) Faults() []string {
	if f.Status == "ok" {
		return digest.Codes(f.Message)
	}
	return append([]string{f.Status}, digest.Codes(f.Message)...)
}

func (f fit) sound() bool { return len(f.Faults()) == 0 }

// Description names the choices that make the model.
func (f fit) Description() string {
	if !f.Estimated() {
		return ""
	}
	law := f.Dist + " law"
	if f.Method == "gmm" {
		law = "by GMM"
	}
	return law + ", " + f.Kernel + " kernel"
}

// withinASecond returns the part of the branching ratio that lies there, or nil.
func (f fit) withinASecond() *float64 {
	if f.Model == nil {
		return nil
	}
	return new(f.Model.Branching(1))
}

// A fact is a line of a card.
type fact struct {
	Name, Value string
	SE          *float64
}

// Facts returns the estimates and the scores. Those that all models have come first, so that they line up.
func (f fit) Facts() []fact {
	if !f.Estimated() {
		return nil
	}
	facts := []fact{
		{"branching", fixed(3, f.Branching), f.SE["branching"]},
		{"within 1 s", fixed(3, f.withinASecond()), nil},
		{"KS", fixed(4, f.KS), nil},
		{"log-likelihood", fixed(1, f.LogLik), nil},
	}
	if f.Role == hxRole {
		facts = append(facts, f.settings()...)
	} else {
		facts = append(facts, fact{"μ", number(4, f.Mu), f.SE["mu"]}, fact{"α", number(4, f.Alpha), f.SE["alpha"]}, fact{"β", number(4, f.Beta), f.SE["beta"]})
	}
	for _, params := range []map[string]float64{f.Params, f.DistParams, f.KernelParams} {
		for _, name := range slices.Sorted(maps.Keys(params)) {
			facts = append(facts, fact{strings.Replace(name, "mu", "μ", 1), number(4, new(params[name])), f.SE[name]})
		}
	}
	return facts
}

// settings returns what hx_fit found for itself, unless it was told.
func (f fit) settings() []fact {
	duration := func(seconds *float64, otherwise string) string {
		if seconds == nil {
			return otherwise
		}
		return digest.Duration(*seconds)
	}
	facts := []fact{
		{"baseline", f.Model.BaselineShape(), nil},
		{"memory", duration(f.Memory, "the whole past"), nil},
		{"clock", duration(f.Clock, "exact"), nil},
	}
	if f.Types != nil {
		facts = append(facts, fact{"types", count(len(f.Types)), nil})
	}
	return facts
}
