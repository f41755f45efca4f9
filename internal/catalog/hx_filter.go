package catalog

import (
	"context"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

var adaptOption = option("adapt", "Let the level of the baseline, and the spread of a forecast, follow each session.",
	"false", truth, func(s *settings) *bool { return &s.adapt })

func hxFilter() Entry {
	a := aggregate[[]filtered]{
		call:      call{grammar: grammar{options: slices.Concat([]*Option{adaptOption}, hxFitOptions, hxEventOptions)}},
		returnsTS: true,
		shape: func(ts, _ duck.ID) duck.Shape[[]filtered] {
			return duck.AsRows(
				duck.Col("ts", asStamp(ts), func(f *filtered) stamp { return f.ts }),
				duck.Col("type", asTypeLabel, func(f *filtered) *string { return f.label }),
				duck.Col("intensity", duck.AsDouble, func(f *filtered) float64 { return f.Intensity }),
				duck.Col("background", duck.AsDouble, func(f *filtered) float64 { return f.Background }),
				duck.Col("exp_residual", duck.AsDouble, func(f *filtered) float64 { return f.ExpResidual }))
		},
		compute: computeFiltered,
	}
	return a.declare(Entry{
		Name:      "hx_filter",
		Arguments: "ts [, opts]",
		Returns:   "a list of ts, type, intensity, background, exp_residual",
		Description: "What the model expected of each event: its type's `intensity` just before it, and the baseline's share of psi as `background`. " +
			"Under a true model `exp_residual` is unit exponential; it is NULL for an event that opens its session. " +
			"Given a `model`, from `hx_fit` or `flex_fit`, a row uses only the events before it. Without one, the events are fitted first.",
		Example: "SELECT ts, intensity.round(3) AS intensity, background.round(3) AS background, exp_residual.round(3) AS exp_residual\n" +
			"FROM (SELECT unnest(hx_filter(ts, " + hawkesModel + "), recursive := true)\n" +
			"      FROM (VALUES (0), (1), (3)) AS ticks(ts))",
	})
}

func hxFilterMacro() Entry {
	return followingForm(hxFilter(), "WITH ticks AS (FROM "+hawkesTicks+")\n"+
		"SELECT avg(background).round(1) AS background, avg(exp_residual).round(1) AS exp_residual FROM hx_filter(ticks, ts)")
}

// followingForm is [fromForm] for an aggregate that follows events with a model.
func followingForm(aggregate Entry, example string) Entry {
	e := fromForm(aggregate, example)
	e.Description += " A `model` that is NULL, or a fit without estimates, is an error. " +
		"In a join with its source the call must come first, as in `FROM " + e.Name + "(ticks, ts) JOIN ticks USING (ts)`."
	return e
}

type filtered struct {
	ts    stamp
	label *string
	*model.FilteredEvent
}

// asTypeLabel is text, since the type of a column inside opts cannot choose an overload.
var asTypeLabel = duck.OrNull(duck.Shape[*string]{Type: duck.AsVarchar.Type, Put: func(v *duck.Vector, row int, s *string) { v.SetText(row, *s) }})

// label returns that of a type, or nil for events without types.
func (f *hxFit) label(typ int) *string {
	if typ >= len(f.types) {
		return nil
	}
	return &f.types[typ]
}

// hxProcess returns the events and the model to follow them with: the given one
// or their own fit. It returns nil for a fit without estimates.
func (s *series) hxProcess(ctx context.Context) (hxEvents, *hxFit, error) {
	events, err := s.hxEvents()
	if err != nil {
		return events, nil, err
	}
	if s.hxModel == nil {
		fit, err := computeHXFit(ctx, s)
		if err != nil || !fit.estimated() {
			return events, nil, err
		}
		return events, fit, nil
	}
	given := *s.hxModel
	if len(events.types) > 0 {
		given.types = events.types
	}
	return events, &given, nil
}

func computeFiltered(ctx context.Context, s *series) ([]filtered, error) {
	events, fit, err := s.hxProcess(ctx)
	if fit == nil {
		return nil, err
	}
	if err := s.results.Take(int64(len(s.columns[tsRole])) * listRowBytes); err != nil {
		return nil, err
	}
	readings, err := s.timeline.filterHX(ctx, events, fit.HX, s.adapt)
	if err != nil {
		return nil, err
	}
	rows, stampOf := make([]filtered, len(readings)), s.stamper()
	for i := range rows {
		r := &readings[i]
		ts, err := stampOf(r.Row)
		if err != nil {
			return nil, err
		}
		rows[i] = filtered{ts, fit.label(r.Type), r}
	}
	return rows, nil
}

func (t times[T]) filterHX(ctx context.Context, e hxEvents, m model.HX, adapt bool) ([]model.FilteredEvent, error) {
	return model.FilterHX(ctx, t.rows(e.template), e.marks, m, adapt)
}
