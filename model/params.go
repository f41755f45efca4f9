// Parameters and parts by their names.

package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/model/internal/verify"
)

// A Param is a named number: a parameter, or its standard error.
type Param struct {
	Name  string
	Value float64
}

// pick returns the named parameters of a law or kernel, which must be all that are given.
func pick(owner string, given map[string]float64, names ...string) ([]float64, error) {
	takes := "no parameters"
	if len(names) > 0 {
		takes = strings.Join(names, ", ")
	}
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("%s has no parameter '%s': it takes %s", owner, name, takes)
		}
	}
	values := make([]float64, len(names))
	for i, name := range names {
		value, ok := given[name]
		if !ok {
			return nil, fmt.Errorf("%s lacks the parameter '%s': it takes %s", owner, name, takes)
		}
		values[i] = value
	}
	return values, nil
}

// namesOf returns the names of a list of laws, kernels or estimators.
func namesOf[P any](parts []P, name func(P) string) []string {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = name(part)
	}
	return names
}

// find returns the part that an option's value names.
func find[P any](option, value string, parts []*P, name func(*P) string) (*P, error) {
	if i := slices.IndexFunc(parts, func(part *P) bool { return name(part) == value }); i >= 0 {
		return parts[i], nil
	}
	return nil, verify.Unknown(option, value, namesOf(parts, name))
}
