package spelling

import (
	"errors"
	"math"
	"strings"
)

// Errors of ParseTime.
var (
	ErrNotTime = errors.New("is not a time")
	ErrOrder   = errors.New("can be read as more than one date")
	ErrZone    = errors.New("ends in a name that stands for more than one time zone")
)

const (
	nanosPerSecond = 1_000_000_000
	secondsPerDay  = 86400
)

// A Time is a date, a time of day, or both.
type Time struct {
	Days  int32 // from 1970-01-01 to the date as written
	Nanos int64 // from that midnight; a zone's offset is taken off, so it can be negative

	HasDate, HasClock, HasZone bool
	// Zone is the name behind an ErrZone. Nanos is then as written: see [Time.In].
	Zone string

	// Loose marks a date of the kind that is written in several orders.
	// Shows is then the order that it proves by itself, as 31/01/2024 does.
	Loose bool
	Shows Order
}

// UnixNano returns the nanoseconds since 1970 and whether they fit, which they
// do from 1678 to 2261.
func (t Time) UnixNano() (int64, bool) {
	const reach = math.MaxInt64/(secondsPerDay*nanosPerSecond) - 3
	return int64(t.Days)*secondsPerDay*nanosPerSecond + t.Nanos, -reach <= t.Days && t.Days <= reach
}

// ParseTime reads a date, a time of day, a span of days and hours, or a date and then a time of day.
// The order is that of a date such as 03/04/2024. Digits past the nanosecond are cut.
func ParseTime(text string, order Order) (Time, error) {
	var t Time
	digits, rest := leadingDigits(text)
	if len(digits) <= 2 && strings.HasPrefix(rest, ":") {
		err := t.readClock(text)
		return t, err
	}
	if days, clock, ok := cutDays(digits, rest); ok {
		err := t.readClock(clock)
		t.Nanos += days * secondsPerDay * nanosPerSecond
		return t, err
	}
	if len(text) == len("202401310930") && rest == "" {
		text += "00"
	}
	rest, dateErr := t.readDate(text, order)
	if rest == "" || dateErr == ErrNotTime { //nolint:errorlint // never wrapped, and on the hot path
		return t, dateErr
	}
	if err := t.readClock(skipJoint(rest)); err != nil && (dateErr == nil || t.Zone == "") {
		return t, err
	}
	return t, dateErr
}

// skipJoint skips what stands between a date and its time: ISO's T, kdb's D,
// FIX's hyphen, spaces.
func skipJoint(text string) string {
	switch text[0] {
	case 'T', 't', 'D', '-', '_', ':', ',':
		text = text[1:]
	}
	return skipSpaces(text)
}

func skipSpaces(text string) string {
	for text != "" && text[0] == ' ' {
		text = text[1:]
	}
	return text
}
