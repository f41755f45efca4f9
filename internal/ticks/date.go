package ticks

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hxsql/hxsql/internal/spelling"
)

// longestDay allows for a session that counts on past midnight.
const longestDay = 2 * day

// How strongly the name of a column of dates says that they are those of the events.
const (
	otherDate = iota // such as an expiry
	anyDate
	dateLike
	tradingDate  // which a night session shares with the next day
	calendarDate // the day on which the event happened
)

// dateNames are tried in turn, each on the letters of a column's name.
var dateNames = []struct {
	rank  int
	whole bool
	names []string
}{
	{calendarDate, true, []string{"date", "actionday", "自然日", "业务日期", "eventdate", "calendardate"}},
	{tradingDate, true, []string{"day", "dt", "tradedate", "tradeday", "tradingday", "tradingdate", "datum", "fecha", "data", "дата", "日期", "交易日", "交易日期", "日付", "날짜"}},
	{otherDate, false, []string{"exp", "matur", "settl", "deliver", "exdate", "listing", "birth", "verfall", "fällig", "echeance", "échéance", "venc", "到期", "交割"}},
	{dateLike, false, []string{"date", "day", "日"}},
}

func (p *profile) dateRank() int {
	name := p.squeezed()
	for _, row := range dateNames {
		if row.whole && slices.Contains(row.names, name) || !row.whole && containsAny(name, row.names...) {
			return row.rank
		}
	}
	return anyDate
}

// likeliestDates returns those of the columns whose names rank highest, less repeats of the same values.
func likeliestDates(dates profiles) (best profiles) {
	top := anyDate
	for _, p := range dates {
		switch rank := p.dateRank(); {
		case rank > top:
			best, top = profiles{p}, rank
		case rank == top && !slices.ContainsFunc(best, func(other *profile) bool { return slices.Equal(other.values, p.values) }):
			best = append(best, p)
		}
	}
	return best
}

// hasDates reports whether any columns may date a time of day.
func (j *judge) hasDates() bool {
	_, ok := j.calendarColumns()
	return ok || j.shortDates() != nil || slices.ContainsFunc(j.profiles, func(p *profile) bool { return p.spellsDates() && p.dateRank() > otherDate })
}

// withDate puts before a time of day the columns that give its date, if any do.
func (j *judge) withDate(lead piece) (clock, error) {
	alone := clock{lead}
	lead = undated(lead)
	times := clock{lead}.sample()
	if lead.dated() || !times.within(longestDay) && lead.Form == count {
		return alone, nil
	}
	dates := likeliestDates(slices.DeleteFunc(j.others(clock{lead}), func(p *profile) bool {
		return !p.spellsDates() || !goTogether(p, clock{j.calendarPiece(p)}.sample(), times, lead)
	}))
	parts, hasParts := j.calendarColumns()
	switch {
	case hasParts && (dates == nil || dates[0].dateRank() < tradingDate) && goTogether(parts.columns[len(parts.columns)-1], clock{parts}.sample(), times, lead):
		return clock{parts, lead}, nil
	case len(dates) > 1:
		return nil, fmt.Errorf("the date of column %s may be in column %s: name both with %s, as in %s,%[1]s",
			lead.Column, strings.Join(dates.names(), " or "), flag("time"), dates[0].name)
	case len(dates) == 1:
		return clock{j.calendarPiece(dates[0]), lead}, nil
	}
	switch short := j.shortDates(); len(short) {
	case 0:
		return alone, nil
	case 1:
		return clock{short[0], lead}, nil
	default:
		return nil, cellError(short[0].Column, short[0].columns[0].first, spelling.ErrOrder)
	}
}

// shortDates returns the readings that fit a column that is plainly named as the date and has six digits, such as 240131.
func (j *judge) shortDates() (fitting []piece) {
	for _, p := range j.profiles {
		if p.dateRank() < tradingDate || len(p.first) != len("240131") || p.integers < p.cells {
			continue
		}
		for _, order := range []spelling.Order{spelling.YearFirst, spelling.DayFirst, spelling.MonthFirst} {
			date := newPiece(reading{Form: patterned, Pattern: fmt.Sprintf("%%%c%%%c%%%c", order[0], order[1], order[2])}, p)
			if cmp.Or(j.options.DateOrder, order) == order && len(clock{date}.sample().known()) == p.cells {
				fitting = append(fitting, date)
			}
		}
		break
	}
	return fitting
}

// goTogether judges by their values whether dates are those of the times.
// In rows that are in order a new day sets the time back, and an expiry or an id changes as the time goes on.
func goTogether(column *profile, dates, times series, lead piece) bool {
	var changes, resets, returns int
	direction := times.direction()
	for row := 1; row < min(len(dates), len(times)); row++ {
		if dates[row] == dates[row-1] || min(dates[row], dates[row-1], times[row], times[row-1]) == unread {
			continue
		}
		switch changes++; {
		case (times[row]-times[row-1])*direction < 0:
			resets++
		case (dates[row]-dates[row-1])*direction < 0:
			returns++
		}
	}
	switch {
	case direction == 0, changes == 0:
		return true
	case lead.Form == count && resets == 0 && !times.within(day): // it counts on across the days
		return false
	}
	return column.dateRank() >= tradingDate || returns <= resets && (!column.numeric() || 2*(changes-resets) < len(times))
}

