package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

var everyOption = option("every", "The time between forecasts, in seconds or as an `INTERVAL`. They stand at its multiples on the clock of `ts`.",
	"`horizon`, or else a minute", duration, func(s *settings) *float64 { return &s.every })

const defaultEvery = 60

func hxForecast() Entry {
	a := aggregate[[]timedForecast]{
		call: call{grammar: grammar{
			options:  slices.Concat([]*Option{everyOption, horizonOption.withDefault("`every`"), adaptOption.withDefault("true")}, hxFitOptions, hxEventOptions),
			defaults: settings{adapt: true},
		}},
		returnsTS: true,
		shape: func(ts, _ duck.ID) duck.Shape[[]timedForecast] {
			return duck.AsRows(
				duck.Col("ts", asStamp(ts), func(f *timedForecast) stamp { return f.ts }),
				duck.Col("type", asTypeLabel, func(f *timedForecast) *string { return f.label }),
				duck.Col("intensity", duck.AsDouble, func(f *timedForecast) float64 { return f.intensity }),
				duck.Col("count_mean", duck.AsDouble, func(f *timedForecast) float64 { return f.mean }),
				duck.Col("count_q05", duck.AsDouble, func(f *timedForecast) float64 { return f.q05 }),
				duck.Col("count_q50", duck.AsDouble, func(f *timedForecast) float64 { return f.q50 }),
				duck.Col("count_q95", duck.AsDouble, func(f *timedForecast) float64 { return f.q95 }),
				duck.Col("count", asCount, func(f *timedForecast) float64 { return f.count }),
				duck.Col("count_p", duck.AsDouble, func(f *timedForecast) float64 { return f.tail }))
		},
		compute: computeForecasts,
	}
	return a.declare(Entry{
		Name:      "hx_forecast",
		Arguments: "ts [, opts]",
		Returns:   "a list of ts, type, intensity, count_mean, count_q05, count_q50, count_q95, count, count_p",
		Description: "At each multiple of `every`, the mean and the quantiles of each type's events from `ts` until just before `ts + horizon`. " +
			"`count` is the events that came, and `count_p` the forecast's chance of as many or more; both are NULL past the end of the data. " +
			"Given a `model`, from `hx_fit` or `flex_fit`, a forecast uses only the events before it. Without one, the events are fitted first.",
		Example: "SELECT ts, count_mean.round(1) AS count_mean, count_q95, count, count_p.round(2) AS count_p\n" +
			"FROM (SELECT unnest(hx_forecast(ts, {model: " + hawkesModel + ", every: 5, adapt: false}), recursive := true)\n" +
			"      FROM (VALUES (0), (1), (7), (8), (9), (11)) AS ticks(ts))",
	})
}

func hxForecastMacro() Entry {
	return followingForm(hxForecast(), "WITH ticks AS (FROM "+hawkesTicks+")\n"+
		"SELECT avg((count BETWEEN count_q05 AND count_q95)::INT).round(1) AS covered FROM hx_forecast(ticks, ts, {every: 60})")
}

type timedForecast struct {
	ts                                          stamp
	label                                       *string
	intensity, mean, q05, q50, q95, count, tail float64
}

// asCount writes a whole number, and NaN as NULL.
var asCount = duck.Shape[float64]{Type: duck.AsBigInt.Type, Put: func(v *duck.Vector, row int, count float64) {
	if math.IsNaN(count) {
		v.SetNull(row)
	} else {
		v.SetInteger(row, int64(count))
	}
}}

func computeForecasts(ctx context.Context, s *series) ([]timedForecast, error) {
	schedule := model.Schedule{Every: cmp.Or(s.every, s.simulation.Horizon, defaultEvery), Horizon: s.simulation.Horizon, Adapt: s.adapt}
	if s.clock.ID == duck.Date && math.Mod(schedule.Every, duck.SecondsPerDay) != 0 {
		return nil, errors.New("every must be whole days for a ts that is a DATE: change it, or cast ts to TIMESTAMP")
	}
	schedule.Reserve = func(forecasts int) error { return s.results.Take(int64(forecasts) * 2 * listRowBytes) }
	events, fit, err := s.hxProcess(ctx)
	if fit == nil {
		return nil, err
	}
	return s.timeline.forecastHX(ctx, s, events, fit, schedule)
}

func (t times[T]) forecastHX(ctx context.Context, s *series, e hxEvents, fit *hxFit, schedule model.Schedule) ([]timedForecast, error) {
	forecasts, err := model.ForecastHX(ctx, t.rows(e.template), e.marks, fit.HX, schedule)
	if err != nil {
		return nil, err
	}
	rows, stampOf := make([]timedForecast, len(forecasts)), s.tickStamper(t.PerSecond)
	for i, f := range forecasts {
		ts := stamp{low: toKey(float64(f.Time))}
		if s.clock.Class() != duck.Floating {
			if ts, err = stampOf(int64(f.Time)); err != nil {
				return nil, err
			}
		}
		rows[i] = timedForecast{ts, fit.label(f.Type), f.Intensity, f.Mean, f.Q05, f.Q50, f.Q95, f.Count, f.Tail}
	}
	return rows, nil
}

// narrowIntegers are the least and the greatest values of the types that do not hold every int64.
var narrowIntegers = map[duck.ID][2]int64{
	duck.TinyInt: {math.MinInt8, math.MaxInt8}, duck.SmallInt: {math.MinInt16, math.MaxInt16}, duck.Integer: {math.MinInt32, math.MaxInt32},
	duck.UTinyInt: {0, math.MaxUint8}, duck.USmallInt: {0, math.MaxUint16}, duck.UInteger: {0, math.MaxUint32},
	duck.UBigInt: {0, math.MaxInt64}, duck.UHugeInt: {0, math.MaxInt64},
}

// tickStamper returns the function that gives the ts of a time that no row need have, in the timeline's ticks.
func (s *series) tickStamper(perSecond float64) func(ticks int64) (stamp, error) {
	digits := int(math.Round(math.Log10(perSecond))) - unitDigits[s.clock.unit]
	up, down, widen := duck.Pow10(s.clock.Scale), duck.Pow10(max(digits, 0)), duck.Pow10(max(anyDecimal.Scale-s.clock.Scale, 0))
	if s.clock.ID == duck.Date {
		down.Mul(down, big.NewInt(duck.SecondsPerDay))
	}
	bounds, narrow := narrowIntegers[s.echo]
	limit := duck.Pow10(anyDecimal.Width)
	var x, rest big.Int
	return func(ticks int64) (result stamp, _ error) {
		x.QuoRem(x.Mul(x.SetInt64(ticks), up), down, &rest)
		fits := x.IsInt64() && (!narrow || bounds[0] <= x.Int64() && x.Int64() <= bounds[1])
		if s.echo == duck.Decimal {
			fits = s.clock.Class() == duck.Whole && s.clock.Scale <= anyDecimal.Scale && x.Mul(&x, widen).CmpAbs(limit) < 0
		}
		if !fits || rest.Sign() != 0 {
			return result, fmt.Errorf("a ts of %s cannot hold each multiple of every from start to stop; cast it to DOUBLE or TIMESTAMP_NS", s.clock.Type)
		}
		result.high, result.low = duck.ToHalves(&x)
		return result, nil
	}
}
