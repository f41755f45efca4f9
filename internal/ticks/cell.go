package ticks

import (
	"errors"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/internal/spelling"
	"github.com/hxsql/hxsql/internal/textfile"
)

var (
	errMissing    = errors.New("is missing")
	errNotInteger = errors.New("is not a whole number")
)

// A reader takes one value out of a row. It returns errMissing for NULL.
type reader[T any] func(cells []string) (T, error)

// cellReader reads a file's column with parse. In a column of text only an
// empty cell is missing: NA and NULL are also ticker symbols.
func cellReader[T any](p part, column *profile, parse func(string) (T, error)) reader[T] {
	f, present := p.fields[column]
	return func(cells []string) (v T, err error) {
		if !present || cells[f.position] == "" {
			return v, errMissing
		}
		cell := cells[f.position]
		if v, err = parse(cell); err == nil {
			return v, nil
		}
		if spelling.Missing(cell) {
			return v, errMissing
		}
		return v, cellError(column.name, cell, err)
	}
}

// filler returns what reads a column from one file.
func (t *Table) filler(p part, c Column) filler {
	switch {
	case c.own != nil:
		return t.ownFiller(p, c)
	case c.Name == FileColumn:
		return fillTexts(func([]string) (string, error) { return textfile.Text(p.file.Name) })
	case c.Kind == Timestamp:
		return fillInts(t.instants(p))
	}
	return fillFloats(t.seconds(p))
}

func (t *Table) ownFiller(p part, c Column) filler {
	mark, dates := p.fields[c.own].mark, reading{Order: t.options.orderOf(c.own), Serials: c.own.serials, Zone: t.options.Zone}
	switch {
	case t.among(t.options.AsNumber, slot{c.Name, c.own}):
		return fillFloats(cellReader(p, c.own, parseReal(mark, 1)))
	case c.Kind == Real:
		return fillFloats(cellReader(p, c.own, guessed(parseReal(mark, 1))))
	case c.Kind == Integer:
		return fillInts(cellReader(p, c.own, guessed(parseInteger(mark))))
	case c.Kind == Date:
		return fillInts(cellReader(p, c.own, guessed(dates.parseDate)))
	case c.Kind == Timestamp:
		return fillInts(cellReader(p, c.own, guessed(dates.calendarParser(mark))))
	}
	return fillTexts(cellReader(p, c.own, textfile.Text))
}

// guessed adds to the errors of parse that the kind came from the first rows, and may be changed.
func guessed[T any](parse func(string) (T, error)) func(string) (T, error) {
	return func(cell string) (T, error) {
		v, err := parse(cell)
		if err == nil || errors.Is(err, spelling.ErrMark) || errors.Is(err, spelling.ErrOrder) {
			return v, err
		}
		return v, fmt.Errorf("%w, as the first rows are; %s or --as-number gives the column another type", err, flag("as-text"))
	}
}

func parseReal(mark spelling.Mark, divisor float64) func(string) (float64, error) {
	return func(cell string) (float64, error) {
		n, err := spelling.ParseNumber(cell, mark)
		if err != nil {
			return 0, err
		}
		if v := n.Float(); !math.IsInf(v, 0) {
			return v / divisor, nil
		}
		return 0, spelling.ErrNotNumber
	}
}

func parseInteger(mark spelling.Mark) func(string) (int64, error) {
	return func(cell string) (int64, error) {
		n, err := spelling.ParseNumber(cell, mark)
		if v, fits := n.Scaled(0); errors.Is(err, spelling.ErrMark) || err == nil && fits && n.Whole() {
			return v, err
		}
		return 0, errNotInteger
	}
}

// parseDate reads a date as days since 1970.
func (r reading) parseDate(cell string) (int64, error) {
	t, err := r.parseTime(cell)
	if errors.Is(err, spelling.ErrNotTime) || !t.HasDate || t.Nanos != 0 {
		return 0, errNotDate
	}
	return int64(t.Days), err
}
