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
		if h, rest, ok = onFullClock(h, skipSpaces(strings.TrimPrefix(rest, "\u202f"))); !ok {
			return ErrNotTime
		}
	}
	if err := t.setClock(h, m, s, fractionNanos(fraction)); err != nil || rest == "" {
		return err
	}
	return t.readZone(rest)
}

func (t *Time) setClock(h, m, s, nanos int64) error {
	if h > 24 || m > 59 || s > 60 || h == 24 && m+s > 0 { // 60 is a leap second
		return ErrNotTime
	}
	t.Nanos, t.HasClock = (3600*h+60*m+s)*nanosPerSecond+nanos, true
	return nil
}

// dayMarks stand between the days and the hours of a span, as kdb+, pandas and Python write it.
var dayMarks = []string{"D", " days ", " day, ", " days, ", " day "}

// cutDays splits a span such as 0D09:30:00 into its days and the rest.
func cutDays(digits, text string) (days int64, rest string, ok bool) {
	if digits == "" || len(digits) > 4 || text == "" || text[0] != 'D' && text[0] != ' ' {
		return 0, "", false
	}
	for _, mark := range dayMarks {
		if rest, ok := strings.CutPrefix(text, mark); ok && rest != "" && isDigit(rest[0]) {
			return value(digits), rest, true
		}
	}
	return 0, "", false
}

// PackedClock reads a number whose digits spell a time of day, as nanoseconds after
// midnight. So many digits follow the seconds: 3 in 93000123, and 0 in 93000.123.
func (n Number) PackedClock(decimals int) (nanos int64, ok bool) {
	v, fits := n.Scaled(9 - decimals)
	digits := v / nanosPerSecond
	var t Time
	err := t.setClock(digits/1e4, digits/100%100, digits%100, v%nanosPerSecond)
	return t.Nanos, fits && v >= 0 && err == nil
}

// fractionNanos returns the nanoseconds that the decimals of a second spell.
func fractionNanos(digits string) int64 {
	digits = digits[:min(len(digits), 9)]
	return value(digits) * powersOfTen[9-len(digits)]
}

// splitClock takes apart 9:30, 09:30:00.123, 093000.123, 093000123 or 093000 1234567.
func splitClock(text string) (hour, minute, second, fraction, rest string, ok bool) {
	hour, rest = leadingDigits(text)
	switch n := len(hour); {
	case n == 6 && len(rest) == len(" 1234567") && rest[0] == ' ' && isDigit(rest[1]): // NinjaTrader's tenths of a microsecond
		fraction, rest = leadingDigits(rest[1:])
		return hour[:2], hour[2:4], hour[4:], fraction, rest, rest == ""
	case n == 6 || n == 9 || n == 12 || n == 15:
		hour, minute, second, fraction = hour[:2], hour[2:4], hour[4:6], hour[6:]
	case n == 0 || n > 2 || rest == "" || rest[0] != ':':
		return "", "", "", "", "", false
	default:
		minute, rest = paddedDigits(rest[1:])
		if rest == "" || rest[0] != ':' {
			return hour, minute, "", "", rest, len(minute) == 2
		}
		second, rest = paddedDigits(rest[1:])
	}
	ok = len(minute) == 2 && len(second) == 2
	if fraction == "" && rest != "" && (rest[0] == '.' || rest[0] == ',' || rest[0] == ':') {
		colon := rest[0] == ':'
		fraction, rest = leadingDigits(rest[1:])
		ok = ok && fraction != "" && (!colon || len(fraction) == 3) // after a colon, a count of milliseconds
	}
	return hour, minute, second, fraction, rest, ok
}

// paddedDigits is leadingDigits, but takes a space for a leading zero, as Fortran writes 1:25: 5.
func paddedDigits(text string) (digits, rest string) {
	if len(text) > 1 && text[0] == ' ' {
		digits, rest = leadingDigits(text[1:])
		return "0" + digits, rest
	}
	return leadingDigits(text)
}

// onFullClock applies the AM or PM that text may begin with.
func onFullClock(hour int64, text string) (int64, string, bool) {
	switch half := text[:min(2, len(text))]; {
	case strings.HasPrefix(text, "America/"):
	case strings.EqualFold(half, "am"):
		return hour % 12, skipSpaces(text[2:]), hour <= 12
	case strings.EqualFold(half, "pm"):
		return hour%12 + 12, skipSpaces(text[2:]), hour <= 12
	}
	return hour, text, true
}
