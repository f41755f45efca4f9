package spelling

import "strings"

// readClock reads the whole of text as a time of day, with AM or PM and a zone if any.
func (t *Time) readClock(text string) error {
	hour, minute, second, fraction, rest, ok := splitClock(text)
	if !ok {
		return ErrNotTime
	}
	h, m, s := value(hour), value(minute), value(second)
	if rest != "" {
		var offset int64
		if h, rest, ok = onFullClock(h, skipSpaces(strings.TrimPrefix(rest, "\u202f"))); !ok {
			return ErrNotTime
		}
		if offset, ok = zoneOffset(rest); !ok {
			return ErrNotTime
		}
		t.Nanos, t.HasZone = -offset*nanosPerSecond, rest != ""
	}
	if h > 24 || m > 59 || s > 60 || h == 24 && m+s > 0 { // 60 is a leap second
		return ErrNotTime
	}
	t.Nanos += (3600*h+60*m+s)*nanosPerSecond + fractionNanos(fraction)
	t.HasClock = true
	return nil
}

// fractionNanos returns the nanoseconds that the decimals of a second spell.
func fractionNanos(digits string) int64 {
	digits = digits[:min(len(digits), 9)]
	return value(digits) * powersOfTen[9-len(digits)]
}

// splitClock takes apart 9:30, 09:30:00.123, 093000.123 or 093000123.
func splitClock(text string) (hour, minute, second, fraction, rest string, ok bool) {
	hour, rest = leadingDigits(text)
	switch n := len(hour); {
	case n == 6 || n == 9 || n == 12 || n == 15:
		hour, minute, second, fraction = hour[:2], hour[2:4], hour[4:6], hour[6:]
	case n == 0 || n > 2 || rest == "" || rest[0] != ':':
		return "", "", "", "", "", false
	default:
		minute, rest = leadingDigits(rest[1:])
		if rest == "" || rest[0] != ':' {
			return hour, minute, "", "", rest, len(minute) == 2
		}
		second, rest = leadingDigits(rest[1:])
	}
	ok = len(minute) == 2 && len(second) == 2
	if fraction == "" && rest != "" && (rest[0] == '.' || rest[0] == ',' || rest[0] == ':') {
		colon := rest[0] == ':'
		fraction, rest = leadingDigits(rest[1:])
		ok = ok && fraction != "" && (!colon || len(fraction) == 3) // after a colon, a count of milliseconds
	}
	return hour, minute, second, fraction, rest, ok
}

// onFullClock applies the AM or PM that text may begin with.
func onFullClock(hour int64, text string) (int64, string, bool) {
	switch half := text[:min(2, len(text))]; {
	case strings.EqualFold(half, "am"):
		return hour % 12, skipSpaces(text[2:]), hour <= 12
	case strings.EqualFold(half, "pm"):
		return hour%12 + 12, skipSpaces(text[2:]), hour <= 12
	}
	return hour, text, true
}

// zoneOffset reads nothing, Z, UTC, GMT or an offset such as -05:00 or
// GMT+0100, as seconds east of Greenwich. Other names, such as CST and IST,
// stand for more than one zone.
func zoneOffset(text string) (int64, bool) {
	if text == "Z" || text == "z" {
		return 0, true
	}
	text = strings.TrimPrefix(strings.TrimPrefix(strings.TrimSuffix(text, " UTC"), "UTC"), "GMT")
	if text == "" {
		return 0, true
	}
	hours, rest := leadingDigits(text[1:])
	minutes := "00"
	switch {
	case len(hours) == 4:
		hours, minutes = hours[:2], hours[2:]
	case strings.HasPrefix(rest, ":"):
		minutes, rest = leadingDigits(rest[1:])
	}
	if rest != "" || hours == "" || len(hours) > 2 || len(minutes) != 2 || value(hours) > 23 || value(minutes) > 59 {
		return 0, false
	}
	offset := 3600*value(hours) + 60*value(minutes)
	if text[0] == '-' {
		return -offset, true
	}
	return offset, text[0] == '+'
}
