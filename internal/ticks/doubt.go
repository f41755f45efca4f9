package ticks

import (
	"cmp"
	"errors"
	"fmt"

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

// errInDoubt marks a cell that has two readings. Such a cell is sound, so
// ignore_errors does not pass over it.
var errInDoubt = errors.New("settle it with")

// cellError says what is wrong with a cell, and which option settles a doubt.
func cellError(column, cell string, err error) error {
	err = fmt.Errorf("%.60q in column %s %w", cell, column, err)
	switch {
	case errors.Is(err, spelling.ErrOrder):
		return fmt.Errorf("%w; %w %s: dmy for the day first, mdy for the month, ymd for the year", err, errInDoubt, flag("date-order"))
	case errors.Is(err, spelling.ErrZone):
		return fmt.Errorf("%w; %w %s: the zone that goes by that name, such as America/Chicago or Asia/Shanghai", err, errInDoubt, flag("tz"))
	case errors.Is(err, spelling.ErrMark):
		return fmt.Errorf(`%w; %w %s: "," or "."`, err, errInDoubt, flag("decimal"))
	case errors.Is(err, textfile.ErrEncoding):
		return fmt.Errorf("%w; %w %s, such as gbk, shift_jis or windows-1251", err, errInDoubt, flag("encoding"))
	}
	return err
}
