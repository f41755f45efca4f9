package ticks

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/hxsql/hxsql/internal/spelling"
)

// sampleRows is about how many rows are looked at to learn what the columns hold.
const sampleRows = 5000

// A profile sums up the first values of a column. Missing ones do not count.
type profile struct {
	name    string
	written string // as the files have it, where two may differ only in their letter case
	role    string // what its place and values say, for want of a name
	keyed   bool   // it is a key of JSON
	inList  bool   // and of each element of a message's list
	wrapper string // the list of the document that holds its rows
	serials bool   // it may hold a spreadsheet's day numbers
	mark    spelling.Mark

	values []string // a cell for each row of the sample, missing ones too
	cells  int

	numbers  []float64
	integers int  // numbers that are plain digits and fit in 64 bits
	codes    bool // some have a leading zero or are too long: they are labels

	stamps, dates, clocks int // date and time; date alone; time of day alone
	midnights             int // stamps without a time of day or an offset to speak of
	zoned                 bool
	sharedZone            bool           // some end in a name that several zones go by
	loose                 bool           // some dates can be written in several orders
	order                 spelling.Order // what those have shown
	doubtful              string         // one that needs an order

	first   string
	garbled bool // some are not UTF-8
}

func (p *profile) add(cell string) {
	if p.values = append(p.values, cell); spelling.Missing(cell) {
		return
	}
	p.cells++
	p.first = cmp.Or(p.first, cell)
	p.garbled = p.garbled || !utf8.ValidString(cell)
	p.addNumber(cell)
	p.addTime(cell)
}

func (p *profile) addNumber(cell string) {
	n, err := spelling.ParseNumber(cell, spelling.NoMark)
	if errors.Is(err, spelling.ErrMark) {
		n, err = spelling.ParseNumber(cell, spelling.Point)
	}
	if err != nil {
		return
	}
	p.numbers = append(p.numbers, n.Float())
	_, err = strconv.ParseInt(cell, 10, 64)
	if err == nil {
		p.integers++
	}
	p.codes = p.codes || errors.Is(err, strconv.ErrRange) && !strings.ContainsAny(cell, ".,eE") || err == nil && len(cell) > 1 && cell[0] == '0'
}

func (p *profile) addTime(cell string) {
	t, err := reading{Serials: p.serials}.parseTime(cell)
	if errors.Is(err, spelling.ErrNotTime) {
		return
	}
	if _, fits := t.UnixNano(); !fits && len(p.numbers) == p.cells {
		return // digits that only happen to spell a far date
	}
	switch {
	case !t.HasDate:
		p.clocks++
	case t.HasClock:
		if p.stamps++; t.Nanos == 0 {
			p.midnights++
		}
	default:
		p.dates++
	}
	p.zoned, p.sharedZone = p.zoned || t.HasZone, p.sharedZone || t.Zone != ""
	p.noteOrder(cell, t, err)
}

// noteOrder learns what a date shows of the order of day and month.
func (p *profile) noteOrder(cell string, t spelling.Time, err error) {
	if errors.Is(err, spelling.ErrNotTime) {
		return
	}
	p.loose, p.order = p.loose || t.Loose, cmp.Or(p.order, t.Shows)
	if errors.Is(err, spelling.ErrOrder) {
		p.doubtful = cmp.Or(p.doubtful, cell)
	}
}

// value returns the cell of a row of the sample, which is empty if its file lacks the column.
func (p *profile) value(row int) string {
	if row < len(p.values) {
		return p.values[row]
	}
	return ""
}

// mostly reports whether n is more than half of the cells.
func (p *profile) mostly(n int) bool { return 2*n > p.cells }

// holdsTimes reports whether n of the cells are enough to call them times.
// Digits are a number sooner than a date, so they are times only if all are.
func (p *profile) holdsTimes(n int) bool {
	return p.mostly(n) && (n == p.cells || !p.mostly(len(p.numbers)))
}

func (p *profile) holdsStamps() bool { return p.stamps > 0 && p.holdsTimes(p.stamps+p.dates) }

// holdsDates takes digits such as 20240131 for dates only under a fitting name.
func (p *profile) holdsDates() bool {
	return p.stamps == 0 && p.holdsTimes(p.dates) && (!p.mostly(len(p.numbers)) || p.named(dateWords))
}

// spellsDates goes by the values alone: dates, in digits too, or midnights. A few faulty ones are left for the scan to report.
func (p *profile) spellsDates() bool {
	n := p.dates + p.stamps
	return p.stamps == p.midnights && (p.holdsTimes(n) || 10*n > 9*p.cells)
}

// holdsDayFractions knows a spreadsheet's times of day.
func (p *profile) holdsDayFractions() bool {
	const anyDay = 45_000
	serials := make([]float64, len(p.numbers))
	for i, v := range p.numbers {
		serials[i] = anyDay + v
	}
	return p.within(1) && spelling.AreSerials(serials)
}

func (p *profile) numeric() bool { return p.mostly(len(p.numbers)) }

func (p *profile) median() float64 { return slices.Sorted(slices.Values(p.numbers))[len(p.numbers)/2] }

func (p *profile) whole() bool {
	return !slices.ContainsFunc(p.numbers, func(v float64) bool { return v != math.Trunc(v) })
}

// within reports whether the column is numbers from 0 to the limit.
func (p *profile) within(limit float64) bool {
	return p.numeric() && slices.Min(p.numbers) >= 0 && slices.Max(p.numbers) <= limit
}

func (p *profile) countsUpTo(limit float64) bool { return p.within(limit) && p.whole() }

// repeats reports whether most rows have the value of the one before.
func (p *profile) repeats() bool {
	return 2*len(slices.Compact(slices.Clone(p.values))) <= len(p.values)
}

// steps counts how the numbers go from row to row.
func (p *profile) steps() (rises, falls, ones int) {
	for i := 1; i < len(p.numbers); i++ {
		switch step := p.numbers[i] - p.numbers[i-1]; {
		case step == 1 || step == -1:
			ones++
		case step > 0:
			rises++
		case step < 0:
			falls++
		}
	}
	return rises, falls, ones
}

// runsOneWay allows a step back now and then, for the next symbol or file.
func (p *profile) runsOneWay() bool {
	rises, falls, _ := p.steps()
	return 20*min(rises, falls) < max(rises, falls)
}

// ordered reports whether the numbers run one way, and not as a row counter does.
func (p *profile) ordered() bool {
	_, _, ones := p.steps()
	return p.runsOneWay() && ones < len(p.numbers)*9/10
}

// profiles are the columns of a set of files.
type profiles []*profile

func (ps profiles) names() List {
	names := make(List, len(ps))
	for i, p := range ps {
		names[i] = p.name
	}
	return names
}
