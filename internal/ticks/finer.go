package ticks

import (
	"slices"
	"strconv"
	"strings"
)

// isHour reports whether a column is the hour, beside one that is the minute.
func (j *judge) isHour(p *profile) bool {
	is := func(p *profile, nanos int64) bool {
		u, rest, ok := p.partInName()
		return ok && rest == "" && u.nanos == nanos && p.countsUpTo(60)
	}
	return is(p, hour) && slices.ContainsFunc(j.profiles, func(other *profile) bool { return is(other, minute) })
}

// step returns the resolution of a clock: that of its last part if that is a whole count, and else what its first times show.
func (c clock) step() int64 {
	if last := c[len(c)-1]; last.Below > 0 && last.columns[0].whole() {
		return last.unit().nanos
	}
	return c.sample().resolution()
}

// withFinerParts adds the columns that count what a clock leaves out: hours, minutes, seconds, or their fractions.
func (j *judge) withFinerParts(c clock) clock {
	for c != nil {
		times, step := c.sample(), c.step()
		others := j.others(c)
		var next piece
		if step == 1 || !slices.ContainsFunc(others, func(p *profile) (ok bool) {
			next, ok = c.finerPart(p, times, step)
			return ok
		}) {
			break
		}
		c = append(c, next)
	}
	return c
}

// partNames may stand with a unit in the name of a part of the time.
var partNames = []string{"", "time", "ts", "timestamp", "frac", "fraction", "part", "sub", "ofsecond"}

// finerPart judges whether a column counts what is left under the step of a clock's times.
func (c clock) finerPart(p *profile, times series, step int64) (piece, bool) {
	if !p.numeric() || p.named(idWords) {
		return piece{}, false
	}
	const largestMagnitude = 10
	last := c[len(c)-1]
	u, rest, named := p.partInName()
	named = named && (slices.Contains(partNames, rest) || strings.HasPrefix(last.columns[0].squeezed(), rest))
	if !named || u.nanos < second {
		step = min(step, second)
	}
	var ok bool
	switch {
	case named && u.nanos >= second: // all zeros may only repeat what the time says
		ok = step == u.nanos*60 || step == day && u.nanos == hour
		ok = ok && (u.nanos == second || p.whole()) && p.within(float64(step/u.nanos)) && (last.Below > 0 || !p.within(0))
	case named: // in a catalogue of earthquakes, Ms is a magnitude
		ok = u.nanos < step && p.countsUpTo(float64(step/u.nanos-1)) && (p.written != "Ms" || !p.within(largestMagnitude))
	case step == second:
		u, ok = p.fractionByValues(times)
	}
	return newPiece(reading{Form: count, Unit: u.name, Below: step}, p), ok
}

// fractionByValues knows the fraction of a second under any name: whole numbers that fill
// the range of a unit, rise within a second by uneven steps, and start again with the next.
func (p *profile) fractionByValues(times series) (unit, bool) {
	const fewest = 10 // rises in a row come by chance once in a thousand
	i := slices.IndexFunc(units[1:], func(u unit) bool { return p.countsUpTo(u.perSecond()-1) && !p.within(u.perSecond()/2) })
	if i < 0 {
		return unit{}, false
	}
	var rises, falls, restarts int
	for row := 1; row < len(times); row++ {
		before, _ := strconv.ParseFloat(p.value(row-1), 64)
		now, _ := strconv.ParseFloat(p.value(row), 64)
		switch same := times[row] == times[row-1]; {
		case same && now > before+1:
			rises++
		case same && now < before:
			falls++
		case !same && now < before:
			restarts++
		}
	}
	return units[1+i], rises >= fewest && restarts >= fewest/2 && 50*falls < rises && !p.named(priceWords) && !p.namesSize()
}
