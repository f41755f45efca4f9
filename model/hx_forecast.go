// Forecasts at regular times through some rows, and what came of them.

package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A Schedule says when [ForecastHX] looks ahead, and how.
type Schedule struct {
	// Every is the seconds between forecasts, which stand at its multiples on the rows' clock.
	Every float64
	// Horizon is the seconds that each covers. The default is Every.
	Horizon float64
	// Adapt is as in [HX.NewState].
	Adapt bool
	// Reserve, if set, is told the number of forecasts before any is made, and may refuse it.
	Reserve func(forecasts int) error
}

// A TimedForecast is the forecast of one type's events from Time until just before a horizon later, and their count.
type TimedForecast[T Time] struct {
	Time T
	Type int
	// These are as in a [CountForecast].
	Intensity, Mean, Q05, Q50, Q95 float64
	// Count is the events that came, and Tail the forecast's chance of as many or
	// more. Both are NaN when the horizon passes the session's end.
	Count, Tail float64
}

// mostForecasts is the most that one call returns.
const mostForecasts = 20_000_000

// ForecastHX forecasts through each session, from its start or first row to its
// stop or last row, in order of session, time and type. Each forecast uses only the rows before its time.
// It refuses a session that holds a night: hours without a row, which the model cannot follow.
func ForecastHX[T Time](ctx context.Context, rows Rows[T], marks []float64, m HX, s Schedule) ([]TimedForecast[T], error) {
	state, err := m.NewState(0, s.Adapt)
	if err != nil {
		return nil, err
	}
	if !m.KeepsTies && rows.Ties != Reject {
		m.Clock = 0 // the state rounds and merges the rows, so that no later row has a part in an earlier event
	}
	l, err := timelineFor(m, rows, marks)
	if err != nil {
		return nil, err
	}
	p := forecastPass[T]{state: state, timeline: l, horizon: cmp.Or(s.Horizon, s.Every)}
	if p.grid, err = newGrid[T](s.Every, p.horizon, cmp.Or(rows.PerSecond, 1)); err != nil {
		return nil, err
	}
	watches, total := make([]watch[T], len(l.Windows)), 0.0
	for k, w := range l.Windows {
		if err := state.refuseNights(l.Times[w.Lo:w.Hi], w.Origin); err != nil {
			return nil, err
		}
		if watches[k], err = p.grid.watch(rows, w); err != nil {
			return nil, err
		}
		total += float64(watches[k].count) * float64(len(m.Baselines))
	}
	if total > mostForecasts {
		return nil, errTooManyForecasts
	}
	if s.Reserve != nil {
		if err := s.Reserve(int(total)); err != nil {
			return nil, err
		}
	}
	p.forecasts = make([]TimedForecast[T], 0, int(total))
	for k, w := range l.Windows {
		if err := p.session(ctx, w, watches[k]); err != nil {
			return nil, err
		}
	}
	return p.forecasts, nil
}

var errTooManyForecasts = errors.New("every makes over 20 million forecasts of these rows: use a longer one, and check the unit of the times")

// A grid is the multiples of a step, in the rows' ticks.
type grid[T Time] struct {
	step, horizon, perSecond float64
}

func newGrid[T Time](every, horizon, perSecond float64) (grid[T], error) {
	g := grid[T]{nearWhole(every * perSecond), nearWhole(horizon * perSecond), perSecond}
	err := cmp.Or(verify.Within("every", every, verify.Tiny, verify.Huge), verify.Within("horizon", horizon, verify.Tiny, verify.Huge))
	if err == nil && events.Whole[T]() && (g.step != math.Round(g.step) || g.step > 1<<62) {
		err = fmt.Errorf("every must be a whole number of the times' ticks of %g seconds, and at most 2^62: change it, or give finer times", 1/perSecond)
	}
	return g, err
}

// nearWhole undoes the rounding of a product that was meant to be whole.
func nearWhole(x float64) float64 {
	if whole := math.Round(x); math.Abs(x-whole) <= 1e-15*whole {
		return whole
	}
	return x
}

// at returns a multiple. Dividing by a whole number gives 0.3, where multiplying by 0.1 does not.
func (g grid[T]) at(multiple int64) T {
	if events.Whole[T]() {
		return T(multiple * int64(g.step))
	}
	if per := nearWhole(1 / g.step); per == math.Round(per) {
		return T(float64(multiple) / per)
	}
	return T(float64(multiple) * g.step)
}

// A watch is a session's bounds, and the multiples that lie within them.
type watch[T Time] struct {
	from, to     T
	first, count int64
}