// undated reads times that all have a made-up date as times of day, and leaves others as they are.
func undated(p piece) piece {
	stripped := p
	if stripped.Form = misdated; p.Form == calendar && len(clock{stripped}.sample().known()) == p.columns[0].cells {
		return stripped
	}
	return p
}

// withTimeOfDay puts after a date the columns that give the time of day, if any do.
// Failing a name, that is the next column if it runs one way within a day.
func (j *judge) withTimeOfDay(date piece) (clock, error) {
	rest := judge{profiles: j.others(clock{date}), options: j.options}
	p, err := rest.findTime()
	if err != nil || rest.timeScore(p) < scoreOrdered {
		next := 1 + slices.Index(j.profiles, date.columns[len(date.columns)-1])
		if p = nil; j.headerless && next < len(j.profiles) && j.profiles[next].ordered() && date.columns[0].repeats() {
			p = j.profiles[next]
		}
	}
	if p != nil && !p.holdsStamps() && !p.holdsEpochs() {
		next, err := j.read(p, j.options.Unit)
		if err != nil {
			return nil, err
		}
		if !next.dated() && (clock{next}).sample().within(longestDay) {
			return j.withFinerParts(clock{date, next}), nil
		}
	}
	return j.withFinerParts(clock{date}), nil
}

// Names of the parts of a date.
var (
	yearNames  = []string{"year", "yr", "yyyy", "yy", "y", "jahr", "年"}
	monthNames = []string{"month", "mon", "mo", "mm", "m", "monat", "月"}
	dayNames   = []string{"day", "dy", "dd", "d", "da", "dom", "tag", "日"}
	yearDays   = []string{"doy", "dayofyear", "yday", "jday", "julianday"}
)

// calendarColumns returns the date that is in columns named year, month and day, or year and day of the year.
func (ps profiles) calendarColumns() (piece, bool) {
	first := func(names []string) *profile {
		if i := slices.IndexFunc(ps, func(p *profile) bool { return slices.Contains(names, p.squeezed()) }); i >= 0 {
			return ps[i]
		}
		return nil
	}
	year := first(yearNames)
	if date, ok := calendarOf(profiles{year, first(monthNames), first(dayNames)}); ok {
		return date, true
	}
	return firstFitting(profiles{year, first(yearDays)}, "%Y %j")
}

// calendarOf returns the date that the first three columns spell as year, month and day.
func calendarOf(ps profiles) (piece, bool) {
	if len(ps) < 3 {
		return piece{}, false
	}
	return firstFitting(ps[:3], "%Y %m %d", "%Y %b %d", "%y %m %d")
}

// firstFitting returns the first pattern that nearly all rows of the columns fit. Two digits are a year only under that name.
func firstFitting(columns profiles, patterns ...string) (piece, bool) {
	if slices.Contains(columns, nil) {
		return piece{}, false
	}
	for _, pattern := range patterns {
		if strings.HasPrefix(pattern, "%y") && !slices.Contains(yearNames, columns[0].squeezed()) {
			continue
		}
		p := newPiece(reading{Form: patterned, Pattern: pattern}, columns...)
		if n := len(clock{p}.sample().known()); 10*n > 9*columns[0].cells {
			return p, true
		}
	}
	return piece{}, false
}

// nameCalendarColumns knows by their values a run of columns without names that goes from the year down.
func (j *judge) nameCalendarColumns() {
	for i, p := range j.profiles {
		if !p.numeric() || len(p.first) != len("2024") {
			continue
		}
		if _, ok := calendarOf(j.profiles[i:]); !ok {
			continue
		}
		run := j.profiles[i:]
		run[0].role, run[1].role, run[2].role = "year", "month", "day"
		if len(run) > 4 && run[3].countsUpTo(24) && run[4].countsUpTo(59) {
			if run[3].role, run[4].role = "hour", "minute"; len(run) > 5 && run[5].within(60) {
				run[5].role = "second"
			}
		}
		return
	}
}

// isDayOfMonth reports whether a column repeats the day of the month of a clock's dates, in whatever zone.
func (c clock) isDayOfMonth(p *profile) bool {
	if !p.countsUpTo(31) {
		return false
	}
	agree := 0
	for row, t := range c.sample() {
		n, err := strconv.ParseFloat(p.value(row), 64)
		if err == nil && t != unread && slices.ContainsFunc([]int64{-day / 2, 0, day / 2}, func(shift int64) bool { return float64(time.Unix(0, t+shift).UTC().Day()) == n }) {
			agree++
		}
	}
	return p.mostly(agree)
}
