package spelling

import (
	"cmp"
	"strings"
	"time"
	"unicode"
)

// An Order says what comes first in a date such as 03/04/2024 or 03/04/24.
type Order string

// The orders. Under NoOrder a date must speak for itself, but one written with
// points has the day first, as it does wherever dates are so written.
const (
	NoOrder    Order = ""
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

// readDate reads the date that text begins with, and returns what follows it.
func (t *Time) readDate(text string, order Order) (string, error) {
	first, rest := leadingDigits(text)
	if len(first) >= 8 { // 20240131, perhaps with a time of day run on
		return text[8:], t.setDate(value(first[:4]), value(first[4:6]), value(first[6:8]))
	}
	if first == "" {
		return t.readMonthFirst(text)
	}
	if rest, ok := strings.CutPrefix(rest, "年"); ok && len(first) == 4 {
		month, rest := leadingDigits(rest)
		day, rest := leadingDigits(strings.TrimPrefix(rest, "月"))
		if rest, ok = strings.CutPrefix(rest, "日"); !ok || len(month) > 2 || len(day) > 2 {
			return "", ErrNotTime
		}
		return rest, t.setDate(value(first), value(month), value(day))
	}
	if len(rest) > len("JAN") && unicode.IsLetter(rune(rest[0])) && len(first) <= 2 { // SAS's 31JAN2024
		return t.readNamedMonth(first, rest)
	}
	if len(rest) < 2 || !strings.ContainsAny(rest[:1], "-/. ") {
		return "", ErrNotTime
	}
	separator := rest[0]
	second, rest := leadingDigits(rest[1:])
	if second == "" {
		return t.readNamedMonth(first, skipSpaces(rest))
	}
	if rest == "" || rest[0] != separator || separator == ' ' || len(second) > 2 {
		return "", ErrNotTime
	}
	third, rest := leadingDigits(rest[1:])
	switch {
	case len(first) == 4 && len(third) <= 2:
		return rest, t.setDate(value(first), value(second), value(third))
	case len(first) > 2:
		return "", ErrNotTime
	}
	return rest, t.setLoose(first, second, third, order, separator == '.')
}

// setLoose sets a date whose first two parts have at most two digits.
func (t *Time) setLoose(first, second, third string, order Order, points bool) error {
	a, b, year := value(first), value(second), fullYear(third)
	mayLeadWithYear := len(first) == 2 && len(third) == 2
	t.Loose = true
	switch {
	case b > 12:
		t.Shows = MonthFirst
	case a > 12 && !mayLeadWithYear:
		t.Shows = DayFirst
	}
	switch cmp.Or(order, t.Shows) {
	case DayFirst:
		return t.setDate(year, b, a)
	case MonthFirst:
		return t.setDate(year, a, b)
	case YearFirst:
		if !mayLeadWithYear {
			return ErrNotTime
		}
		return t.setDate(fullYear(first), b, value(third))
	default:
		if err := t.setDate(year, b, a); err != nil || points || a == b && !mayLeadWithYear {
			return err
		}
		return ErrOrder
	}
}

// readNamedMonth reads the rest of 31 Jan 2024, 31-Jan-24 or 2024-Jan-31.
func (t *Time) readNamedMonth(first, text string) (string, error) {
	month, rest := leadingMonth(text)
	last, rest := leadingDigits(rest)
	if len(first) == 4 {
		first, last = last, first
	}
	if len(first) > 2 {
		return "", ErrNotTime
	}
	return rest, t.setDate(fullYear(last), month, value(first))
}

// readMonthFirst reads Jan 31, 2024, or any date after the name of its weekday.
func (t *Time) readMonthFirst(text string) (string, error) {
	word, rest := leadingWord(text)
	for day := range time.Saturday + 1 {
		if abbreviates(word, day.String()) {
			if digits, after := leadingDigits(rest); digits != "" {
				return t.readNamedMonth(digits, strings.TrimLeft(after, " -"))
			}
			text = rest
		}
	}
	month, rest := leadingMonth(text)
	day, rest := leadingDigits(rest)
	year, rest := leadingDigits(strings.TrimLeft(rest, ", -/"))
	if len(day) > 2 || len(year) != 4 {
		return "", ErrNotTime
	}
	return rest, t.setDate(value(year), month, value(day))
}

// leadingWord splits off the leading letters, and drops the punctuation after them.
func leadingWord(text string) (word, rest string) {
	rest = strings.TrimLeftFunc(text, unicode.IsLetter)
	return text[:len(text)-len(rest)], strings.TrimLeft(rest, " ,.-/")
}

// leadingMonth reads a month's English name. The month is 0 if there is none.
func leadingMonth(text string) (int64, string) {
	word, rest := leadingWord(text)
	for month := time.January; month <= time.December; month++ {
		if abbreviates(word, month.String()) {
			return int64(month), rest
		}
	}
	return 0, rest
}

func abbreviates(word, name string) bool {
	return len(word) >= 3 && len(word) <= len(name) && strings.EqualFold(word, name[:len(word)])
}

// fullYear reads a year of four digits, or of two as POSIX does. Any other is 0.
func fullYear(digits string) int64 {
	switch {
	case len(digits) == 4:
		return value(digits)
	case len(digits) != 2:
		return 0
	case digits >= "69":
		return 1900 + value(digits)
	}
	return 2000 + value(digits)
}

func (t *Time) setDate(year, month, day int64) error {
	days, ok := daysSince1970(year, month, day)
	if !ok {
		return ErrNotTime
	}
	t.Days, t.HasDate = int32(days), true
	return nil
}

var daysBefore = [...]int64{0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365}

// daysSince1970 is not ok for a date that the Gregorian calendar lacks, or one before the year 1000.
func daysSince1970(year, month, day int64) (days int64, ok bool) {
	if year < 1000 || month < 1 || month > 12 || day < 1 {
		return 0, false
	}
	start, end := daysBefore[month-1], daysBefore[month]
	if year%4 == 0 && (year%100 != 0 || year%400 == 0) {
		start, end = start+min(1, (month-1)/2), end+min(1, month/2) // 29 February
	}
	const daysBefore1970 = 719162
	past := year - 1
	return 365*past + past/4 - past/100 + past/400 + start + day - 1 - daysBefore1970, start+day <= end
}
