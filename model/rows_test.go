package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/model/internal/events"
)

func TestRowsBecomeGaps(t *testing.T) {
	for name, c := range map[string]struct {
		rows    Rows[int64]
		gaps    []float64
		n, ties int
	}{
		"none":              {Rows[int64]{}, nil, 0, 0},
		"unsorted and tied": {Rows[int64]{Times: []int64{7, 1, 3, 3}}, []float64{2, 4}, 3, 1},
		"nanoseconds":       {Rows[int64]{Times: []int64{1.7e18, 1.7e18 + 1}, PerSecond: 1e9}, []float64{1e-9}, 2, 0},
		"extremes":          {Rows[int64]{Times: []int64{math.MinInt64, math.MaxInt64}}, []float64{0x1p64}, 2, 0},
		"window":            {Rows[int64]{Times: []int64{1, 4, 6, 20}, Start: new(int64(2)), Stop: new(int64(9))}, []float64{2, 2, 3}, 2, 0},
		"events on the window's ends": {
			Rows[int64]{Times: []int64{2, 4, 9}, Start: new(int64(2)), Stop: new(int64(9))}, []float64{2, 5}, 3, 0,
		},
		"empty window": {Rows[int64]{Times: []int64{1}, Start: new(int64(2)), Stop: new(int64(9))}, []float64{7}, 0, 0},
		"spread":       {Rows[int64]{Times: []int64{10, 10, 10, 10, 30, 60, 60}, Ties: Spread}, []float64{2.5, 2.5, 2.5, 12.5, 30, 5}, 7, 4},
		"types at one instant": {
			Rows[int64]{Times: []int64{1, 2, 2, 2}, Types: []int{0, 1, 0, 1}}, []float64{1}, 3, 2,
		},
		"nights are no gaps": {
			Rows[int64]{Times: []int64{3, 5, 103, 104}, Sessions: []int{1, 1, 2, 2}, Start: new(int64(0)), Stop: new(int64(110))}, []float64{3, 2, 1, 6}, 4, 0,
		},
	} {
		if ev := eventsOf(t, c.rows); !slices.Equal(ev.series.Gaps, c.gaps) || ev.Len() != c.n || ev.Ties() != c.ties {
			t.Errorf("%s: gaps %v, %d events, %d ties", name, ev.series.Gaps, ev.Len(), ev.Ties())
		}
	}
}

func TestEventsThatAreResetKeepNothing(t *testing.T) {
	var used Events
	typed := awkwardRows(t, twoTypes, 900)
	for i, rows := range []Rows[float64]{typed, simulatedRows(t, paper, 300, 1), {Times: []float64{3, 1, 1, 2}}, {}, typed, windowed(simulatedRows(t, paper, 500, 2))} {
		wantError(t, ResetEvents(&used, Rows[float64]{Times: []float64{1, 1}, Ties: "error"}), "ties")
		check(t, ResetEvents(&used, rows))
		fresh := eventsOf(t, rows)
		if got, want := describeEvents(t, &used), describeEvents(t, fresh); got != want {
			t.Errorf("series %d gives %s, and in new memory %s", i, got, want)
		}
	}
}

func describeEvents(t *testing.T, ev *Events) string {
	t.Helper()
	fit := multiFitOf(t, ev, Options{})
	return fmt.Sprint(ev.Len(), ev.Ties(), ev.Span(), ev.Quiet(), ev.Resolution(), fit)
}

func TestBadRowsAreNamed(t *testing.T) {
	for want, rows := range map[string]Rows[float64]{
		"NaN or infinite":           {Times: []float64{1, math.NaN(), 2}},
		"filter out":                {Times: []float64{1, math.Inf(1)}},
		"use 'merge' or 'spread'":   {Times: []float64{1, 1}, Ties: Reject},
		"unknown ties":              {Ties: "drop"},
		"start must be before stop": {Start: new(2.0), Stop: new(2.0)},
		"at most 256":               {Times: []float64{1}, Types: []int{256}},
		"one entry for each":        {Times: []float64{1}, Types: []int{0, 0}},
		"rescale":                   {Times: []float64{-1e308, 1e308}},
	} {
		_, err := NewEvents(rows)
		wantError(t, err, want)
	}
}

func TestResidualsPointBackToTheirRows(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, p := range []Process{paper, twoTypes} {
		var rows Rows[int64]
		last, distinct := map[[2]int]int64{}, map[[3]int64]bool{}
		for range 2*events.ChunkLen + 50 {
			at, typ, session := r.Int64N(1e6), 0, int(r.ExpFloat64()/2)
			if _, several := p.(Multi); several {
				typ = r.IntN(2)
			}
			rows.Times, rows.Types, rows.Sessions = append(rows.Times, at), append(rows.Types, typ), append(rows.Sessions, session)
			distinct[[3]int64{at, int64(typ), int64(session)}] = true
			if first, ok := last[[2]int{session, typ}]; !ok || at < first {
				last[[2]int{session, typ}] = at
			}
		}
		residuals, err := p.Residuals(t.Context(), eventsOf(t, rows))
		check(t, err)
		near(t, "residuals", float64(len(residuals)), float64(len(distinct)-len(last)), 0)
		for _, res := range residuals {
			key := [2]int{rows.Sessions[res.Row], rows.Types[res.Row]}
			if res.Type != key[1] || res.Tau != float64(rows.Times[res.Row]-last[key]) {
				t.Fatalf("%+v is not the wait from %d to row %d", res, last[key], res.Row)
			}
			last[key] = rows.Times[res.Row]
		}
	}
}

func TestResolution(t *testing.T) {
	continuous := simulatedRows(t, paper, 500, 1)
	near(t, "continuous", eventsOf(t, continuous).Resolution(), 0, 0)
	micros, epoch := Rows[int64]{PerSecond: 1e6}, Rows[float64]{}
	for _, at := range continuous.Times {
		ticks := math.Round(at / 0.005)
		micros.Times, epoch.Times = append(micros.Times, int64(ticks)*5000), append(epoch.Times, 1.7e9+ticks*0.005)
	}
	near(t, "microseconds", eventsOf(t, micros).Resolution(), 0.005, 1e-12)
	near(t, "epoch seconds", eventsOf(t, epoch).Resolution(), 0.005, 1e-12)
}
