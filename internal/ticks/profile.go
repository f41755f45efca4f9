package ticks

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hxsql/hxsql/internal/spelling"
)

// sampleRows is about how many rows are looked at to learn what the columns hold.
const sampleRows = 5000

// A profile sums up the first values of a column. Missing ones do not count.
type profile struct {
	name    string
	serials bool // it may hold a spreadsheet's day numbers
	cells   int

	numbers  []float64
	integers int  // numbers that are plain digits and fit in 64 bits
	codes    bool // some have a leading zero or are too long: they are labels

	stamps, dates, clocks int // date and time; date alone; time of day alone
	zoned                 bool
	loose                 bool           // some dates can be written in several orders
	order                 spelling.Order // what those have shown
	doubtful              string         // one that needs an order

	first   string
	garbled bool // some are not UTF-8
}

func (p *profile) add(cell string) {
	if spelling.Missing(cell) {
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
	t, err := p.parseTime(cell, spelling.NoOrder)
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
		p.stamps++
	default:
		p.dates++
	}
	p.zoned, p.loose, p.order = p.zoned || t.HasZone, p.loose || t.Loose, cmp.Or(p.order, t.Shows)
	if err != nil {
		p.doubtful = cmp.Or(p.doubtful, cell)
	}
}

// parseTime also reads a spreadsheet's day numbers, where the column may hold them.
func (p *profile) parseTime(cell string, order spelling.Order) (spelling.Time, error) {
	t, err := spelling.ParseTime(cell, order)
	if err != nil && p.serials && errors.Is(err, spelling.ErrNotTime) {
		return spelling.ParseSerial(cell, spelling.NoMark)
	}
	return t, err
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

// ordered reports whether the numbers run one way, and not as a row counter does.
func (p *profile) ordered() bool {
	rises, falls, counts := 0, 0, 0
	for i := 1; i < len(p.numbers); i++ {
		step := p.numbers[i] - p.numbers[i-1]
		switch {
		case step == 1 || step == -1:
			counts++
		case step > 0:
			rises++
		case step < 0:
			falls++
		}
	}
	// A step back is allowed now and then, for the next symbol or file.
	return 20*min(rises, falls) < max(rises, falls) && counts < len(p.numbers)*9/10
}

// words splits the name at whatever is not a letter, in lower case.
func (p *profile) words() []string {
	return strings.FieldsFunc(strings.ToLower(p.name), func(r rune) bool { return !unicode.IsLetter(r) })
}

// named reports whether the name has one of the words.
func (p *profile) named(words []string) bool {
	return slices.ContainsFunc(p.words(), func(word string) bool { return slices.Contains(words, word) })
}

// Words in the names of columns.
var (
	dateWords   = []string{"date", "day", "tradedate"}
	symbolWords = []string{"sym", "symbol", "ticker", "ric", "isin", "cusip"}
	priceWords  = []string{"price", "px", "bid", "ask", "mid"}
)

// profiles are the columns of a set of files.
type profiles []*profile

func (ps profiles) names() List {
	names := make(List, len(ps))
	for i, p := range ps {
		names[i] = p.name
	}
	return names
}

// series returns the columns that may tell series apart: symbols, and dates
// if the times have none. It leaves out those that may not be readable.
func (ps profiles) series(dated bool) List {
	var names List
	for _, p := range ps {
		if !p.garbled && (p.named(symbolWords) || !dated && p.named(dateWords)) {
			names = append(names, strings.TrimSpace(p.name))
		}
	}
	return names
}
