package catalog

import (
	"context"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

func flexResiduals() Entry {
	return residualsAggregate(tsRole, oneTypeOptions).declare(Entry{
		Name:      "flex_residuals",
		Arguments: "ts [, opts]",
		Returns:   "a list of ts, tau, psi, intensity, residual, exp_residual",
		Description: "The residual of each gap, under a model or under the events' own fit. " +
			"`tau` is the gap in seconds that ends at `ts`; `psi` and `intensity` are taken just before the event. " +
			"Under a true model `residual` follows the model's law, and `exp_residual` is unit exponential.",
		Example: "SELECT ts, tau, residual.round(3) AS residual\n" +
			"FROM (SELECT unnest(flex_residuals(ts, " + hawkesModel + "), recursive := true)\n" +
			"      FROM (VALUES (0), (1), (3)) AS ticks(ts))",
	})
}

func flexResidualsMacro() Entry {
	return fromForm(flexResiduals(), "WITH ticks AS (FROM "+gammaTicks+")\n"+
		"SELECT avg(residual).round(1) AS mean, var_samp(residual).round(1) AS variance FROM flex_residuals(ticks, ts)")
}

type residual struct {
	ts    stamp
	label string
	*model.Residual
}

func residualsAggregate(second role, options []*Option) *aggregate[[]residual] {
	return &aggregate[[]residual]{
		call:      call{second: second, grammar: grammar{options: slices.Concat(flexOptions, options)}},
		returnsTS: true,
		shape: func(ts, label duck.ID) duck.Shape[[]residual] {
			columns := []duck.Column[*residual]{duck.Col("ts", asStamp(ts), func(r *residual) stamp { return r.ts })}
			if second == typeRole {
				columns = append(columns, duck.Col("type", asLabel(label), func(r *residual) string { return r.label }))
			}
			return duck.AsRows(append(columns,
				duck.Col("tau", duck.AsDouble, func(r *residual) float64 { return r.Tau }),
				duck.Col("psi", duck.AsDouble, func(r *residual) float64 { return r.Psi }),
				duck.Col("intensity", duck.AsDouble, func(r *residual) float64 { return r.Intensity }),
				duck.Col("residual", duck.AsDouble, func(r *residual) float64 { return r.Residual.Residual }),
				duck.Col("exp_residual", duck.AsDouble, func(r *residual) float64 { return r.ExpResidual }),
			)...)
		},
		compute: computeResiduals,
	}
}

func computeResiduals(ctx context.Context, s *series) ([]residual, error) {
	events, m, err := s.process(ctx)
	if m == nil {
		return nil, err
	}
	if err := s.results.Take(int64(events.Len()) * listRowBytes); err != nil {
		return nil, err
	}
	residuals, err := m.process().Residuals(ctx, events.Events)
	if err != nil {
		return nil, err
	}
	rows, stampOf := make([]residual, len(residuals)), s.stamper()
	for i := range rows {
		r := &rows[i]
		r.Residual = &residuals[i]
		if r.ts, err = stampOf(r.Row); err != nil {
			return nil, err
		}
		if events.several {
			r.label = events.types[r.Type]
		}
	}
	return rows, nil
}
