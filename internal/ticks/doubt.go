package ticks

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/hxsql/hxsql/internal/spelling"
	"github.com/hxsql/hxsql/internal/textfile"
)

// decimalMarks returns the decimal mark of each column: the one that is given,
// or that most of its own numbers show, or that most in the file do.
func decimalMarks(file *textfile.File, given string) []spelling.Mark {
	leads := make([]int, len(file.Names)) // of points over commas
	overall := 0
	for _, row := range file.Sample {
		for i, cell := range row {
			switch spelling.MarkOf(cell) {
			case spelling.Point:
				leads[i], overall = leads[i]+1, overall+1
			case spelling.Comma:
				leads[i], overall = leads[i]-1, overall-1
			case spelling.NoMark:
			}
		}
	}
	marks := make([]spelling.Mark, len(leads))
	for i := range marks {
		switch lead := cmp.Or(leads[i], overall); {
		case given != "":
			marks[i] = spelling.Mark(given[0])
		case lead > 0:
			marks[i] = spelling.Point
		case lead < 0:
			marks[i] = spelling.Comma
		}
	}
	return marks
}

// findOrder reads on until a date shows whether the day or the month is first.
func (t *Table) findOrder(ctx context.Context, column *profile) (spelling.Order, error) {
	for _, p := range t.parts {
		for block, err := range p.file.Blocks() {
			if err := errors.Join(err, ctx.Err()); err != nil {
				return spelling.NoOrder, err
			}
			if column.order != spelling.NoOrder {
				return column.order, nil
			}
			column.addDates(block, p.fields[column].position)
		}
	}
	if column.order == spelling.NoOrder && column.doubtful != "" {
		return spelling.NoOrder, fmt.Errorf("%s: %w", t.parts[0].file.Path, cellError(column.name, column.doubtful, spelling.ErrOrder))
	}
	return cmp.Or(column.order, spelling.DayFirst), nil
}

// addDates adds a block's times to the profile. Malformed rows are left for the scan to report.
func (p *profile) addDates(block *textfile.Block, position int) {
	for {
		cells, err := block.Next()
		if errors.Is(err, io.EOF) {
			return
		}
		if err == nil {
			p.addTime(cells[position])
		}
	}
}

// errInDoubt marks a cell that has two readings. Such a cell is sound, so
// ignore_errors does not pass over it.
var errInDoubt = errors.New("settle it with")

// cellError says what is wrong with a cell, and which option settles a doubt.
func cellError(column, cell string, err error) error {
	err = fmt.Errorf("%.60q in column %s %w", cell, column, err)
	switch {
	case errors.Is(err, spelling.ErrOrder):
		return fmt.Errorf("%w; %w %s: dmy for the day first, mdy for the month, ymd for the year", err, errInDoubt, flag("date-order"))
	case errors.Is(err, spelling.ErrMark):
		return fmt.Errorf(`%w; %w %s: "," or "."`, err, errInDoubt, flag("decimal"))
	case errors.Is(err, textfile.ErrEncoding):
		return fmt.Errorf("%w; %w %s, such as gbk, shift_jis or windows-1251", err, errInDoubt, flag("encoding"))
	}
	return err
}
