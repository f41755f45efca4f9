package catalog

import (
	"context"
	"slices"

	"github.com/hxsql/hxsql/model"
)

// A timeline is the times of some rows, whether they are integers or floats.
type timeline interface {
	// fill makes ev the events of the rows, with the types, sessions, ties and
	// workers of the template.
	fill(ev *model.Events, template model.Rows[int64]) error
	estimateHX(context.Context, hxEvents, model.HXOptions) (model.HXFit, error)
	assessHX(context.Context, hxEvents, model.HX) (model.HXFit, error)
	filterHX(ctx context.Context, e hxEvents, m model.HX, adapt bool) ([]model.FilteredEvent, error)
	forecastHX(context.Context, *series, hxEvents, *hxFit, model.Schedule) ([]timedForecast, error)
	sparse(prices []float64, seq []int64, dt float64) ([]model.Move, error)
	// pick returns the timeline of some of the rows.
	pick(rows []int) timeline
	// within reports whether a row lies from start to stop.
	within(row int) bool
	// span returns the seconds from start to stop, which default to the first
	// and the last row.
	span() float64
}

type times[T model.Time] model.Rows[T]

func (t times[T]) rows(template model.Rows[int64]) model.Rows[T] {
	t.Types, t.NumTypes, t.Sessions = template.Types, template.NumTypes, template.Sessions
	t.Ties, t.Workers = template.Ties, template.Workers
	return model.Rows[T](t)
}

func (t times[T]) fill(ev *model.Events, template model.Rows[int64]) error {
	return model.ResetEvents(ev, t.rows(template))
}

func (t times[T]) estimateHX(ctx context.Context, e hxEvents, o model.HXOptions) (model.HXFit, error) {
	return model.EstimateHX(ctx, t.rows(e.template), e.marks, o)
}

func (t times[T]) assessHX(ctx context.Context, e hxEvents, m model.HX) (model.HXFit, error) {
	return model.AssessHX(ctx, t.rows(e.template), e.marks, m)
}

func (t times[T]) sparse(prices []float64, seq []int64, dt float64) ([]model.Move, error) {
	return model.Sparse(model.Quotes[T]{Times: t.Times, Prices: prices, Seq: seq, PerSecond: t.PerSecond}, dt)
}

func (t times[T]) pick(rows []int) timeline {
	t.Times = pick(t.Times, rows)
	return t
}

func (t times[T]) within(row int) bool {
	return (t.Start == nil || t.Times[row] >= *t.Start) && (t.Stop == nil || t.Times[row] <= *t.Stop)
}

func (t times[T]) span() float64 {
	if len(t.Times) == 0 {
		return 0
	}
	first, last := slices.Min(t.Times), slices.Max(t.Times)
	if t.Start != nil {
		first = *t.Start
	}
	if t.Stop != nil {
		last = *t.Stop
	}
	return max(0, float64(last-first)/t.PerSecond)
}

// pick returns some elements of a column, which stays nil if it is.
func pick[T any](column []T, rows []int) []T {
	if column == nil {
		return nil
	}
	picked := make([]T, len(rows))
	for i, row := range rows {
		picked[i] = column[row]
	}
	return picked
}
