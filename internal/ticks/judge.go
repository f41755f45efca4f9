package ticks

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// countFormat is the time format that says that digits are a count, and spell nothing.
const countFormat = "%s"

// A judge finds the clock of a set of files, text or Parquet, from their columns' names and values.
type judge struct {
	profiles
	options    Options
	headerless bool
	// all yields every cell of a column, for when the sample leaves a doubt.
	all func(*profile) iter.Seq2[string, error]

	notes []string
}

// findClock finds the piece that is most like a time, and then the others that belong to it.
func (j *judge) findClock() (clock, error) {
	named, err := j.namedTimes()
	if err != nil {
		return nil, err
	}
	if j.headerless {
		j.nameCalendarColumns()
	}
	var c clock
	switch pattern := j.options.TimeFormat; {
	case pattern != "" && pattern != countFormat:
		c, err = j.patternClock(named)
	case len(named) > 1:
		c, err = j.givenClock(named)
	case len(named) == 1:
		c, err = j.complete(named[0])
	default:
		c, err = j.likeliestClock()
	}
	if err != nil {
		return nil, err
	}
	for i := range c {
		if err := cmp.Or(j.settleOrder(&c[i]), j.checkUnderstood(c[i])); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (j *judge) likeliestClock() (clock, error) {
	p, err := j.findTime()
	date, dated := j.calendarColumns()
	switch {
	case dated && (err != nil || j.timeScore(p) <= scoreDate):
		return j.withTimeOfDay(date)
	case err != nil:
		return nil, err
	case p.spellsDates() && j.timeScore(p) == scoreDate:
		return j.withTimeOfDay(j.calendarPiece(p))
	}
	c, err := j.complete(p)
	if err != nil {
		return nil, err
	}
	return j.finestTwin(c), nil
}

// complete reads a column, with its date and its finer parts if others have them.
func (j *judge) complete(p *profile) (clock, error) {
	lead, err := j.read(p, j.options.Unit)
	if err != nil {
		return nil, err
	}
	c, err := j.withDate(lead)
	return j.withFinerParts(c), err
}

// read finds the form of a column.
func (j *judge) read(p *profile, givenUnit string) (piece, error) {
	switch numeric := p.numeric(); {
	case j.isHour(p) && givenUnit == "":
		return newPiece(reading{Form: count, Unit: "h", Below: day}, p), nil
	case numeric && givenUnit == "" && spelling.AreSerials(p.numbers):
		p.serials = true
	case numeric && (givenUnit != "" || j.options.TimeFormat == countFormat || p.holdsEpochs() || !p.holdsStamps() && !p.spellsDates()):
		r, err := j.readNumbers(p, givenUnit)
		return newPiece(r, p), err
	case p.holdsTimes(p.clocks):
		return j.clockPiece(p), nil
	}
	return j.calendarPiece(p), nil
}

// clockPiece reads times of day with the cells after them that say AM or PM, or that give a zone where there is no header.
func (j *judge) clockPiece(p *profile) piece {
	lead := newPiece(reading{Form: timeOfDay}, p)
	for _, next := range j.profiles[1+slices.Index(j.profiles, p):] {
		half := List{"AM", "PM"}.has(next.first)
		longer := newPiece(lead.reading, append(slices.Clone(lead.columns), next)...)
		longer.offset = !half
		if !half && (!j.headerless || len(next.first) < len("UTC") || strings.Contains(next.first, ".") || next.numeric() && len(next.first) != len("+0100")) ||
			len(clock{longer}.sample().known()) < p.clocks {
			break
		}
		lead = longer
	}
	return lead
}

func (j *judge) calendarPiece(p *profile) piece {
	return newPiece(reading{Form: calendar, Order: j.options.DateOrder, Serials: p.serials, Zone: j.options.Zone}, p)
}

// readNumbers takes the unit from the user, the numbers' size or the column's name.
// Failing those, numbers that spell no time of day and are small or have fractions count seconds.
func (j *judge) readNumbers(p *profile, given string) (reading, error) {
	const (
		firstDate     = 1e8 // seconds; no data set runs three years from its own origin
		largestSecond = 1e6 // a larger whole number is as likely milliseconds since midnight
	)
	typical := math.Abs(p.median())
	u, known := unitNamed(given)
	if inEpoch, ok := epochUnit(typical); !known && ok && p.holdsEpochs() {
		return reading{Form: epoch, Unit: inEpoch.name, BySize: true}, nil
	}
	if !known {
		u, known = p.unitInName()
	}
	if j.options.TimeFormat != countFormat && !p.holdsEpochs() {
		if decimals, ok, err := j.findPacking(p, u); ok || err != nil {
			return reading{Form: packed, Decimals: decimals}, err
		}
	}
	if !known {
		if p.holdsDayFractions() && j.hasDates() {
			return reading{Form: count, Unit: "d"}, nil
		}
		if typical >= largestSecond && (p.whole() || typical >= latestEpoch) {
			return reading{}, fmt.Errorf("column %s holds numbers such as %s, whose unit is not plain: give s, ms, us or ns with %s", p.name, p.first, flag("unit"))
		}
		u = units[0]
	}
	if typical >= firstDate*u.perSecond() {
		return reading{Form: epoch, Unit: u.name}, nil
	}
	return reading{Form: count, Unit: u.name}, nil
}

// settleOrder reads on until a date shows whether the day or the month is first.
func (j *judge) settleOrder(p *piece) error {
	column := p.columns[0]
	if p.Form != calendar || !column.loose || p.Order != spelling.NoOrder {
		return nil
	}
	if err := j.readOnForOrder(column); err != nil {
		return err
	}
	if column.order == spelling.NoOrder && column.doubtful != "" {
		return cellError(column.name, column.doubtful, spelling.ErrOrder)
	}
	p.Order = cmp.Or(column.order, spelling.DayFirst)
	j.options.DateOrder = p.Order
	j.notes = append(j.notes, fmt.Sprintf("dates such as %s are read in the order %s", column.first, p.Order))
	return nil
}

func (j *judge) readOnForOrder(column *profile) error {
	if column.order != spelling.NoOrder {
		return nil
	}
	for cell, err := range j.all(column) {
		if err != nil {
			return err
		}
		t, err := spelling.ParseTime(cell, spelling.NoOrder)
		if column.noteOrder(cell, t, err); column.order != spelling.NoOrder {
			break
		}
	}
	return nil
}

// checkUnderstood fails if most of the first cells cannot be read. To pass over those would leave nothing.
func (j *judge) checkUnderstood(p piece) error {
	if p.BySize || p.Form == count && p.columns[0].numeric() {
		return nil
	}
	parse := p.parser(p.columns[0].mark)
	var first error
	good, bad := 0, 0
	for row := range p.columns[0].values {
		if cell := p.cell(row); cell != "" {
			if _, err := parse(cell); err == nil {
				good++
			} else if bad++; first == nil {
				first = cellError(p.Column, cell, err)
			}
		}
	}
	switch {
	case bad <= good, good > 0 && j.options.IgnoreErrors:
		return nil
	case errors.Is(first, errInDoubt):
		return first
	}
	return fmt.Errorf("%w; name the time's columns with %s, or give its spelling with %s, as in '%%d.%%m.%%Y %%H:%%M:%%S.%%f'", first, flag("time"), flag("time-format"))
}

// others returns the columns that a clock does not read.
func (j *judge) others(c clock) profiles {
	used := c.columns()
	return slices.DeleteFunc(slices.Clone(j.profiles), func(p *profile) bool { return slices.Contains(used, p) })
}
