package ticks

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// namedTimes finds the columns that the user named, each by its name or by its position from 1.
func (j *judge) namedTimes() (profiles, error) {
	names := j.options.Time
	if len(names) == 1 && j.find(names[0]) == nil {
		names = strings.Split(names[0], ",")
	}
	var named profiles
	for _, name := range names {
		p := j.find(name)
		if position, err := strconv.Atoi(strings.TrimSpace(name)); err == nil && p == nil && position >= 1 && position <= len(j.profiles) {
			p = j.profiles[position-1]
		}
		switch {
		case p == nil:
			return nil, errNoColumn(name, j.names())
		case slices.Contains(named, p):
			return nil, fmt.Errorf("%s names column %s twice", flag("time"), p.name)
		}
		named = append(named, p)
	}
	return named, nil
}

// givenClock adds up the columns that the user named: a date or its parts, a time of day or its parts, and a fraction of a second.
// The given unit is that of the last.
func (j *judge) givenClock(named profiles) (clock, error) {
	var c clock
	if date, ok := named.calendarColumns(); ok {
		c = clock{date}
	} else if date, ok := calendarOf(named); ok {
		c = clock{date}
	} else if i := slices.IndexFunc(named, (*profile).spellsDates); i >= 0 {
		c = clock{j.calendarPiece(named[i])}
	}
	rest := slices.DeleteFunc(slices.Clone(named), func(p *profile) bool { return slices.Contains(c.columns(), p) })
	for i, p := range rest {
		givenUnit := ""
		if i == len(rest)-1 {
			givenUnit = j.options.Unit
		}
		var next piece
		var err error
		switch {
		case i > 0:
			next, err = c.finerPiece(p, givenUnit)
		case len(rest) > 1 && p.countsUpTo(24):
			next = newPiece(reading{Form: count, Unit: "h", Below: day}, p)
		default:
			next, err = j.read(p, givenUnit)
		}
		if err != nil {
			return nil, err
		}
		if next = undated(next); len(c) > 0 && next.dated() {
			return nil, fmt.Errorf("column %s has dates of its own, so it cannot be added to column %s", next.Column, c[0].Column)
		}
		c = append(c, next)
	}
	if c.dated() {
		return c, nil
	}
	dated, err := j.withDate(c[0])
	return append(dated, c[1:]...), err
}

// finerPiece reads a column as the next part of a clock, in the unit that is given, or named, or next in line, or that fits its numbers.
func (c clock) finerPiece(p *profile, givenUnit string) (piece, error) {
	step := c.step()
	u, known := unitNamed(givenUnit)
	if !known {
		u, _, known = p.partInName()
	}
	for _, next := range allUnits {
		if !known && next.nanos < step && p.numeric() && slices.Max(p.numbers)*float64(next.nanos) <= float64(step) {
			u, known = next, true
		}
	}
	if !known || !p.numeric() && p.cells > 0 {
		return piece{}, fmt.Errorf("column %s, with values such as %.60q, is no finer part of the time before it; %s can spell the columns out, with a space between them", p.name, p.first, flag("time-format"))
	}
	return newPiece(reading{Form: count, Unit: u.name, Below: max(step, 60*u.nanos)}, p), nil
}

// patternClock reads the named columns by the user's pattern, or else the column or two that fit it.
func (j *judge) patternClock(named profiles) (clock, error) {
	r := reading{Form: patterned, Pattern: j.options.TimeFormat, Zone: j.options.Zone}
	lead := newPiece(r, named...)
	if named == nil {
		fitting := j.fitting(r)
		if fitting == nil {
			return nil, fmt.Errorf("no column fits the pattern %s: name the time's columns with %s", r.Pattern, flag("time"))
		}
		lead = slices.MaxFunc(fitting, func(a, b piece) int { return a.columns[0].nameRank() - b.columns[0].nameRank() })
	}
	pattern, _ := spelling.NewPattern(r.Pattern)
	if pattern.HasClock() {
		c, err := j.withDate(lead)
		return j.withFinerParts(c), err
	}
	if len(named) == 2 && len(clock{lead}.sample().known()) == 0 { // the pattern is that of the date alone
		next, err := j.read(named[1], j.options.Unit)
		return clock{newPiece(r, named[0]), next}, err
	}
	return j.withTimeOfDay(lead)
}

// fitting returns the narrowest runs of columns most of whose cells fit a reading.
func (j *judge) fitting(r reading) (pieces []piece) {
	for width := 1; width <= 1+strings.Count(r.Pattern, " ") && pieces == nil; width++ {
		for i := 0; i+width <= len(j.profiles); i++ {
			p := newPiece(r, j.profiles[i:i+width]...)
			if n := len(clock{p}.sample().known()); n > 0 && p.columns[0].mostly(n) {
				pieces = append(pieces, p)
			}
		}
	}
	return pieces
}
