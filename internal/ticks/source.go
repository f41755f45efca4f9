package ticks

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/textfile"
)

// Columns that the reader adds.
const (
	TimeColumn = "ts"
	DayColumn  = "day"
	FileColumn = "filename"
	utcColumn  = "ts_utc"
)

// A Source is a set of files as a relation.
type Source struct {
	SQL     string // a query for all of the rows
	Columns List
	// Dated is true when ts is a TIMESTAMP_NS, and false when it is a DOUBLE of seconds.
	Dated bool
	// InUTC is true when ts is known to be in UTC, and no zone was asked for.
	InUTC bool
	// UTC is the column that has the instants, if ts has been turned into local times.
	UTC string
	// Day is the SQL of the day of ts, and Overnight says that it is that of a session across midnight.
	Day       string
	Overnight bool
	// Series are the columns that may tell one series from another.
	Series List
	// Notes tell what was chosen, assumed or skipped.
	Notes []string

	// Reals are the columns of the type DOUBLE.
	Reals List

	own  profiles
	name map[*profile]string // of each in the relation
}

// Find returns the name of the column that a user means.
func (s Source) Find(name string) (string, error) {
	p := s.own.find(name)
	added := s.Columns.has(name) && !slices.ContainsFunc(s.own, func(p *profile) bool { return strings.EqualFold(s.name[p], strings.TrimSpace(name)) })
	if column, ok := s.name[p]; ok && !added {
		return column, nil
	}
	return s.Columns.Find(name)
}

// Quotes returns the columns of the best bid and ask, if there are such.
func (s Source) Quotes() (bid, ask string, ok bool) {
	b, a := s.own.findQuotes()
	return s.name[b], s.name[a], b != nil
}

// Placeholder returns the SQL of the test that a column's value stands for "no price".
// It is empty for a column that has no such values, or that is named as a size, unless it is known to be a price.
func (s Source) Placeholder(column string, known bool) string {
	for _, p := range s.own {
		if s.name[p] == column && (known || p.numeric() && !p.namesSize()) {
			return fmt.Sprintf("if(%s, false, %s)", ordinaryPrice(column), p.placeholder(column))
		}
	}
	return ""
}

// A layout is what is known of a set of files of one format.
type layout struct {
	profiles
	options   Options
	clock     clock
	rollover  *rollover
	notes     []string
	firstRows []int // where each file begins in the sample, if that is known
}

// judge finds the time.
func (l *layout) judge(j judge) (err error) {
	j.profiles, j.options = l.profiles, l.options
	if l.clock, err = j.findClock(); err != nil {
		return err
	}
	l.options, l.notes, l.rollover = j.options, append(l.notes, j.notes...), l.findRollover(l.clock)
	return nil
}

// A slot is a column as it is read: one of the files' own, or one that is added.
type slot struct {
	name string
	own  *profile // nil for ts and filename
}

// slots lays out ts, the files' own columns, and filename if it is asked for.
// An own column that has the name of ts, or of day but another meaning, steps aside.
func (l *layout) slots() []slot {
	names := l.names()
	slots := []slot{{name: TimeColumn}}
	for _, p := range l.profiles {
		switch name := strings.TrimSpace(p.name); {
		case strings.EqualFold(name, TimeColumn) && slices.Contains(l.clock.columns(), p):
		case strings.EqualFold(name, TimeColumn):
			slots = append(slots, slot{textfile.FreeName(TimeColumn, append(names, TimeColumn)), p})
		case strings.EqualFold(name, DayColumn) && l.clock.dated() && l.clock.isDayOfMonth(p):
			slots = append(slots, slot{textfile.FreeName(name, append(names, name)), p})
		default:
			slots = append(slots, slot{name, p})
		}
	}
	if l.options.Filename && !names.has(FileColumn) {
		slots = append(slots, slot{name: FileColumn})
	}
	return slots
}

