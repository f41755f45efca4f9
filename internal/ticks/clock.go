package ticks

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// A piece is a part of the time, such as its date or its milliseconds.
// It reads the cells of its columns with spaces between them.
type piece struct {
	reading
	columns profiles
	offset  bool // the last column is a zone
}

func newPiece(r reading, columns ...*profile) piece {
	r.Column = strings.Join(profiles(columns).names(), ", ")
	return piece{reading: r, columns: columns}
}

// dated reports whether the piece counts from 1970.
func (p piece) dated() bool {
	pattern, _ := spelling.NewPattern(p.Pattern)
	return p.Form == calendar || p.Form == epoch || pattern.HasDate()
}

// zoned reports whether the piece gives instants, in UTC, and not the time on some wall.
func (p piece) zoned() bool {
	pattern, _ := spelling.NewPattern(p.Pattern)
	return p.Form == epoch || p.offset || pattern.HasZone() || (p.Form == calendar || p.Form == timeOfDay) && p.columns[0].zoned
}

// optional reports whether a missing value is a zero, as writers of JSON leave it out.
func (p piece) optional() bool { return p.Below > 0 && p.unit().nanos < second }

// cell returns what the piece reads in a row of the sample.
func (p piece) cell(row int) string {
	cells := make([]string, len(p.columns))
	for i, column := range p.columns {
		if cells[i] = column.value(row); spelling.Missing(cells[i]) {
			return ""
		}
	}
	return strings.Join(cells, " ")
}

// A clock says where the time is and how to read it. The time is the sum of its pieces, of which the coarsest is first.
type clock []piece

// dated reports whether ts is a TIMESTAMP_NS. If not, it is a DOUBLE of seconds.
func (c clock) dated() bool { return c[0].dated() }

func (c clock) zoned() bool { return slices.ContainsFunc(c, piece.zoned) }

// isCount reports whether the time is one number from an unknown origin.
func (c clock) isCount() bool {
	return len(c) == 1 && c[0].Form == count && c[0].unit().nanos <= second
}

func (c clock) columns() profiles {
	var columns profiles
	for _, p := range c {
		columns = append(columns, p.columns...)
	}
	return columns
}

// String tells the user what was chosen.
func (c clock) String() string {
	var parts []string
	for _, p := range c {
		what, columns := forms[p.Form].describe(p.reading), "column"
		switch {
		case len(p.columns) > 1:
			columns = "columns"
		case p.Form == calendar && p.Serials && p.columns[0].numeric():
			what = "dates written as numbers"
		case p.Form == calendar && p.columns[0].spellsDates():
			what = "dates"
		}
		parts = append(parts, fmt.Sprintf("%s %s, read as %s", columns, p.Column, what))
	}
	return "the time is " + strings.Join(parts, ", plus ")
}

// A series has a time in nanoseconds for each row of the sample.
type series []int64

// unread stands in a series for a time that is missing or cannot be read.
const unread = math.MinInt64

// sample reads the first rows. Until the order of dates is settled, any will do.
func (c clock) sample() series {
	times := make(series, len(c[0].columns[0].values))
	for _, p := range c {
		p.Order = cmp.Or(p.Order, p.columns[0].order, spelling.DayFirst)
		parse := p.parser(p.columns[0].mark)
		for row, sum := range times {
			cell := p.cell(row)
			switch nanos, err := parse(cell); {
			case err == nil && sum != unread:
				times[row] += nanos
			case cell != "" || !p.optional():
				times[row] = unread
			}
		}
	}
	return times
}

func (s series) known() series {
	return slices.DeleteFunc(slices.Clone(s), func(t int64) bool { return t == unread })
}

// resolution returns the largest unit, from a day down, of which all times are multiples.
func (s series) resolution() int64 {
	known := s.known()
	for _, u := range allUnits {
		if !slices.ContainsFunc(known, func(t int64) bool { return t%u.nanos != 0 }) {
			return u.nanos
		}
	}
	return 1
}

// within reports whether there are times, and all are from 0 to the limit.
func (s series) within(limit int64) bool {
	known := s.known()
	return len(known) > 0 && slices.Min(known) >= 0 && slices.Max(known) <= limit
}

// direction is 1 if times of day rise, -1 if they fall, and 0 if they are in no order.
// It makes nothing of a jump of half a day, nor of a step back now and then for the next symbol or file.
func (s series) direction() int64 {
	var rises, falls int64
	known := s.known()
	for i := 1; i < len(known); i++ {
		switch step := known[i] - known[i-1]; {
		case step > 0 && step < day/2:
			rises++
		case step < 0 && step > -day/2:
			falls++
		}
	}
	switch {
	case falls == 0, rises > 10*falls:
		return 1
	case falls > 10*rises:
		return -1
	}
	return 0
}

// refines reports whether s has the same times as coarse, but for their being cut or rounded.
// A time that is always so much later, such as the close of a bar, is another time.
func (s series) refines(coarse series) bool {
	step := min(coarse.resolution(), minute)
	var lags []int64
	for row, t := range coarse {
		switch {
		case t == unread:
		case row >= len(s) || s[row] == unread:
			return false
		default:
			lags = append(lags, s[row]-t)
		}
	}
	if lags == nil {
		return false
	}
	least, most := slices.Min(lags), slices.Max(lags)
	return least == 0 && most == 0 || least < most && (least >= 0 && most < step || least >= -step/2 && most <= step/2)
}
