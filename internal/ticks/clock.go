package ticks

import (
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/internal/spelling"
)

// A form is a way to give the time.
type form int

const (
	calendar  form = iota // a date, with or without a time of day
	timeOfDay             // with the date in another column, or none
	epoch                 // a number of units since 1970
	elapsed               // a number of units since any other origin
)

// A clock says where the time is and how to read it.
type clock struct {
	form form
	time *profile
	date *profile // of a timeOfDay, if there is one
	unit unit     // of an epoch or an elapsed time
	// bySize says that the unit of an epoch came from the size of its numbers. Then
	// a change of unit between files is followed, and a number that is no date is an error.
	bySize bool
}

// dated reports whether ts is a TIMESTAMP_NS. If not, it is a DOUBLE of seconds.
func (c clock) dated() bool { return c.form == calendar || c.form == epoch || c.date != nil }

// findClock finds the time column and its form.
func (ps profiles) findClock(o Options, headerless bool) (clock, error) {
	p, err := ps.findTime(o.Time, headerless)
	if err != nil {
		return clock{}, err
	}
	numeric := p.mostly(len(p.numbers))
	switch {
	case numeric && o.Unit == "" && spelling.AreSerials(p.numbers):
		p.serials = true
	case numeric && (o.Unit != "" || p.holdsEpochs() || !p.holdsStamps() && !p.holdsDates()):
		return p.numericClock(o.Unit)
	case p.holdsTimes(p.clocks):
		return clock{form: timeOfDay, time: p, date: ps.findDate()}, nil
	}
	return clock{form: calendar, time: p}, nil
}

// numericClock takes the unit from the user, the numbers' size or the column's
// name. Failing those, numbers that are small or have fractions count seconds.
func (p *profile) numericClock(given string) (clock, error) {
	const (
		firstDate     = 1e8 // seconds; no data set runs three years from its own origin
		largestSecond = 1e6 // a larger whole number is as likely milliseconds since midnight
	)
	typical := math.Abs(slices.Sorted(slices.Values(p.numbers))[len(p.numbers)/2])
	u, known := unitNamed(given)
	if inEpoch, ok := epochUnit(typical); !known && ok && p.holdsEpochs() {
		return clock{form: epoch, time: p, unit: inEpoch, bySize: true}, nil
	}
	if !known {
		u, known = p.unitInName()
	}
	if !known {
		fractions := slices.ContainsFunc(p.numbers, func(v float64) bool { return v != math.Trunc(v) })
		if typical >= largestSecond && (!fractions || typical >= latestEpoch) {
			return clock{}, fmt.Errorf("column %s holds numbers such as %s, whose unit is not plain: give s, ms, us or ns with %s", p.name, p.first, flag("unit"))
		}
		u = units[0]
	}
	if typical >= firstDate*u.perSecond {
		return clock{form: epoch, time: p, unit: u}, nil
	}
	return clock{form: elapsed, time: p, unit: u}, nil
}

// String tells the user what was chosen.
func (c clock) String() string {
	var reading string
	switch {
	case c.form == epoch:
		reading = fmt.Sprintf("%s since 1970 (unit %s)", c.unit.spelled, c.unit.name)
	case c.form == elapsed:
		reading = fmt.Sprintf("%s (unit %s; --unit sets another)", c.unit.spelled, c.unit.name)
	case c.date != nil:
		reading = "times of day, dated by column " + c.date.name
	case c.form == timeOfDay:
		reading = "times of day"
	case c.time.serials && c.time.mostly(len(c.time.numbers)):
		reading = "dates written as numbers"
	default:
		reading = "dates and times"
	}
	if c.time.zoned {
		reading += ", in UTC"
	}
	return fmt.Sprintf("the time is column %s, read as %s", c.time.name, reading)
}
