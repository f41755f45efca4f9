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

// unknown is the error for a value that is not among the valid ones.
func unknown(what, value string, valid []string) error {
	return fmt.Errorf("unknown %s '%s': use one of %s", what, value, strings.Join(valid, ", "))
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

// within checks that a parameter lies from low to high.
func within(name string, value, low, high float64) error {
	switch {
	case value >= low && value <= high:
		return nil
	case low > 0 && value <= 0:
		return fmt.Errorf("%s must be positive, not %v", name, value)
	case low == 0 && value < 0:
		return fmt.Errorf("%s must be at least 0, not %v", name, value)
	}
	return fmt.Errorf("%s must lie between %g and %g, not %v", name, low, high, value)
}
