// Package spelling reads times and numbers as vendors, spreadsheets and people
// write them. It keeps the nanoseconds of a time, and never guesses between
// two readings: where there are two, its error says so.
package spelling

import "strings"

// Missing reports whether text is one of the ways to write "no value".
func Missing(text string) bool {
	if len(text) > len("null") {
		return false
	}
	switch strings.ToLower(text) {
	case "", "-", "na", "n/a", "#n/a", "nan", "nat", "null", "none", `\n`:
		return true
	}
	return false
}

func isDigit(c byte) bool { return c-'0' <= 9 }

// leadingDigits splits text after its leading digits.
func leadingDigits(text string) (digits, rest string) {
	i := 0
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return text[:i], text[i:]
}

// value returns the number that at most 18 digits spell.
func value(digits string) int64 {
	var v int64
	for i := range len(digits) {
		v = 10*v + int64(digits[i]-'0')
	}
	return v
}

var powersOfTen = [...]int64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18}
