package spelling

import (
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode"
)

// A Pattern is a spelling that the user gives, in the codes of strptime.
type Pattern struct {
	steps []step
}

// A step is a code, or else a character that stands for itself.
type step struct {
	code    byte
	digits  int // the most that it takes; 0 if it takes letters, or any number of decimals
	literal rune
}

// codeDigits has each code, and how many digits it takes.
var codeDigits = map[byte]int{
	'Y': 4, 'y': 2, 'm': 2, 'd': 2, 'j': 3, 'H': 2, 'I': 2, 'M': 2, 'S': 2, 'f': 0,
	'b': 0, 'a': 0, 'p': 0, 'z': 0,
}

// synonyms spell the other codes of C and DuckDB in those above.
var synonyms = strings.NewReplacer(
	"%%", "%%", "%F", "%Y-%m-%d", "%T", "%H:%M:%S", "%B", "%b", "%A", "%a", "%Z", "%z", "%e", "%d", "%g", "%3f", "%n", "%9f", "%-", "%",
)

// NewPattern reads a pattern such as "%d.%m.%Y %H:%M:%S.%f".
func NewPattern(text string) (Pattern, error) {
	var p Pattern
	for rest := []rune(synonyms.Replace(text)); len(rest) > 0; rest = rest[1:] {
		switch {
		case rest[0] != '%':
			p.steps = append(p.steps, step{literal: rest[0]})
		case len(rest) > 1 && rest[1] == '%':
			p.steps, rest = append(p.steps, step{literal: '%'}), rest[1:]
		case len(rest) > 2 && rest[1] >= '1' && rest[1] <= '9' && rest[2] == 'f':
			p.steps, rest = append(p.steps, step{code: 'f', digits: int(rest[1] - '0')}), rest[2:]
		case len(rest) > 1 && rest[1] < unicode.MaxASCII && isCode(byte(rest[1])):
			p.steps, rest = append(p.steps, step{code: byte(rest[1]), digits: codeDigits[byte(rest[1])]}), rest[1:]
		default:
			return p, fmt.Errorf("%q is no code; the codes are %%Y %%y %%m %%b %%d %%j %%a %%H %%I %%p %%M %%S %%f %%3f %%z", string(rest[:min(2, len(rest))]))
		}
	}
	wholeDate := p.has("Yy") && (p.has("j") || p.has("mb") && p.has("d"))
	switch {
	case p.has("Yymbdj") && !wholeDate:
		return p, errors.New("a date needs its year, month and day")
	case !wholeDate && !p.has("HIMS"):
		return p, errors.New("it has neither a date, such as %Y-%m-%d, nor a time of day, such as %H:%M:%S")
	case p.has("I") != p.has("p"):
		return p, errors.New("%I and %p go together; %H is the hour from 0 to 23")
	}
	return p, nil
}

func isCode(c byte) bool {
	_, ok := codeDigits[c]
	return ok
}

// has reports whether the pattern has any of the codes.
func (p Pattern) has(codes string) bool {
	for _, s := range p.steps {
		if s.code != 0 && strings.IndexByte(codes, s.code) >= 0 {
			return true
		}
	}
	return false
}

// HasDate reports whether the times have dates.
func (p Pattern) HasDate() bool { return p.has("Yy") }

// HasClock reports whether the times have times of day.
func (p Pattern) HasClock() bool { return p.has("HIMS") }

// HasZone reports whether the times have zones.
func (p Pattern) HasZone() bool { return p.has("z") }

// parts are what the steps have read.
type parts struct {
	year, month, day, yearDay   int64
	hour, minute, second, nanos int64
	half, zone                  string
}

// Parse reads a time. Decimals that are zero may be left out, with their point.
func (p Pattern) Parse(text string) (Time, error) {
	v := parts{month: 1, day: 1}
	for i := 0; i < len(p.steps); i++ {
		s, ok := p.steps[i], true
		switch {
		case s.literal == ' ':
			text = skipSpaces(text)
		case s.code == 0:
			if text, ok = strings.CutPrefix(text, string(s.literal)); !ok && i+1 < len(p.steps) && p.steps[i+1].code == 'f' {
				i, ok = i+1, true
			}
		case s.numeric():
			run := p.numericRun(i)
			text, ok = v.readDigits(run, text)
			i += len(run) - 1
		default:
			text, ok = v.readWord(s.code, text)
		}
		if !ok {
			return Time{}, ErrNotTime
		}
	}
	if text != "" {
		return Time{}, ErrNotTime
	}
	return p.assemble(v)
}

func (s step) numeric() bool { return s.digits > 0 || s.code == 'f' }

// numericRun returns the steps from i on whose digits run together.
func (p Pattern) numericRun(i int) []step {
	end := i
	for end < len(p.steps) && p.steps[end].numeric() {
		end++
	}
	return p.steps[i:end]
}

// readDigits shares the leading digits out among a run of steps. Stored as
// a number they have lost their leading zeros, which it puts back.
func (v *parts) readDigits(run []step, text string) (rest string, ok bool) {
	digits, rest := leadingDigits(text)
	width, last := 0, run[len(run)-1]
	for _, s := range run {
		width += s.digits
	}
	lost := width - len(digits)
	switch {
	case digits == "":
		return "", false
	case last.digits == 0 && len(run) == 1:
		lost = 0
	case last.digits == 0: // decimals come in threes, and only the hour's zero can be known to be lost
		if lost = (lost%3 + 3) % 3; lost > 1 || len(digits) <= width {
			return "", false
		}
	case lost < 0, lost > 0 && run[0].code == 'Y', lost > 1 && len(run) > 1 && run[0].code != 'H':
		return "", false
	}
	digits = strings.Repeat("0", lost) + digits
	for _, s := range run {
		n := s.digits
		if n == 0 || n > len(digits) {
			n = len(digits)
		}
		v.set(s.code, digits[:n])
		digits = digits[n:]
	}
	return rest, true
}

func (v *parts) set(code byte, digits string) {
	switch code {
	case 'Y', 'y':
		v.year = fullYear(digits)
	case 'm':
		v.month = value(digits)
	case 'd':
		v.day = value(digits)
	case 'j':
		v.yearDay = value(digits)
	case 'H', 'I':
		v.hour = value(digits)
	case 'M':
		v.minute = value(digits)
	case 'S':
		v.second = value(digits)
	case 'f':
		v.nanos = fractionNanos(digits)
	}
}

func (v *parts) readWord(code byte, text string) (rest string, ok bool) {
	rest = strings.TrimLeftFunc(text, unicode.IsLetter)
	word := text[:len(text)-len(rest)]
	switch code {
	case 'b':
		v.month, _ = leadingMonth(word)
	case 'p':
		v.half = word
	case 'z':
		v.zone, _, _ = strings.Cut(text, " ")
		return text[len(v.zone):], v.zone != ""
	}
	return rest, word != ""
}

func (p Pattern) assemble(v parts) (t Time, err error) {
	if p.HasDate() && t.setDate(v.year, v.month, v.day) != nil {
		return t, ErrNotTime
	}
	if p.has("j") {
		if v.yearDay < 1 || v.yearDay > int64(time.Date(int(v.year), 12, 31, 0, 0, 0, 0, time.UTC).YearDay()) {
			return t, ErrNotTime
		}
		t.Days += int32(v.yearDay - 1)
	}
	hour, rest, ok := onFullClock(v.hour, v.half)
	if !ok || rest != "" || t.setClock(hour, v.minute, v.second, v.nanos) != nil {
		return t, ErrNotTime
	}
	if v.zone != "" {
		err = t.readZone(v.zone)
	}
	return t, err
}
