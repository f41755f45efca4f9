package report

import (
	"math"
	"strconv"
	"strings"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

const absent = "–"

// number writes so many significant digits, and an exponent only for the very small or large.
func number(digits int, v *float64) string {
	switch {
	case v == nil:
		return absent
	case *v == 0:
		return "0"
	}
	magnitude := int(math.Floor(math.Log10(math.Abs(*v))))
	if magnitude < -5 || magnitude > 8 {
		return strconv.FormatFloat(*v, 'e', digits-1, 64)
	}
	return fixed(max(0, digits-1-magnitude), v)
}

// fixed writes so many decimals, with the thousands grouped.
func fixed(decimals int, v *float64) string {
	if v == nil {
		return absent
	}
	return strings.Replace(message.NewPrinter(language.English).Sprintf("%.*f", decimals, *v), "-", "−", 1)
}

func count(n int) string { return fixed(0, new(float64(n))) }
