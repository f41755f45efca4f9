// A model that a live program feeds event by event.

package model

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/outlook"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A State is an [HX] that follows one session of events as they come, in
// constant memory. Its times are seconds from the session's origin, so that they
// keep their precision. It is not safe for concurrent use.
type State struct {
	tracker       *outlook.Tracker
	adapt, marked bool
	latest        float64 // the time of the latest row
	forecaster    *outlook.Forecaster
	horizon       float64 // the forecaster's
}

// A Reading is what a model expected of an event, from the earlier ones alone.
type Reading struct {
	// Intensity is the type's just before the event, in events a second. On a
	// rounded clock it is the mean over the event's tick.
	Intensity float64
	// Background is the baseline's share of the type's psi.
	Background float64
	// ExpResidual is the cumulative hazard since the type's last event, which is
	// unit exponential if the model is right. It is NaN at the session's origin.
	ExpResidual float64
	// Merged marks a row that joined an earlier one of its instant and type. The numbers are then 0.
	Merged bool
}

// A CountForecast is the forecast for one type.
type CountForecast struct {
	// Intensity is the type's at the time of the forecast, in events a second.
	Intensity float64
	// Mean and the quantiles are those of the events within the horizon.
	Mean, Q05, Q50, Q95 float64

	count outlook.Count
}

// Tail returns the forecast's chance of so many events or more.
func (f CountForecast) Tail(count int) float64 {
	if f.count == (outlook.Count{}) {
		return math.NaN()
	}
	return f.count.Tail(float64(count))
}

// NewState returns the model with no past, at an origin in seconds on its
// baselines' clock, which for timestamps is Unix time. With adapt, the level of
// each baseline and the spread of the forecasts follow the session.
func (m HX) NewState(origin float64, adapt bool) (*State, error) {
	p, err := m.process()
	if err != nil {
		return nil, err
	}
	s := &State{tracker: outlook.NewTracker(p, m.Clock, m.KeepsTies, adapt), adapt: adapt, marked: m.Marks != nil}
	return s, s.open(origin)
}

func (s *State) open(origin float64) error {
	if err := verify.Within("origin", origin, -verify.Huge, verify.Huge); err != nil {
		return err
	}
	s.tracker.Open(origin)
	s.latest = 0
	return nil
}

// NextSession ends the session at a time, and starts one with no past at another origin.
func (s *State) NextSession(end, origin float64) error {
	if err := errors.Join(s.checkTime(end), verify.Within("origin", origin, -verify.Huge, verify.Huge)); err != nil {
		return err
	}
	s.tracker.Close(end)
	return s.open(origin)
}

func (s *State) checkTime(t float64) error {
	if t >= s.latest && t < verify.Huge {
		return nil
	}
	return fmt.Errorf("the time %v is not finite, or is before %v, which the session has reached: give seconds from its origin, in order", t, s.latest)
}

// Add takes in a row, and does not allocate. Types count from 0, and a model
// without marks ignores the mark. Rows are rounded to the model's clock, and
// ties are treated as in its fit. After an error the state is as it was.
func (s *State) Add(t float64, typ int, mark float64) (Reading, error) {
	switch {
	case !(t >= s.latest && t < verify.Huge):
		return Reading{}, s.checkTime(t)
	case typ < 0 || typ >= s.tracker.Types():
		return Reading{}, fmt.Errorf("the model's types run from 0 to %d, and a row has %d", s.tracker.Types()-1, typ)
	case !s.marked:
		mark = 0
	case !(math.Abs(mark) < verify.Huge):
		return Reading{}, errors.New("a mark is NaN, infinite or beyond 1e100: leave such rows out")
	}
	s.latest = t
	r, event := s.tracker.Add(t, typ, mark)
	return Reading{r.Intensity, r.Background, r.Residual, !event}, nil
}

// Forecast returns, by type, the forecast of the events from t until a horizon
// later, given that none came between the latest row and t. It does not change
// what the state gives later. It is quickest when the horizon is that of the call before.
func (s *State) Forecast(ctx context.Context, t, horizon float64) ([]CountForecast, error) {
	if err := errors.Join(s.checkTime(t), verify.Within("horizon", horizon, verify.Tiny, verify.Huge), ctx.Err()); err != nil {
		return nil, err
	}
	if horizon != s.horizon {
		forecaster, err := outlook.NewForecaster(ctx, s.tracker, horizon)
		if err != nil {
			return nil, err
		}
		s.forecaster, s.horizon = forecaster, horizon
	}
	outlooks := make([]outlook.Outlook, s.tracker.Types())
	if err := s.forecaster.At(ctx, t, outlooks); err != nil {
		return nil, err
	}
	forecasts := make([]CountForecast, len(outlooks))
	for typ, o := range outlooks {
		forecasts[typ] = CountForecast{o.Intensity, o.Mean, o.Quantile(0.05), o.Quantile(0.5), o.Quantile(0.95), o.Count}
	}
	return forecasts, nil
}
