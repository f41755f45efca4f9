package catalog

import (
	"context"
	"math"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
)

func flexLoglik() Entry {
	return loglikAggregate(tsRole, oneTypeOptions).declare(Entry{
		Name:        "flex_loglik",
		Arguments:   "ts, model or opts",
		Returns:     "DOUBLE",
		Description: "The log-likelihood of the events under a model, or under their own fit if opts has no model.",
		Example:     "SELECT flex_loglik(ts, {mu: 1, alpha: 0, beta: 1}) AS loglik FROM (VALUES (0), (1), (3)) AS ticks(ts)",
	})
}

func loglikAggregate(second role, options []*Option) *aggregate[float64] {
	return &aggregate[float64]{
		call:      call{second: second, grammar: grammar{options: slices.Concat(flexOptions, options)}},
		needsOpts: true,
		shape:     always(duck.AsDouble),
		compute:   computeLoglik,
		empty:     math.NaN(),
	}
}

func computeLoglik(ctx context.Context, s *series) (float64, error) {
	events, m, err := s.process(ctx)
	if m == nil {
		return math.NaN(), err
	}
	return m.process().LogLik(ctx, events.Events)
}
