package catalog

import (
	"context"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

func fhsSimulate() Entry {
	options := []*Option{nOption, horizonOption, pathsOption, seedOption, resumeOption}
	a := aggregate[[]model.Event]{
		call:    call{grammar: grammar{options: slices.Concat(options, flexOptions, oneTypeOptions)}},
		shape:   always(duck.AsRows(eventColumns()...)),
		compute: computeFHS,
	}
	return a.declare(Entry{
		Name:      "fhs_simulate",
		Arguments: "ts [, opts]",
		Returns:   "a list of path, i, ts, tau",
		Description: "Filtered historical simulation: fits the events, and simulates the fit with their own residuals, drawn with replacement. " +
			"`ts` is in seconds from the start of the path, which with `resume` is the last event, or `stop`. " + listLimit,
		Example: "SELECT path, count(*) AS events\n" +
			"FROM (SELECT unnest(fhs_simulate(ts, {method: 'gmm', paths: 2, n: 500}), recursive := true)\n" +
			"      FROM " + gammaTicks + ")\n" +
			"GROUP BY path ORDER BY path",
	})
}

func fhsSimulateMacro() Entry {
	return fromForm(fhsSimulate(), "WITH ticks AS (FROM "+gammaTicks+")\n"+
		"SELECT count(*) AS events, avg(tau).round() AS mean_gap FROM fhs_simulate(ticks, ts, {paths: 10})")
}

func computeFHS(ctx context.Context, s *series) ([]model.Event, error) {
	events, m, err := s.process(ctx)
	if m == nil || events.Len() < 2 {
		return nil, err
	}
	bootstrap, err := m.one.Bootstrap(ctx, events.Events)
	if err != nil {
		return nil, err
	}
	return simulateList(ctx, afterQuiet{bootstrap, events.Quiet()}, s.simulation, int64(events.Len()), s.results)
}
