package catalog

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/internal/runsort"
	"github.com/hxsql/hxsql/model"
)

// A series is the rows of one group, while its result is computed.
type series struct {
	*layout
	columns  [roles][]int64 // nil where absent
	watched  []int64        // the sessions of the rows that had no event
	timeline timeline
	workers  int
	echo     duck.ID         // the type that a ts is returned in
	results  *budget.Account // holds what a result takes, until it is written

	// These are used again for the next group.
	eventBuffer model.Events
	wordBuffer  []int64
	floatBuffer []float64
}

var spareSeries = sync.Pool{New: func() any { return new(series) }}

// load reads a group, and sorts it. The model takes rows in any order, but is
// fastest on sorted ones, and only here is it known that they come in runs.
func (s *series) load(ctx context.Context, g *duck.Group) error {
	n, width := g.Len(), s.Width()
	s.wordBuffer, s.columns = resize(s.wordBuffer, n*width), [roles][]int64{}
	for i, r := range s.words {
		s.columns[r] = s.wordBuffer[i*n : (i+1)*n]
	}
	sorted := width == 1
	if s.watched = nil; sorted {
		runsort.Sort(ctx, s.columns[tsRole], g.Pieces(), s.workers)
	} else {
		transpose(s.wordBuffer, g.Pieces(), width)
		s.setEmptyAside()
		s.sortRows(ctx)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	ts := s.columns[tsRole]
	if s.clock.Class() == duck.Floating {
		s.floatBuffer = resize(s.floatBuffer, len(ts))
		s.timeline = times[float64](s.clock.floats(fromKeys(s.floatBuffer, ts)))
		return s.clock.checkRange(ts, sorted)
	}
	ticks, err := s.clock.ticks(ts, s.columns[tsHighRole], sorted)
	s.timeline = times[int64](ticks)
	return err
}

// transpose writes rows of a width into dst, column after column.
func transpose(dst []int64, pieces [][]int64, width int) {
	n, row := len(dst)/width, 0
	for _, piece := range pieces {
		for i := 0; i < len(piece); i, row = i+width, row+1 {
			for column, word := range piece[i : i+width] {
				dst[column*n+row] = word
			}
		}
	}
}

// setEmptyAside takes the rows that have no event out of the columns, and keeps their sessions.
func (s *series) setEmptyAside() {
	if !s.keepsEmpty() || !slices.Contains(s.columns[tsRole], nullWord) {
		return
	}
	events := []int{}
	for row, ts := range s.columns[tsRole] {
		if ts == nullWord {
			s.watched = append(s.watched, s.columns[sessionRole][row])
		} else {
			events = append(events, row)
		}
	}
	for _, r := range s.words {
		s.columns[r] = pick(s.columns[r], events)
	}
}

// sortRows orders the columns by session, ts and seq.
func (s *series) sortRows(ctx context.Context) {
	ts, seq := s.columns[tsRole], s.columns[seqRole]
	var order []int
	if s.columns[sessionRole] == nil {
		order = runsort.Order(ctx, ts, seq, s.workers)
	}
	for _, rows := range s.sessionRows() {
		order = append(order, pick(rows, runsort.Order(ctx, pick(ts, rows), pick(seq, rows), s.workers))...)
	}
	if !slices.IsSorted(order) {
		for _, r := range s.words {
			copy(s.columns[r], pick(s.columns[r], order))
		}
	}
}

// sessionRows returns the rows of each session, if there are sessions.
func (s *series) sessionRows() (sessions [][]int) {
	for row, session := range s.sessionNumbers() {
		for len(sessions) <= session {
			sessions = append(sessions, nil)
		}
		sessions[session] = append(sessions[session], row)
	}
	return sessions
}

// typedEvents are events, and what is known of their types.
type typedEvents struct {
	*model.Events
	several bool
	types   []string
	model   *given // the model that was given, with its types in that order
}

// events returns the rows as events, which are good until the next group is loaded.
func (s *series) events() (*typedEvents, error) {
	rows := model.Rows[int64]{Sessions: s.watchedSessions(), Ties: s.ties, Workers: s.workers}
	events := &typedEvents{Events: &s.eventBuffer, several: slices.Contains(s.words, typeRole), model: s.model}
	var err error
	if events.several {
		var known []string
		modelled := 0
		if s.model != nil {
			known, modelled = s.model.types, len(s.model.multi.Mu)
		}
		if rows.Types, events.types, err = s.typeNumbers(model.TypeLimit, known, modelled); err != nil {
			return nil, err
		}
		rows.NumTypes = len(events.types)
	}
	return events, s.timeline.fill(events.Events, rows)
}

// sessionNumbers numbers the rows' sessions in order, if they have any.
func (s *series) sessionNumbers() []int {
	words := s.columns[sessionRole]
	if words == nil {
		return nil
	}
	return positions(words, s.sessions.distinct(words))
}

// watchedSessions is [series.sessionNumbers], followed by the numbers of the sessions that have no events.
func (s *series) watchedSessions() []int {
	if s.watched == nil {
		return s.sessionNumbers()
	}
	words := slices.Concat(s.columns[sessionRole], s.watched)
	return positions(words, s.sessions.distinct(words))
}

// typeNumbers numbers the rows' types, and returns the label of each number.
// The order is that of a model's known labels or of the option types, or else sorted.
// modelled is the number of a given model's types.
func (s *series) typeNumbers(most int, known []string, modelled int) (numbers []int, labels []string, err error) {
	whose := "the model's types"
	switch listed := s.listedTypes; {
	case listed == nil:
	case len(listed) > most:
		return nil, nil, fmt.Errorf("types lists %d, and the most is %d", len(listed), most)
	case known != nil && !slices.Equal(known, listed):
		return nil, nil, fmt.Errorf("types differs from the model's own, %s; leave the option out", strings.Join(known, ", "))
	case modelled > 0 && modelled != len(listed):
		return nil, nil, fmt.Errorf("types lists %d, and the model has %d", len(listed), modelled)
	default:
		known, whose = listed, "the types listed"
	}
	words := s.columns[typeRole]
	met := s.types.distinct(s.observed(words))
	if len(met) > most {
		return nil, nil, fmt.Errorf("type has %d values in one group, and the most is %d", len(met), most)
	}
	for _, word := range met {
		labels = append(labels, s.types.text(word))
	}
	switch {
	case known != nil:
		index := map[int64]int{}
		for i, word := range met {
			if index[word] = slices.Index(known, labels[i]); index[word] < 0 {
				return nil, nil, fmt.Errorf("type %s is not among %s, %s", labels[i], whose, strings.Join(known, ", "))
			}
		}
		return translate(words, index), known, nil
	case modelled > 0 && len(met) > 0 && len(met) != modelled:
		return nil, nil, fmt.Errorf("the model has %d types and a group has %d; if a group may lack some, name them in the option types, or in the model's field types",
			modelled, len(met))
	}
	return positions(words, met), labels, nil
}

// observed returns the part of a column that lies from start to stop.
func (s *series) observed(column []int64) []int64 {
	if s.start == nil && s.stop == nil {
		return column
	}
	var inside []int64
	for row, word := range column {
		if s.timeline.within(row) {
			inside = append(inside, word)
		}
	}
	return inside
}
