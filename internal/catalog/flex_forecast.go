package catalog

import (
	"context"
	"math"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

func flexForecast() Entry {
	a := aggregate[*forecast]{
		call:    call{grammar: grammar{options: slices.Concat([]*Option{horizonOption}, drawOptions, flexOptions, oneTypeOptions, errorOptions)}},
		shape:   always(asForecast()),
		compute: computeForecast,
		empty:   unforeseen(unfitted, 0),
	}
	return a.declare(Entry{
		Name:      "flex_forecast",
		Arguments: "ts [, opts]",
		Returns: "status, wait_mean, wait_q05, wait_q25, wait_q50, wait_q75, wait_q95, " +
			"count_mean, count_q05, count_q25, count_q50, count_q75, count_q95, horizon, fit",
		Description: "Forecasts the seconds until the next event, and the number of events within `horizon`, which is NULL without one. " +
			"It looks ahead from the last event, or from `stop`, given that nothing has happened since.",
		Example: "SELECT f.wait_q50.round(1) AS median_wait, f.count_mean.round(-1) AS events\n" +
			"FROM (SELECT flex_forecast(ts, {horizon: 90}) AS f FROM " + gammaTicks + ")",
	})
}

type forecast struct {
	model.Forecast
	status  model.Status
	horizon float64
	fit     *fit
}

func unforeseen(f *fit, horizon float64) *forecast {
	nan := math.NaN()
	none := model.Outlook{Mean: nan, Q05: nan, Q25: nan, Q50: nan, Q75: nan, Q95: nan}
	return &forecast{model.Forecast{Wait: none, Count: none}, f.Status, horizon, f}
}

func computeForecast(ctx context.Context, s *series) (*forecast, error) {
	events, err := s.events()
	if err != nil {
		return nil, err
	}
	f, err := s.fit(ctx, events)
	if err != nil {
		return nil, err
	}
	result, m := unforeseen(f, s.simulation.Horizon), f.one
	switch {
	case s.model != nil && events.Len() > 0: // which needs no more history than there is
		result.status, m = model.OK, s.model.one
	case !f.usable():
		return result, nil
	}
	result.Forecast, err = m.Forecast(ctx, events.Events, result.horizon, s.monteCarlo(s.workers))
	return result, err
}

func asForecast() duck.Shape[*forecast] {
	type columns = []duck.Column[*forecast]
	outlook := func(name string, get func(*forecast) *model.Outlook) columns {
		return columns{
			duck.Col(name+"_mean", duck.AsDouble, func(f *forecast) float64 { return get(f).Mean }),
			duck.Col(name+"_q05", duck.AsDouble, func(f *forecast) float64 { return get(f).Q05 }),
			duck.Col(name+"_q25", duck.AsDouble, func(f *forecast) float64 { return get(f).Q25 }),
			duck.Col(name+"_q50", duck.AsDouble, func(f *forecast) float64 { return get(f).Q50 }),
			duck.Col(name+"_q75", duck.AsDouble, func(f *forecast) float64 { return get(f).Q75 }),
			duck.Col(name+"_q95", duck.AsDouble, func(f *forecast) float64 { return get(f).Q95 }),
		}
	}
	return duck.AsStruct(slices.Concat(
		columns{duck.Col("status", duck.AsVarchar, func(f *forecast) string { return string(f.status) })},
		outlook("wait", func(f *forecast) *model.Outlook { return &f.Wait }),
		outlook("count", func(f *forecast) *model.Outlook { return &f.Count }),
		columns{
			duck.Col("horizon", duck.OrNull(duck.AsDouble), func(f *forecast) float64 { return f.horizon }),
			duck.Col("fit", asFit, func(f *forecast) *fit { return f.fit }),
		})...)
}
