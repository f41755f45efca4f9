// The wait for the next event, and the number of events within a horizon.

package model

import (
	"context"
	"math"

	"github.com/hxsql/hxsql/model/internal/forecast"
	"github.com/hxsql/hxsql/model/internal/simulate"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// MonteCarlo says how to simulate for a volatility or a forecast.
type MonteCarlo struct {
	Paths int // the default is 10,000
	Seed  uint64
	// Workers is the most cores to use, and never changes the result. The default is all.
	Workers int
}

// An Outlook is the mean and some quantiles of something that is yet to happen.
type Outlook struct{ Mean, Q05, Q25, Q50, Q75, Q95 float64 }

func newOutlook(mean float64, quantile func(p float64) float64) Outlook {
	return Outlook{mean, quantile(0.05), quantile(0.25), quantile(0.5), quantile(0.75), quantile(0.95)}
}

// A Forecast is the wait for the next event, in seconds, and the number of events within a horizon.
type Forecast struct{ Wait, Count Outlook }

// Forecast looks ahead from the last of the events or, when they have a Stop,
// from then, given that nothing has happened since. The wait is exact, and the
// count is simulated; it is NaN when the horizon is 0. A model with the
// [Empirical] law resamples its residuals on the events.
func (m Model) Forecast(ctx context.Context, ev *Events, horizon float64, mc MonteCarlo) (Forecast, error) {
	origin, err := m.origin(ctx, ev)
	if err != nil {
		return Forecast{}, err
	}
	if err := verify.Within("horizon", horizon, 0, verify.Huge); err != nil {
		return Forecast{}, err
	}
	mean, quantile := math.NaN(), func(float64) float64 { return math.NaN() }
	if horizon > 0 {
		if mean, quantile, err = origin.Count(ctx, horizon, simulate.MonteCarlo(mc)); err != nil {
			return Forecast{}, err
		}
	}
	return Forecast{newOutlook(origin.MeanWait(), origin.WaitQuantile), newOutlook(mean, quantile)}, nil
}

func (m Model) origin(ctx context.Context, ev *Events) (_ *forecast.Origin, err error) {
	if needDraws(m.Law) != nil {
		if m, err = m.Bootstrap(ctx, ev); err != nil {
			return nil, err
		}
	}
	p, err := bind(m, ev)
	if err != nil {
		return nil, err
	}
	return forecast.NewOrigin(oneCore(ctx), *p, &ev.series)
}
