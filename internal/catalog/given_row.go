package catalog

import (
	"errors"
	"regexp"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// A row of a saved table can stand for the fit in it. Its columns are the keys
// of the group, and then either the fields of the fit or those of hxsql fit,
// which is flat: it has a column for each parameter in place of the maps.

func position(members duck.Record, name string) int {
	return slices.IndexFunc(members, func(m duck.Member) bool { return m.Name == name })
}

func hasAll(members duck.Record, names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return position(members, name) < 0 })
}

// withoutKeys drops the columns that come before a whole fit. One that was put
// after it, as by struct_insert, is more likely a misplaced option, and stays
// to be refused.
func withoutKeys(members duck.Record) duck.Record {
	if !hasAll(members, "status", "n_ties", "se", "version") {
		return members
	}
	first := position(members, "status")
	leading := slices.DeleteFunc(slices.Clone(members[:first]), func(m duck.Member) bool { return !isField(m.Name) })
	return append(leading, members[first:]...)
}

func isFlatRow(members duck.Record) bool {
	return hasAll(members, "status", "n_ties", "dist", "kernel", "method") &&
		position(members, "dist_params") < 0 && position(members, "kernel_params") < 0 &&
		!isList(fromSpelling(valueOf(members, "mu"))) &&
		slices.ContainsFunc(members, func(m duck.Member) bool { return !isField(m.Name) })
}

func valueOf(members duck.Record, name string) duck.Value {
	if i := position(members, name); i >= 0 {
		return members[i].Value
	}
	return nil
}

// The columns of a flat row that hold the parameters of each law and kernel.
var (
	lawColumns = map[string]*regexp.Regexp{
		"gamma":     regexp.MustCompile(`^shape$`),
		"weibull":   regexp.MustCompile(`^shape$`),
		"lognormal": regexp.MustCompile(`^sigma$`),
		"tzexp":     regexp.MustCompile(`^(a|ell)$`),
		"mixture":   regexp.MustCompile(`^(weight|mean|sigma)_\d+$`),
	}
	kernelColumns = map[string]*regexp.Regexp{
		"multiexp": regexp.MustCompile(`^(alpha|beta)_\d+$`),
		"power":    regexp.MustCompile(`^k$`),
		"gamma":    regexp.MustCompile(`^k$`),
	}
)

// fromFlatRow picks the model out of a row of hxsql fit.
func fromFlatRow(row duck.Record) duck.Record {
	gather := func(field string, columns map[string]*regexp.Regexp) duck.Member {
		name, _ := word(valueOf(row, field)) // reading the field reports a fault
		pattern := columns[name]
		params := slices.DeleteFunc(slices.Clone(row), func(m duck.Member) bool { return pattern == nil || !pattern.MatchString(m.Name) })
		return duck.Member{Name: field + "_params", Value: params}
	}
	plain := slices.DeleteFunc(slices.Clone(row), func(m duck.Member) bool {
		return !slices.Contains([]string{"status", "n", "mu", "alpha", "beta", "dist", "kernel"}, m.Name)
	})
	return append(plain, gather("dist", lawColumns), gather("kernel", kernelColumns))
}

var errStateless = errors.New("a row of hxsql fit lacks the excitation after the last event; " +
	"score it on the events first, with flex_fit(ts, row), and use that fit")

// A statelessProcess refuses to go on from a last event that it does not know.
type statelessProcess struct{ model.Process }

func (p statelessProcess) Simulate(plan model.Simulation) (*model.Simulator, error) {
	if plan.Resume {
		return nil, errStateless
	}
	return p.Process.Simulate(plan)
}
