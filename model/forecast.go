package model

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// An Outlook is the mean and some quantiles of something that is yet to happen.
type Outlook struct{ Mean, Q05, Q25, Q50, Q75, Q95 float64 }

func outlook(mean float64, quantile func(p float64) float64) Outlook {
	return Outlook{mean, quantile(0.05), quantile(0.25), quantile(0.5), quantile(0.75), quantile(0.95)}
}

// A Forecast is the wait for the next event, in seconds, and the number of events within a horizon.
type Forecast struct{ Wait, Count Outlook }

// Forecast looks ahead from the last of the events or, when they have a Stop,
// from then, given that nothing has happened since. The wait is exact, and the
// count is simulated; it is NaN when the horizon is 0. A model with the
// [Empirical] law resamples its residuals on the events.
func (m Model) Forecast(ctx context.Context, ev *Events, horizon float64, mc MonteCarlo) (Forecast, error) {
	v, err := m.vantage(ctx, ev)
	if err != nil {
		return Forecast{}, err
	}
	if err := verify.Within("horizon", horizon, 0, verify.Huge); err != nil {
		return Forecast{}, err
	}
	nan := math.NaN()
	f := Forecast{outlook(v.meanWait(), v.waitQuantile), outlook(nan, func(float64) float64 { return nan })}
	if horizon > 0 {
		f.Count, err = v.count(ctx, horizon, mc, mixFloats(mix(mc.Seed, v.digest()), ev.series.Gaps...))
	}
	return f, err
}

// A vantage is a system that has been quiet for some time since its last event.
type vantage struct {
	*system
	last         level
	quiet, spent float64 // the seconds, and phi over them
}

func (m Model) vantage(ctx context.Context, ev *Events) (v *vantage, err error) {
	if e, ok := m.Law.(Empirical); ok && len(e.sorted) == 0 {
		if m, err = m.Bootstrap(ctx, ev); err != nil {
			return nil, err
		}
	}
	s, err := bind(m, &ev.series)
	if err != nil {
		return nil, err
	}
	if !s.markov() {
		return nil, errNotMarkov
	}
	s.excitation = s.review(parallel.Job{Ctx: ctx, Workers: 1}, &ev.series, nil).excitation
	v = &vantage{system: s, last: level{&s.tracks[0], s.excitation}}
	if final := ev.series.Sessions[len(ev.series.Sessions)-1]; final.Censored {
		v.quiet = ev.series.Gaps[final.Hi-1]
		_, v.spent = v.last.after(v.quiet)
	}
	if math.IsInf(s.law.LogSurvival(v.spent), -1) {
		return nil, errors.New("the time from the last event to stop is longer than the model's law allows: use an earlier stop, or another law")
	}
	return v, ctx.Err()
}

// waitAt returns the wait that is passed with a chance of exp(-h).
func (v *vantage) waitAt(h float64) float64 {
	var residual float64
	switch h -= v.law.LogSurvival(v.spent); {
	case h < 12 || v.law.Scorer() == nil:
		residual = v.law.Quantile(-math.Expm1(-h))
	default: // too far out for a probability to hold
		residual = law.InverseHazard(v.law, h)
	}
	return v.waitFor(residual)
}

func (v *vantage) waitFor(residual float64) float64 { return max(v.last.wait(residual)-v.quiet, 0) }

func (v *vantage) waitQuantile(p float64) float64 { return v.waitAt(law.CumulativeHazard(p)) }

// meanWait integrates waitAt(h)*exp(-h) by the trapezoid rule in log(h).
func (v *vantage) meanWait() (mean float64) {
	if e, ok := fromEngine(v.law).(Empirical); ok {
		longer := e.sorted[e.upTo(v.spent):]
		for _, residual := range longer {
			mean += v.waitFor(residual) / float64(len(longer))
		}
		return mean
	}
	const step = 1.0 / 32
	for logH := -16.0; logH < 5.5; logH += step {
		h := math.Exp(logH)
		mean += v.waitAt(h) * math.Exp(-h) * h * step
	}
	return mean
}

func (v *vantage) count(ctx context.Context, horizon float64, mc MonteCarlo, key uint64) (Outlook, error) {
	expected, err := mc.prepare(v.system, horizon)
	if err != nil {
		return Outlook{}, err
	}
	frequency := map[float64]float64{}
	err = mc.run(ctx, key, func(ctx context.Context, r *randomStream, counts *[lanes]float64) (err error) {
		s := *v.system
		s.excitation = make([]float64, len(v.excitation))
		w := s.walker(r.Rand)
		for lane := 0; lane < lanes && err == nil; lane++ {
			wait := v.waitAt(r.ExpFloat64())
			copy(s.excitation, v.excitation)
			(&level{v.last.track, s.excitation}).advance(v.quiet+wait, 0)
			counts[lane], err = countUntil(ctx, w, horizon-wait, runaway(expected))
		}
		return err
	}, func(count float64) { frequency[count]++ })
	if err != nil {
		return Outlook{}, err
	}
	counts := slices.Sorted(maps.Keys(frequency))
	weights := make([]float64, len(counts))
	for i, count := range counts {
		weights[i] = frequency[count]
	}
	return outlook(stat.Mean(counts, weights), func(p float64) float64 { return stat.Quantile(p, stat.Empirical, counts, weights) }), nil
}

// countUntil counts the events of a new path up to a time, with the one at 0 that starts it.
func countUntil(ctx context.Context, w walker, until float64, limit int64) (float64, error) {
	w.restart()
	var count int64
	for time := 0.0; time <= until; {
		steps, err := w.walk()
		if count > limit {
			err = errRunaway
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		for i := 0; i < len(steps) && time <= until; i++ {
			count, time = count+1, time+steps[i].tau
		}
	}
	return float64(count), nil
}
