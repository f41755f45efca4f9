package report

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dustin/go-humanize/english"

	"github.com/hxsql/hxsql/internal/study"
)

// A trust is how far the best of a group's fits can be believed. Its name is a class of the style sheet.
type trust string

const (
	believed trust = "believed" // it has neither a warning nor a bad status
	doubted  trust = "doubted"  // it describes the events, but has one of those
	rejected trust = "rejected" // it does not describe the events
	unfitted trust = "unfitted" // no fit has estimates
)

var trusts = []trust{believed, doubted, rejected, unfitted}

// decisiveBIC is the difference that is by convention very strong evidence: a Bayes factor of 150.
const decisiveBIC = 10

// A verdict says which of a group's fits to believe.
type verdict struct {
	Trust  trust
	Best   fit
	others []fit // that have estimates
}

// judge finds the best of a group's fits. Only hx_fit tells types apart. And if it is sound it outranks a
// paper's model with a fault, since a broken assumption can raise a likelihood.
func judge(g study.Group) verdict {
	fits := slices.DeleteFunc(fitsOf(g), func(f fit) bool { return !f.Estimated() })
	if len(fits) == 0 {
		return verdict{Trust: unfitted, Best: fit{flexRole, g.Fit}}
	}
	rivals := slices.Clone(fits)
	if hx := fits[0]; hx.Role == hxRole {
		rivals = slices.DeleteFunc(rivals, func(f fit) bool { return f.Role != hxRole && (len(hx.Types) > 1 || hx.sound() && !f.sound()) })
	}
	v := verdict{Trust: doubted, Best: pick(rivals)}
	v.others = slices.DeleteFunc(fits, func(f fit) bool { return f.Role == v.Best.Role })
	switch faults := v.Best.Faults(); {
	case len(faults) == 0:
		v.Trust = believed
	case slices.Contains(faults, "misfit"):
		v.Trust = rejected
	}
	return v
}

// pick returns the simplest sound fit that none beats decisively in BIC, or else the one with the lowest BIC.
// If the likelihoods do not compare, the sound fits come first and KS ranks them.
func pick(fits []fit) fit {
	if slices.ContainsFunc(fits, func(f fit) bool { return f.BIC != nil }) { // GMM has no law to check
		fits = slices.DeleteFunc(fits, func(f fit) bool { return f.BIC == nil })
	}
	if slices.ContainsFunc(fits, func(f fit) bool { return !comparableFits(f, fits[0]) }) {
		return slices.MinFunc(fits, func(a, b fit) int {
			return cmp.Or(cmp.Compare(min(len(a.Faults()), 1), min(len(b.Faults()), 1)), cmp.Compare(*cmp.Or(a.KS, new(1.0)), *cmp.Or(b.KS, new(1.0))))
		})
	}
	lowest := slices.MinFunc(fits, func(a, b fit) int { return cmp.Compare(*a.BIC, *b.BIC) })
	for _, f := range slices.Backward(fits) {
		if f.sound() && *f.BIC < *lowest.BIC+decisiveBIC {
			return f
		}
	}
	return lowest
}

// comparableFits reports whether two fits have likelihoods, and of the same events.
func comparableFits(a, b fit) bool {
	return a.BIC != nil && b.BIC != nil && a.N == b.N && len(a.Types) < 2 && len(b.Types) < 2
}

// Headline is the verdict in a few words.
func (v verdict) Headline() string { return v.about(v.Best.Role.Phrase) }

// Badge is the headline for a table.
func (v verdict) Badge() string { return v.about(v.Best.Role.Name) }

func (v verdict) about(name string) string {
	switch v.Trust {
	case believed:
		return "Believe " + name
	case doubted:
		return "Use " + name + " with care"
	case rejected:
		return "No model fits"
	default:
		return "Not fitted"
	}
}

// Reasons gives what the best fit says, and why the others are not the best.
func (v verdict) Reasons() string {
	best := v.Best
	if v.Trust == unfitted {
		return sentence(cmp.Or(best.Message, "the status is "+best.Status))
	}
	var all []string
	switch v.Trust {
	case rejected:
		all = append(all, "the nearest is "+best.Role.Phrase+", but its residuals are far from their law, so take its figures as rough")
	case doubted:
		all = append(all, "it fits best, but "+objection(best))
	default:
	}
	all = append(all, finding(best))
	all = append(all, v.rivals()...)
	for i := range all {
		all[i] = sentence(all[i])
	}
	return strings.Join(all, " ")
}

// finding words the branching ratio.
func finding(f fit) string {
	text := "an event causes " + fixed(2, f.Branching)
	if se := f.SE["branching"]; se != nil {
		text += " ± " + fixed(2, new(max(*se, 0.01)))
	}
	text += " others"
	if fast := f.withinASecond(); fast != nil {
		text += ", " + fixed(2, fast) + " of them within a second"
	}
	return text
}

// rivals words what the other fits say, and why they are not the best. Two with one reason share a sentence.
func (v verdict) rivals() []string {
	says := func(f fit, verb string) string { return f.Role.Phrase + verb + fixed(2, f.Branching) }
	if o := v.others; len(o) == 2 && v.against(o[0]) == v.against(o[1]) {
		return []string{says(o[0], " says ") + " and " + says(o[1], " ") + ", but each " + v.against(o[0])}
	}
	var all []string
	for _, other := range v.others {
		all = append(all, says(other, " says ")+", but "+v.against(other))
	}
	return all
}

// against says why another fit is not the best.
func (v verdict) against(other fit) string {
	switch {
	case !other.sound():
		return objection(other)
	case len(v.Best.Types) > 1:
		return "takes all types for one"
	case other.BIC == nil:
		return "has no law to check"
	case !comparableFits(other, v.Best):
		return "leaves residuals further from their law"
	case *other.BIC-*v.Best.BIC < decisiveBIC:
		return "is not clearly better"
	}
	return "fits worse, by " + fixed(0, new(*other.BIC-*v.Best.BIC)) + " in BIC"
}

// objections are the faults in plain words.
var objections = map[string]string{
	"boundary":      "has an estimate on a bound",
	"not_converged": "did not converge",
	"clock":         "is misled by the clock's rounding",
	"drift":         "may confuse excitation with a changing base rate",
	"breaks":        "takes pauses for clustering",
	"misfit":        "does not describe the events",
	"unidentified":  "does not settle the branching ratio",
}

func objection(f fit) string {
	faults := f.Faults()
	for i, fault := range faults {
		faults[i] = cmp.Or(objections[fault], "warns of "+fault)
	}
	return english.OxfordWordSeries(faults, "and")
}

// sentence gives text a capital, unless it starts with a name from SQL, and a full stop.
func sentence(text string) string {
	if first, _, _ := strings.Cut(text, " "); text != "" && !strings.Contains(first, "_") {
		text = strings.ToUpper(text[:1]) + text[1:]
	}
	return text + "."
}
