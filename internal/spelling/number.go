package spelling

import (
	"cmp"
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// A Mark is the character between a number's units and its tenths.
type Mark byte

// The decimal marks. Under NoMark a point is decimal and a comma is in doubt.
const (
	NoMark Mark = 0
	Point  Mark = '.'
	Comma  Mark = ','
)

// Errors of ParseNumber.
var (
	ErrNotNumber = errors.New("is not a number")
	ErrMark      = errors.New("has a comma that may be decimal or may group thousands")
)

// A Number is a decimal number, with all of its digits.
type Number struct {
	negative        bool
	whole, fraction string
	exponent        int
}

// ParseNumber reads a number. It may have an exponent, a currency sign, and
// thousands grouped by spaces, apostrophes or the mark that is not decimal.
func ParseNumber(text string, mark Mark) (Number, error) {
	decimal, group := byte('.'), ","
	if mark == Comma {
		decimal, group = ',', "."
	}
	if n, ok := parseBare(text, decimal); ok {
		return n, nil
	}
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return Number{}, ErrNotNumber
	}
	if mark == NoMark {
		return parseInDoubt(text)
	}
	if n, ok := parseBare(ungroup(undress(text), group), decimal); ok {
		return n, nil
	}
	return Number{}, ErrNotNumber
}

// parseInDoubt reads a number under the mark that it shows, or else under a point.
func parseInDoubt(text string) (Number, error) {
	mark := MarkOf(text)
	n, err := ParseNumber(text, cmp.Or(mark, Point))
	if err == nil && mark == NoMark && strings.Contains(text, ",") {
		return Number{}, ErrMark
	}
	return n, err
}

// MarkOf returns the only mark under which text is a number, or else NoMark.
func MarkOf(text string) Mark {
	if !strings.ContainsAny(text, ".,") {
		return NoMark
	}
	_, pointErr := ParseNumber(text, Point)
	_, commaErr := ParseNumber(text, Comma)
	switch {
	case pointErr == nil && commaErr != nil:
		return Point
	case pointErr != nil && commaErr == nil:
		return Comma
	}
	return NoMark
}

// parseBare reads a sign, digits, a fraction and an exponent.
func parseBare(text string, decimal byte) (n Number, ok bool) {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		n.negative, text = text[0] == '-', text[1:]
	}
	n.whole, text = leadingDigits(text)
	if text != "" && text[0] == decimal {
		n.fraction, text = leadingDigits(text[1:])
	}
	if len(text) > 1 && (text[0] == 'e' || text[0] == 'E') {
		exponent, err := strconv.Atoi(text[1:])
		if err != nil || exponent < -400 || exponent > 400 {
			return n, false
		}
		n.exponent, text = exponent, ""
	}
	return n, text == "" && (n.whole != "" || n.fraction != "")
}

// undress turns typographic digits, signs and spaces into plain ones and
// removes currency signs.
func undress(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r == '$' || r > unicode.MaxASCII }) {
		return strings.TrimSpace(text)
	}
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case unicode.Is(unicode.Sc, r):
			return -1
		case r == '−':
			return '-'
		case r == '’':
			return '\''
		}
		return r
	}, norm.NFKC.String(text)))
}

// ungroup removes the separators of thousands where they stand every three digits.
func ungroup(text, group string) string {
	unsigned := strings.TrimLeft(text, "+-")
	digits, rest := leadingDigits(unsigned)
	if digits == "" || len(digits) > 3 || digits[0] == '0' || rest == "" || !strings.Contains(group+" '", rest[:1]) {
		return text
	}
	plain := []byte(text[:len(text)-len(rest)])
	for separator := rest[0]; rest != "" && rest[0] == separator; {
		if digits, rest = leadingDigits(rest[1:]); len(digits) != 3 {
			return text
		}
		plain = append(plain, digits...)
	}
	return string(plain) + rest
}

// Float returns the nearest float64, which is infinite if the number is too large.
func (n Number) Float() float64 {
	var v float64
	if len(n.whole)+len(n.fraction) <= 15 && n.exponent == 0 {
		// Both operands are exact, so the quotient is correctly rounded.
		scale := powersOfTen[len(n.fraction)]
		v = float64(value(n.whole)*scale+value(n.fraction)) / float64(scale)
	} else {
		v, _ = strconv.ParseFloat(n.whole+"."+n.fraction+"e"+strconv.Itoa(n.exponent), 64)
	}
	if n.negative {
		return -v
	}
	return v
}

// Whole reports whether the number has no fraction but zeros.
func (n Number) Whole() bool {
	if n.exponent == 0 {
		return strings.TrimRight(n.fraction, "0") == ""
	}
	return len(strings.TrimRight(n.whole+n.fraction, "0")) <= max(0, len(n.whole)+n.exponent)
}

// Scaled returns the number times 10^power, cut to an integer, and whether that fits.
func (n Number) Scaled(power int) (int64, bool) {
	var v uint64
	left := len(n.whole) + n.exponent + power // digits still to take
	for _, digits := range [...]string{n.whole, n.fraction} {
		for i := 0; i < len(digits) && left > 0; i, left = i+1, left-1 {
			if v > math.MaxInt64/10 {
				return 0, false
			}
			v = 10*v + uint64(digits[i]-'0')
		}
	}
	for ; left > 0; left-- {
		if v > math.MaxInt64/10 {
			return 0, false
		}
		v *= 10
	}
	if v > math.MaxInt64 {
		return 0, false
	}
	if n.negative {
		return -int64(v), true
	}
	return int64(v), true
}
