package model

import (
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Param is a named number: a parameter, or its standard error.
type Param struct {
	Name  string
	Value float64
}

func numbered(name string, index int) string { return fmt.Sprintf("%s_%d", name, index+1) }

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
