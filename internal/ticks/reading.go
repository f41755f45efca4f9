package ticks

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hxsql/hxsql/internal/spelling"
)

// A form is a way to write the time, or a part of it.
type form string

const (
	calendar  form = "calendar" // a date, with or without a time of day
	timeOfDay form = "clock"    // 09:30:00.123, or a span such as 0D09:30:00
	misdated  form = "misdated" // a time of day after a made-up date, as in 1900-01-01 09:30:00
	packed    form = "packed"   // 93000123
	epoch     form = "epoch"    // a number of units since 1970
	count     form = "count"    // a number of units since any other origin
	patterned form = "pattern"  // as a pattern spells it
)

// A reading says how a cell gives nanoseconds. Text and Parquet share it: in SQL it travels as JSON.
type reading struct {
	Form   form
	Column string // for messages

	Order   spelling.Order `json:",omitempty"` // of a calendar's dates
	Serials bool           `json:",omitempty"` // they may be a spreadsheet's day numbers
	Zone    string         `json:",omitempty"` // settles a name such as CST

	Unit string `json:",omitempty"` // of an epoch or a count
	// BySize says that the unit of an epoch came from the size of its numbers. Then
	// a change of unit between files is followed, and a number that is no date is an error.
	BySize bool  `json:",omitempty"`
	Below  int64 `json:",omitempty"` // nanoseconds that a count stays under, if it refines a coarser time

	Decimals int    `json:",omitempty"` // the digits after the seconds of a packed time
	Pattern  string `json:",omitempty"`
}

// A parser reads a cell as nanoseconds.
type parser = func(cell string) (int64, error)

// forms has each form's parser, and its description for the user.
var forms = map[form]struct {
	parser   func(reading, spelling.Mark) parser
	describe func(reading) string
}{
	calendar:  {reading.calendarParser, func(reading) string { return "dates and times" }},
	timeOfDay: {reading.clockParser, func(reading) string { return "times of day" }},
	misdated:  {reading.misdatedParser, func(reading) string { return "times of day, without their made-up date" }},
	packed: {reading.packedParser, func(r reading) string {
		return "times of day in digits, HHMMSS" + "fffffffff"[:r.Decimals] + " (--time-format %s reads them as a count)"
	}},
	epoch: {reading.epochParser, func(r reading) string { return fmt.Sprintf("%s since 1970 (unit %s)", r.unit().spelled, r.Unit) }},
	count: {reading.countParser, func(r reading) string {
		if r.Below > 0 || r.unit().nanos > second {
			return r.unit().spelled
		}
		return fmt.Sprintf("%s (unit %s; --unit sets another)", r.unit().spelled, r.Unit)
	}},
	patterned: {reading.patternParser, func(r reading) string { return r.Pattern }},
}

func (r reading) parser(mark spelling.Mark) parser { return forms[r.Form].parser(r, mark) }

var (
	errFarDate  = errors.New("is not between the years 1678 and 2261")
	errNotDate  = errors.New("is not a date")
	errNotClock = errors.New("is not a time of day, as those above it are")
	errNotEpoch = fmt.Errorf("is not a recent date, as the others are; if it is right, give %s", flag("unit"))
	errOverflow = errors.New("is out of range for its part of the time")
)

// parseTime also reads a date in digits that was saved as a number, and a spreadsheet's day numbers where the column may hold them.
func (r reading) parseTime(cell string) (spelling.Time, error) {
	t, err := spelling.ParseTime(cell, r.Order)
	if err == nil || !errors.Is(err, spelling.ErrNotTime) {
		return r.inZone(t, err)
	}
	if t, err = spelling.ParseTime(bareDigits(cell, spelling.NoMark), r.Order); err != nil && r.Serials {
		return spelling.ParseSerial(cell, spelling.NoMark)
	}
	return t, err
}

// bareDigits undoes what programs do to a whole number, as in 20240131.0 and 20,240,131. It leaves all else as it is.
func bareDigits(cell string, mark spelling.Mark) string {
	n, err := spelling.ParseNumber(cell, mark)
	if errors.Is(err, spelling.ErrMark) {
		n, err = spelling.ParseNumber(cell, spelling.Point)
	}
	if v, fits := n.Scaled(0); err == nil && fits && n.Whole() && cell[0] != '0' {
		return strconv.FormatInt(v, 10)
	}
	return cell
}

