package ticks

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"iter"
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

	layout
	parts []part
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
	query := fmt.Sprintf("FROM %s(%s)", ScanFunction, quote.String(string(arguments)))
	s := t.source(query, t.kindOf)
	return s.withFiles(o, len(t.parts)), nil
}

// OpenTable learns the columns of text files from their first rows.
// The options name each file: a glob is not expanded.
func OpenTable(ctx context.Context, o Options) (*Table, error) {
	if err := o.normalise(); err != nil {
		return nil, err
	}
	t := &Table{layout: layout{options: o}}
	files, err := t.sniffFiles(ctx)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		return nil, errNoRows(o.Files)
	}
	index, rows := map[string]*profile{}, 0
	for _, file := range files {
		t.addFile(file, index, rows)
		t.firstRows, rows, file.Sample = append(t.firstRows, rows), rows+len(file.Sample), nil
	}
	if err := t.findClock(ctx); err != nil {
		return nil, err
	}
	for _, slot := range t.slots() {
		t.Columns = append(t.Columns, Column{Name: slot.name, Kind: t.kindOf(slot), own: slot.own})
	}
	return t, nil
}

// addFile adds a file's sample to the profiles, after so many rows of others.
func (t *Table) addFile(file *textfile.File, index map[string]*profile, rows int) {
	p := part{file: file, fields: map[*profile]field{}}
	marks := decimalMarks(file, t.options.Decimal)
	for position, column := range t.match(file, index) {
		p.fields[column] = field{position, marks[position], file.Sample[len(file.Sample)/2][position]}
		column.mark = cmp.Or(column.mark, marks[position])
		column.values = append(column.values, make([]string, rows-len(column.values))...)
		for _, row := range file.Sample {
			column.add(row[position])
		}
	}
	if file.Garbled() || slices.ContainsFunc(slices.Concat(file.Sample...), func(cell string) bool { return !utf8.ValidString(cell) }) {
		t.note(file.Name + " is not UTF-8: its accented letters are read as Windows-1252 (--encoding sets another)")
	}
	t.note(file.Notes...)
	t.parts = append(t.parts, p)
}

// match returns the profile of each of a file's columns, in any letter case unless that is all that tells two apart, as it does t and T.
// The index has the profiles by their names in lower case.
func (t *Table) match(file *textfile.File, index map[string]*profile) profiles {
	matched := make(profiles, len(file.Names))
	for i, name := range file.Names {
		key := strings.ToLower(name)
		if index[key] == nil {
			p := &profile{name: name, written: file.Written[i], keyed: file.Keyed, wrapper: file.Wrapped()}
			p.inList = file.List != "" && strings.HasPrefix(p.written, file.List+".")
			p.serials = List{"date", "tradedate", "datetime"}.has(p.squeezed())
			t.profiles, index[key] = append(t.profiles, p), p
		}
		matched[i] = index[key]
	}
	for i, name := range file.Names {
		if written := file.Written[i]; name != written && matched[i].written != written {
			if k := slices.IndexFunc(matched, func(p *profile) bool { return p.written == written }); k >= 0 {
				matched[i], matched[k] = matched[k], matched[i]
			}
		}
	}
	return matched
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

// findClock finds the time, which every file must have.
func (t *Table) findClock(ctx context.Context) error {
	first := t.parts[0].file
	err := t.judge(judge{headerless: first.Headerless, all: func(p *profile) iter.Seq2[string, error] { return t.cells(ctx, p) }})
	if err != nil && first.Garbled() {
		err = fmt.Errorf("%w; the header is not UTF-8, so give its code page with %s, such as gbk, shift_jis or windows-1251", err, flag("encoding"))
	}
	if err != nil {
		return fmt.Errorf("%s: %w", first.Name, err)
	}
	for _, piece := range t.clock {
		for _, column := range piece.columns {
			for _, p := range t.parts {
				if _, ok := p.fields[column]; !ok && !piece.optional() {
					return fmt.Errorf("%s lacks the column %s, which gives the time in the other files", p.file.Name, column.name)
				}
			}
		}
	}
	return nil
}

// cells yields a column from first to last. Malformed rows are left for the scan to report.
func (t *Table) cells(ctx context.Context, column *profile) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, p := range t.parts {
			if f, ok := p.fields[column]; ok && !yieldCells(ctx, p.file, f.position, yield) {
				return
			}
		}
	}
}

func yieldCells(ctx context.Context, file *textfile.File, position int, yield func(string, error) bool) bool {
	for block, err := range file.Blocks() {
		if err := errors.Join(err, ctx.Err()); err != nil {
			yield("", err)
			return false
		}
		for cells, err := block.Next(); !errors.Is(err, io.EOF); cells, err = block.Next() {
			if err == nil && !yield(cells[position], nil) {
				return false
			}
		}
	}
	return true
}
