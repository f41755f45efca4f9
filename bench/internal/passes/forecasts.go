package passes

import (
	"context"
	"math"

	"github.com/hxsql/hxsql/model"
)

// forecasts times what follows a fit through a day: on a simulated one with a clock of milliseconds, and on real quotes.
func (b *bench) forecasts(quotes *model.Quotes[int64]) {
	day := model.HX{
		Baselines: []model.Baseline{{Knots: []float64{0, 3600, 19_800, 23_400}, Levels: []float64{0.6, 0.25, 0.2, 0.7}, Outside: 0.3}}, Period: 86_400,
	}
	for k := range 8 {
		day.Rates, day.Links = append(day.Rates, math.Pow(4, float64(k-2))), append(day.Links, model.Link{Scale: k, Weight: 0.1})
	}
	sim, err := day.Simulate(model.Simulation{Horizon: 23_400}, 0)
	if b.check(err); b.err != nil {
		return
	}
	rows, events := model.Rows[int64]{PerSecond: 1e3}, make([]model.Event, simulatedEvents)
	n, _ := sim.Read(events) // the day ends before the buffer does
	for _, e := range events[:n] {
		rows.Times = append(rows.Times, int64(e.Time*rows.PerSecond))
	}
	b.follow("a simulated day", rows, model.HXOptions{}, 1)
	b.follow("a simulated day, gamma", rows, model.HXOptions{Dist: "gamma"}, 0)
	if quotes != nil {
		b.follow("AMZN", b.moves(quotes, 0, 1), model.HXOptions{}, 1)
	}
}

// follow times the rows under their own fit. A scale of 0 leaves out the targets.
func (b *bench) follow(series string, rows model.Rows[int64], o model.HXOptions, scale float64) {
	ctx := context.Background()
	fit, err := model.EstimateHX(ctx, rows, nil, o)
	if b.check(err); b.err != nil {
		return
	}
	b.inPasses("hx_filter, "+series, rows, 5*scale, func() {
		_, err := model.FilterHX(ctx, rows, nil, fit.HX, false)
		b.check(err)
	})
	b.inPasses("hx_forecast of each minute, "+series, rows, 50*scale, func() {
		_, err := model.ForecastHX(ctx, rows, nil, fit.HX, model.Schedule{Every: 60, Adapt: true})
		b.check(err)
	})
	seconds := make([]float64, len(rows.Times))
	for i, t := range rows.Times {
		seconds[i] = float64(t-rows.Times[0]) / rows.PerSecond
	}
	b.inPasses("State.Add with adapt, "+series, rows, 4*scale, func() {
		state, err := fit.NewState(float64(rows.Times[0])/rows.PerSecond, true)
		for i := 0; i < len(seconds) && err == nil; i++ {
			_, err = state.Add(seconds[i], 0, 0)
		}
		b.check(err)
	})
}