func (g grid[T]) watch(rows Rows[T], w events.Window) (watch[T], error) {
	from, to := rows.Start, rows.Stop
	if w.FromRow >= 0 {
		from = &rows.Times[w.FromRow]
	}
	if w.ToRow >= 0 {
		to = &rows.Times[w.ToRow]
	}
	if from == nil || to == nil {
		return watch[T]{}, nil
	}
	lo, hi := float64(*from)/g.step, float64(*to)/g.step
	first, last := int64(lo), int64(hi)
	switch {
	case hi-lo > mostForecasts:
		return watch[T]{}, errTooManyForecasts
	case events.Whole[T]() && max(-float64(*from), float64(*to)) < 1<<63-g.step:
		first, last = int64(*from)/int64(g.step), int64(*to)/int64(g.step)
	case events.Whole[T]() || max(-lo, hi) > 1<<50:
		return watch[T]{}, errors.New("the times are too large to hold the multiples of every: use a longer one, or count the times from a later origin")
	default:
		first, last = first-1, last+1
	}
	for g.at(first) < *from {
		first++
	}
	for g.at(last) > *to {
		last--
	}
	return watch[T]{*from, *to, first, max(last-first+1, 0)}, nil
}

// seconds returns the time from one time to a later one, as a timeline has it.
func (g grid[T]) seconds(from, to T) float64 {
	if to-from < 0 {
		return (float64(to) - float64(from)) / g.perSecond
	}
	return float64(to-from) / g.perSecond
}

// end returns the seconds from a time to the end of a multiple's horizon, which
// is another multiple, to the last bit, where the step divides the horizon.
func (g grid[T]) end(from T, multiple int64) float64 {
	if steps := nearWhole(g.horizon / g.step); !events.Whole[T]() && steps == math.Round(steps) && steps < 1<<50 {
		return g.seconds(from, g.at(multiple+int64(steps)))
	}
	if at := g.at(multiple); at-from >= 0 {
		return (float64(at-from) + g.horizon) / g.perSecond
	}
	return g.seconds(from, g.at(multiple)) + g.horizon/g.perSecond
}

// A forecastPass goes through a timeline once.
type forecastPass[T Time] struct {
	state     *State
	timeline  *events.Timeline
	grid      grid[T]
	horizon   float64
	forecasts []TimedForecast[T]

	next   int   // the next event to feed
	counts []int // of the session's events so far, by type
}

// An openForecast waits for its outcome.
type openForecast struct {
	end    float64
	at     int // where its types begin among the forecasts
	byType []CountForecast
}

func (p *forecastPass[T]) session(ctx context.Context, w events.Window, watch watch[T]) error {
	if err := p.state.open(w.Origin); err != nil {
		return err
	}
	p.next, p.counts = w.Lo, make([]int, p.state.tracker.Types())
	var open []openForecast
	settle := func(until float64) {
		for ; len(open) > 0 && open[0].end <= until; open[0], open = (openForecast{}), open[1:] {
			p.feed(ctx, w, open[0].end)
			for typ, f := range open[0].byType {
				row := &p.forecasts[open[0].at+typ]
				row.Count = float64(p.counts[typ]) - row.Count
				row.Tail = f.Tail(int(row.Count))
			}
		}
	}
	length := p.grid.seconds(watch.from, watch.to)
	for multiple := watch.first; multiple < watch.first+watch.count; multiple++ {
		at := p.grid.at(multiple)
		t := p.grid.seconds(watch.from, at)
		settle(t)
		p.feed(ctx, w, t)
		byType, err := p.state.Forecast(ctx, t, p.horizon)
		if err != nil {
			return err
		}
		end := p.grid.end(watch.from, multiple)
		if end <= length {
			open = append(open, openForecast{end, len(p.forecasts), byType})
		}
		for typ, f := range byType {
			before := float64(p.counts[typ]) // which the row holds until it is settled
			if end > length {
				before = math.NaN()
			}
			p.forecasts = append(p.forecasts, TimedForecast[T]{at, typ, f.Intensity, f.Mean, f.Q05, f.Q50, f.Q95, before, math.NaN()})
		}
	}
	settle(length)
	return ctx.Err()
}

// feed gives the state the session's events before a time, unless the pass is cancelled.
func (p *forecastPass[T]) feed(ctx context.Context, w events.Window, until float64) {
	l := p.timeline
	for ; p.next < w.Hi && l.Times[p.next] < until; p.next++ {
		if p.next%eventsBetweenChecks == 0 && ctx.Err() != nil {
			return
		}
		if _, event := p.state.tracker.Add(l.Times[p.next], int(l.Types[p.next]), markOf(l, p.next)); event {
			p.counts[l.Types[p.next]]++
		}
	}
}
