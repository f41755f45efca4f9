// What a model expected of each event.

package model

import (
	"context"

	"github.com/hxsql/hxsql/model/internal/events"
)

// A FilteredEvent is an event and its reading.
type FilteredEvent struct {
	Row  int // in the input; of merged rows, one with the largest mark
	Type int
	// These are as in a [Reading].
	Intensity, Background, ExpResidual float64
}

// eventsBetweenChecks is how often a pass looks whether it was cancelled.
const eventsBetweenChecks = 1024

// FilterHX feeds rows to a [State] in order of session and time, and returns
// each event's reading. The rows become events as in [AssessHX], and without
// adapt the residuals are those that it scores. With adapt it refuses nights as [ForecastHX] does.
func FilterHX[T Time](ctx context.Context, rows Rows[T], marks []float64, m HX, adapt bool) ([]FilteredEvent, error) {
	s, err := m.NewState(0, adapt)
	if err != nil {
		return nil, err
	}
	l, err := timelineFor(m, rows, marks)
	if err != nil {
		return nil, err
	}
	filtered := make([]FilteredEvent, len(l.Times))
	for _, w := range l.Windows {
		if adapt {
			if err := s.refuseNights(l.Times[w.Lo:w.Hi], w.Origin); err != nil {
				return nil, err
			}
		}
		s.tracker.Open(w.Origin)
		for i := w.Lo; i < w.Hi; i++ {
			if i%eventsBetweenChecks == 0 && ctx.Err() != nil {
				return nil, ctx.Err()
			}
			r, _ := s.tracker.Add(l.Times[i], int(l.Types[i]), markOf(l, i))
			filtered[i] = FilteredEvent{int(l.Rows[i]), int(l.Types[i]), r.Intensity, r.Background, r.Residual}
		}
		s.tracker.Close(w.Length)
	}
	return filtered, nil
}

func markOf(l *events.Timeline, event int) float64 {
	if l.Marks == nil {
		return 0
	}
	return l.Marks[event]
}