// inZone settles the name of a zone that several go by.
func (r reading) inZone(t spelling.Time, err error) (spelling.Time, error) {
	if t.Zone != "" && r.Zone != "" && errors.Is(err, spelling.ErrZone) {
		if zone, err := spelling.LoadZone(r.Zone); err == nil {
			return t.In(zone)
		}
	}
	return t, err
}

func (r reading) calendarParser(spelling.Mark) parser {
	return func(cell string) (int64, error) {
		if nanos, ok := spelling.ParseISO(cell); ok {
			return nanos, nil
		}
		t, err := r.parseTime(cell)
		nanos, fits := t.UnixNano()
		switch {
		case err != nil:
			return 0, err
		case !t.HasDate:
			return 0, errNotDate
		case !fits:
			return 0, errFarDate
		}
		return nanos, nil
	}
}

func (r reading) clockParser(spelling.Mark) parser {
	return func(cell string) (int64, error) {
		t, err := spelling.ParseTime(cell, spelling.NoOrder)
		if err != nil { // a column of sessions has PM beside 13:30
			t, err = spelling.ParseTime(strings.TrimSuffix(cell, " PM"), spelling.NoOrder)
		}
		if err != nil || t.HasDate {
			return 0, errNotClock
		}
		return t.Nanos, nil
	}
}

// madeUpDays are the dates that spreadsheets, pandas and others put before a bare time of day: 1899-12-30 to 1900-01-01, and 1970-01-01.
var madeUpDays = []int32{-25569, -25568, -25567, 0}

func (r reading) misdatedParser(spelling.Mark) parser {
	return func(cell string) (int64, error) {
		t, err := r.parseTime(cell)
		if err != nil || !slices.Contains(madeUpDays, t.Days) {
			return 0, errNotClock
		}
		return t.Nanos, nil
	}
}

func (r reading) packedParser(mark spelling.Mark) parser {
	return func(cell string) (int64, error) {
		n, err := spelling.ParseNumber(cell, mark)
		if nanos, ok := n.PackedClock(r.Decimals); ok && err == nil {
			return nanos, nil
		}
		return 0, errNotClock
	}
}

// epochParser moves the decimal mark, so that no digit passes through a float.
func (r reading) epochParser(mark spelling.Mark) parser {
	u := r.unit()
	return func(cell string) (int64, error) {
		n, err := spelling.ParseNumber(cell, mark)
		nanos, fits := n.Scaled(u.power)
		switch {
		case err != nil:
			return 0, err
		case r.BySize && (!fits || nanos < earliestEpoch*1e9 || nanos >= latestEpoch*1e9):
			return 0, errNotEpoch
		case !fits, nanos == math.MaxInt64, nanos == -math.MaxInt64: // DuckDB's infinities
			return 0, fmt.Errorf("%w if it counts %s; check %s", errFarDate, u.spelled, flag("unit"))
		}
		return nanos, nil
	}
}

func (r reading) countParser(mark spelling.Mark) parser {
	u := r.unit()
	return func(cell string) (int64, error) {
		n, err := spelling.ParseNumber(cell, mark)
		nanos, fits := n.Scaled(u.power)
		if u.nanos > second { // minutes, hours and a spreadsheet's fractions of a day are kept to the millisecond
			nanos = int64(time.Duration(n.Float() * float64(u.nanos)).Round(time.Millisecond))
		}
		if err == nil && (!fits || r.Below > 0 && (nanos < 0 || nanos > r.Below)) {
			return 0, errOverflow
		}
		return nanos, err
	}
}

func (r reading) patternParser(mark spelling.Mark) parser {
	pattern, patternErr := spelling.NewPattern(r.Pattern)
	return func(cell string) (int64, error) {
		t, err := r.inZone(pattern.Parse(cell))
		if errors.Is(err, spelling.ErrNotTime) {
			fields := strings.Split(cell, " ")
			for i, field := range fields {
				fields[i] = bareDigits(field, mark)
			}
			t, err = r.inZone(pattern.Parse(strings.Join(fields, " ")))
		}
		nanos, fits := t.UnixNano()
		switch {
		case patternErr != nil, errors.Is(err, spelling.ErrNotTime):
			return 0, fmt.Errorf("does not fit the pattern %s", r.Pattern)
		case !fits:
			return 0, errFarDate
		}
		return nanos, err
	}
}