// source wraps a query for the slots: it gives local times, derives the day, voids placeholders and keeps the hours.
func (l *layout) source(query string, kindOf func(slot) Kind) Source {
	o, c := l.options, l.clock
	sessions, _ := parseHours(o.Hours)
	s := Source{Dated: c.dated(), InUTC: c.zoned() && o.Zone == "", Day: daySQL(sessions), name: map[*profile]string{}}
	s.Overnight = s.Dated && s.Day != daySQL(nil)
	var items []string
	for _, slot := range l.slots() {
		item := quote.Ident(slot.name)
		if p := slot.own; p != nil {
			s.own, s.name[p] = append(s.own, p), slot.name
			kind := kindOf(slot)
			if kind == Real {
				s.Reals = append(s.Reals, slot.name)
			}
			if p.namesPrice() && (kind == Real || kind == Integer) && !o.KeepPlaceholders {
				item = fmt.Sprintf("CASE WHEN %s THEN %s WHEN %s THEN NULL ELSE %[2]s END AS %[2]s", ordinaryPrice(slot.name), item, p.placeholder(slot.name))
			}
			if !p.garbled && (p.named(symbolWords) || !s.Dated && (p.named(dateWords) || p.dateRank() >= tradingDate)) {
				s.Series = append(s.Series, slot.name)
			}
		}
		s.Columns, items = append(s.Columns, slot.name), append(items, item)
	}
	if s.Dated && !s.Columns.has(DayColumn) {
		s.Columns, items = slices.Insert(s.Columns, 1, DayColumn), slices.Insert(items, 1, s.Day+" AS day")
	}
	if s.Dated && c.zoned() && o.Zone != "" {
		s.UTC = textfile.FreeName(utcColumn, s.Columns)
		s.Columns, items = append(s.Columns, s.UTC), append(items, s.UTC)
		query = fmt.Sprintf("SELECT * REPLACE (make_timestamp_ns(%s(epoch_ns(ts), %s)) AS ts), ts AS %s FROM (%s)", LocalFunction, quote.String(o.Zone), s.UTC, query)
	}
	if s.SQL = fmt.Sprintf("SELECT %s FROM (%s)", strings.Join(items, ", "), query); sessions != nil {
		s.SQL += " WHERE " + duringSQL(sessions, s.Dated)
	}
	s.Notes = l.describe(s)
	return s
}

// describe returns the notes, the choice of the time first.
func (l *layout) describe(s Source) []string {
	choice, o := l.clock.String(), l.options
	var notes []string
	switch {
	case s.UTC != "":
		choice += ", in " + o.Zone
	case l.clock.zoned() && l.clock[0].Form != epoch:
		choice += ", in UTC"
	}
	switch {
	case o.Zone != "" && s.UTC == "":
		notes = append(notes, "--tz changes nothing: the times lack a zone or a date, so they are taken as they are written")
	case o.Hours != "" && s.InUTC:
		notes = append(notes, "the hours are in UTC; give --tz for those of the exchange")
	}
	if s.Overnight {
		notes = append(notes, "a session across midnight has the day on which it closes")
	}
	if l.rollover != nil {
		notes = append(notes, l.rollover.notes(l.clock, l.firstRows)...)
	}
	return slices.Concat([]string{choice}, notes, l.notes)
}

// among reports whether any of the user's names means a slot.
func (l *layout) among(names List, s slot) bool {
	return slices.ContainsFunc(names, func(name string) bool { return l.find(name) == s.own })
}

// withFiles notes that each of several files may be a day of its own, if the times do not say.
func (s Source) withFiles(o Options, files int) Source {
	if o.Filename && files > 1 && !s.Dated {
		s.Series = append(s.Series, FileColumn)
	}
	return s
}

func union(a, b Source) (Source, error) {
	if a.Dated != b.Dated {
		return Source{}, errors.New("the times have dates in some files and not in others: read the text and the Parquet files apart")
	}
	a.SQL = fmt.Sprintf("(%s) UNION ALL BY NAME (%s)", a.SQL, b.SQL)
	a.Columns = append(a.Columns, slices.DeleteFunc(b.Columns, a.Columns.has)...)
	a.Series = append(a.Series, slices.DeleteFunc(b.Series, a.Series.has)...)
	a.Notes = append(a.Notes, slices.DeleteFunc(b.Notes, List(a.Notes).has)...)
	a.InUTC, a.UTC, a.own = a.InUTC || b.InUTC, max(a.UTC, b.UTC), append(a.own, b.own...)
	a.Reals = slices.DeleteFunc(a.Reals, func(name string) bool { return !b.Reals.has(name) })
	maps.Copy(a.name, b.name)
	return a, nil
}
