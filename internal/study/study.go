// Package study fits each group of a set of tick files. It is the SQL behind
// hxsql fit and hxsql report, and keeps its work in the tables of a database
// that is its own, on one connection.
package study

import (
	"context"
	"database/sql"
	"fmt"

	"github.com/hxsql/hxsql/internal/ticks"
)

// DefaultDt is the paper's sampling interval, in seconds.
const DefaultDt = 0.5

// A Spec says what to read and what to fit.
type Spec struct {
	Read ticks.Options
	By   []string // the columns of a group

	Where string // the SQL of the rows to keep

	// With a Price, the events are its moves at intervals of Dt seconds, or of AutoDt. It is a column, mid, or an expression.
	// Seq is a column that orders the rows of one instant.
	Price, Seq string
	Dt         float64
	Paths      int // of flex_vol; 0 leaves it out
	Seed       int64

	Model Options // of flex_fit

	// Auto makes hx_fit the model of Fit. Type and Mark are its columns or expressions.
	Auto       bool
	Type, Mark string
	HX         Options // of hx_fit
}

// A Study is a Spec whose files have been looked at.
type Study struct {
	Spec  Spec
	Dated bool     // the times are dates and times, not seconds
	Notes []string // for the user: what was chosen, assumed and skipped

	db     *sql.DB
	source ticks.Source
	traits []string // the select list of event_type and event_mark
	told   int      // how many of the notes
}

// Open looks at the files and makes the view ticks, with the columns ts, day, key0,
// key1..., series0, series1... and, if the spec has them, price, placeholder, seq, event_type and event_mark.
func Open(ctx context.Context, db *sql.DB, spec Spec) (*Study, error) {
	db.SetMaxOpenConns(1)     // variables belong to a connection
	spec.Read.Filename = true // a column that is not used costs nothing
	spec.Read.KeepPlaceholders = true
	source, err := ticks.Plan(ctx, spec.Read)
	if err != nil {
		return nil, err
	}
	s := &Study{Spec: spec, Dated: source.Dated, Notes: source.Notes, db: db, source: source}
	return s, s.createView(ctx)
}

// keys are the study's own names for the columns of a group, which no file's can clash with.
func (s *Study) keys() []string {
	keys := make([]string, len(s.Spec.By))
	for i := range keys {
		keys[i] = fmt.Sprint("key", i)
	}
	return keys
}

// NewNotes returns the notes that it has not returned before.
func (s *Study) NewNotes() []string {
	notes := s.Notes[s.told:]
	s.told = len(s.Notes)
	return notes
}

func (s *Study) notef(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

// exec runs a statement. Whatever comes from the user must already be quoted.
func (s *Study) exec(ctx context.Context, format string, args ...any) error {
	_, err := s.db.ExecContext(ctx, fmt.Sprintf(format, args...))
	return plain(ctx, err)
}
