package ticks

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/spelling"
	"github.com/hxsql/hxsql/internal/textfile"
)

// ScanFunction is the SQL table function that serves a [Table], given its options as JSON.
const ScanFunction = "hxsql_scan_text"

// A Table is a set of text files whose columns are known, and matched by name.
type Table struct {
	Columns []Column

	options  Options
	parts    []part
	profiles profiles
	clock    clock
	notes    []string
}

// A Column is a column of a Table.
type Column struct {
	Name string
	Kind Kind

	own *profile
}

// A part is one file of a Table.
type part struct {
	file   *textfile.File
	fields map[*profile]field // without the columns that the file lacks
}

// A field is a column as one file writes it.
type field struct {
	position int
	mark     spelling.Mark
	typical  string // a cell from the middle of the sample
}

func planText(ctx context.Context, o Options) (Source, error) {
	t, err := OpenTable(ctx, o)
	if err != nil {
		return Source{}, err
	}
	arguments, err := json.Marshal(t.options)
	if err != nil {
		return Source{}, err
	}
	columns := "*"
	if t.profiles.needDay(t.clock) {
		columns = "ts, ts::DATE AS day, * EXCLUDE (ts)"
	}
	s := t.profiles.source(fmt.Sprintf("SELECT %s FROM %s(%s)", columns, ScanFunction, quote.String(string(arguments))), t.clock, o)
	s.Notes = append(s.Notes, t.notes...)
	return s, nil
}

// OpenTable learns the columns of text files from their first rows.
// The options name each file: a glob is not expanded.
func OpenTable(ctx context.Context, o Options) (*Table, error) {
	if err := o.normalise(); err != nil {
		return nil, err
	}
	t := &Table{options: o}
	for _, path := range o.Files {
		if err := errors.Join(ctx.Err(), t.addFile(path)); err != nil {
			return nil, err
		}
	}
	if len(t.parts) == 0 {
		return nil, errNoRows(o.Files)
	}
	if err := t.findClock(ctx); err != nil {
		return nil, err
	}
	for _, slot := range t.profiles.arrange(t.clock, o) {
		if slot.own != nil || slot.name != DayColumn { // DuckDB derives the day
			t.Columns = append(t.Columns, Column{Name: slot.name, Kind: t.kindOf(slot), own: slot.own})
		}
	}
	return t, nil
}

func (t *Table) addFile(path string) error {
	const fewestRows = 50
	file, err := textfile.Sniff(path, t.options.Encoding, max(fewestRows, sampleRows/len(t.options.Files)))
	if err != nil {
		return err
	}
	if len(file.Sample) == 0 {
		t.note(path + " has no rows of data")
		return nil
	}
	p := part{file: file, fields: map[*profile]field{}}
	for position, mark := range decimalMarks(file, t.options.Decimal) {
		column := t.profileNamed(file.Names[position])
		p.fields[column] = field{position, mark, file.Sample[len(file.Sample)/2][position]}
		for _, row := range file.Sample {
			column.add(row[position])
		}
	}
	if slices.ContainsFunc(slices.Concat(file.Sample...), func(cell string) bool { return !utf8.ValidString(cell) }) {
		t.note(path + " is not UTF-8: its accented letters are read as Windows-1252 (--encoding sets another)")
	}
	t.note(file.Notes...)
	file.Sample = nil
	t.parts = append(t.parts, p)
	return nil
}

// note keeps the first few notes: a thousand like files need not have one each.
func (t *Table) note(notes ...string) {
	const most = 5
	for _, note := range notes {
		switch {
		case len(t.notes) < most:
			t.notes = append(t.notes, note)
		case len(t.notes) == most:
			t.notes = append(t.notes, "further files have notes like these")
		}
	}
}

func (t *Table) profileNamed(name string) *profile {
	if i := t.profiles.names().index(name); i >= 0 {
		return t.profiles[i]
	}
	p := &profile{name: name}
	p.serials = List{"date", "tradedate", "datetime"}.has(strings.Join(p.words(), ""))
	t.profiles = append(t.profiles, p)
	return p
}

// findClock finds the time, which every file must have, and the order of its dates.
func (t *Table) findClock(ctx context.Context) (err error) {
	if t.clock, err = t.profiles.findClock(t.options, t.parts[0].file.Headerless); err != nil {
		return fmt.Errorf("%s: %w", t.parts[0].file.Path, err)
	}
	for _, column := range []*profile{t.clock.time, t.clock.date} {
		if column == nil {
			continue
		}
		for _, p := range t.parts {
			if _, ok := p.fields[column]; !ok {
				return fmt.Errorf("%s lacks the column %s, which gives the time in the other files", p.file.Path, column.name)
			}
		}
		if column.loose && t.options.DateOrder == spelling.NoOrder {
			if t.options.DateOrder, err = t.findOrder(ctx, column); err != nil {
				return err
			}
			t.notes = append(t.notes, fmt.Sprintf("dates such as %s are read in the order %s", column.first, t.options.DateOrder))
		}
	}
	return nil
}
