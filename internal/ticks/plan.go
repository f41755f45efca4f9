package ticks

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/textfile"
)

// Columns that the reader adds.
const (
	TimeColumn = "ts"
	DayColumn  = "day"
	FileColumn = "filename"
)

// A Source is a set of files as a relation.
type Source struct {
	SQL     string // a query for all of the rows
	Columns List
	// Dated is true when ts is a TIMESTAMP_NS, and false when it is a DOUBLE of seconds.
	Dated bool
	// Series are the columns that may tell one series from another.
	Series List
	// Notes tell what was chosen, assumed or skipped.
	Notes []string
}

// Plan looks at the files and writes the query that reads them.
func Plan(ctx context.Context, o Options) (Source, error) {
	if err := o.normalise(); err != nil {
		return Source{}, err
	}
	files, err := Expand(o.Files)
	if err != nil {
		return Source{}, err
	}
	s, err := planFiles(ctx, files, o)
	if err != nil {
		return Source{}, err
	}
	for _, name := range slices.Concat(o.AsText, o.AsNumber) {
		if _, err := s.Columns.Find(name); err != nil {
			return Source{}, err
		}
	}
	return s, nil
}

func planFiles(ctx context.Context, files []string, o Options) (Source, error) {
	texts, parquets := o, o
	texts.Files, parquets.Files = nil, nil
	for _, path := range files {
		if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
			return Source{}, fmt.Errorf("%s can be read only once: save it to a file first", path)
		}
		if formatOf(path) == parquet {
			parquets.Files = append(parquets.Files, path)
		} else {
			texts.Files = append(texts.Files, path)
		}
	}
	switch {
	case parquets.Files == nil:
		return planText(ctx, texts)
	case texts.Files == nil:
		return planParquet(ctx, parquets)
	}
	a, textErr := planText(ctx, texts)
	b, parquetErr := planParquet(ctx, parquets)
	if err := errors.Join(textErr, parquetErr); err != nil {
		return Source{}, err
	}
	return union(a, b)
}

func union(a, b Source) (Source, error) {
	if a.Dated != b.Dated {
		return Source{}, errors.New("the times have dates in some files and not in others: read the text and the Parquet files apart")
	}
	a.SQL = fmt.Sprintf("(%s) UNION ALL BY NAME (%s)", a.SQL, b.SQL)
	a.Columns = append(a.Columns, slices.DeleteFunc(b.Columns, a.Columns.has)...)
	a.Series = append(a.Series, slices.DeleteFunc(b.Series, a.Series.has)...)
	a.Notes = append(a.Notes, slices.DeleteFunc(b.Notes, List(a.Notes).has)...)
	return a, nil
}

// A slot is a column of the relation: one of the files' own, or one that is added.
type slot struct {
	name string
	own  *profile // nil for ts, day and filename
}

// arrange lays out the relation: ts, day unless the files have one, their own
// columns, and filename if it is asked for.
func (ps profiles) arrange(c clock, o Options) []slot {
	names := ps.names()
	slots := []slot{{name: TimeColumn}}
	if ps.needDay(c) {
		slots = append(slots, slot{name: DayColumn})
	}
	for _, p := range ps {
		name := strings.TrimSpace(p.name)
		switch {
		case !strings.EqualFold(name, TimeColumn):
			slots = append(slots, slot{name, p})
		case p != c.time:
			slots = append(slots, slot{textfile.FreeName(TimeColumn, append(names, TimeColumn)), p})
		}
	}
	if o.Filename && !names.has(FileColumn) {
		slots = append(slots, slot{name: FileColumn})
	}
	return slots
}

// needDay reports whether day is derived from the time.
func (ps profiles) needDay(c clock) bool { return c.dated() && !ps.names().has(DayColumn) }

// source describes the relation of a query with these columns.
func (ps profiles) source(query string, c clock, o Options) Source {
	s := Source{SQL: query, Dated: c.dated(), Series: ps.series(c.dated()), Notes: []string{c.String()}}
	for _, slot := range ps.arrange(c, o) {
		s.Columns = append(s.Columns, slot.name)
	}
	if o.Filename && len(o.Files) > 1 && !s.Dated {
		s.Series = append(s.Series, FileColumn)
	}
	return s
}

// errNoRows is the error for files that hold no data.
func errNoRows(files []string) error {
	if len(files) > 1 {
		return fmt.Errorf("none of the %d files has a row of data", len(files))
	}
	return fmt.Errorf("%s has no rows of data", files[0])
}
