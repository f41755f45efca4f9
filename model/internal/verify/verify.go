// Package verify checks the numbers and names that a user gives, and words the
// errors for them.
package verify

import (
	"fmt"
	"strings"
)

// Rates and gaps are held within these, so that products of them stay finite.
const (
	Tiny = 1e-100
	Huge = 1e100
)

// Finite is false for NaN and the infinities, whose differences are NaN.
func Finite[T ~int64 | ~float64](x T) bool { return x-x == 0 }

// Within checks that a parameter lies from low to high.
func Within(name string, value, low, high float64) error {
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

// Unknown is the error for a value that is not among the valid ones.
func Unknown(what, value string, valid []string) error {
	const most = 60 // many types have tens of thousands of parameters
	if len(valid) > most {
		valid = append(valid[:most:most], "and so on")
	}
	return fmt.Errorf("unknown %s '%s': use one of %s", what, value, strings.Join(valid, ", "))
}
