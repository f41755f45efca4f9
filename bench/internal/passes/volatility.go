// The time and memory of a simulated volatility.

package passes

import (
	"context"
	"math"
	"runtime"
	"time"

	"github.com/hxsql/hxsql/bench/internal/timing"
	"github.com/hxsql/hxsql/model"
)

// volatility simulates the day's sparse moves, as flex_vol does.
func (b *bench) volatility(q *model.Quotes[int64]) {
	const dt = 0.5
	ctx, rows := context.Background(), b.moves(q, dt, 2)
	events, err := model.NewEvents(rows)
	if b.check(err); b.err != nil {
		return
	}
	fit, err := model.EstimateMulti(ctx, events, model.Options{Symmetric: true})
	b.check(err)
	moves, err := model.Sparse(*q, dt)
	b.check(err)
	var jumps [2][]float64
	var signed []float64
	for _, m := range moves {
		jumps[side(m)], signed = append(jumps[side(m)], math.Abs(m.Jump)), append(signed, m.Jump)
	}
	b.priceChecks(events, model.Jumps{signed})
	run := func(paths, workers int) func() {
		return func() {
			_, _, err := fit.SimulatedVolatility(ctx, jumps, events.Span(), model.MonteCarlo{Paths: paths, Workers: workers})
			b.check(err)
		}
	}
	t := timing.Fastest(2, run(10_000, 1), run(10_000, 2), plainPass(rows))
	b.report("flex_vol, 10,000 paths of the AMZN day: plain passes a path, on one core", t[0]/10_000/t[2], "")
	b.report("flex_vol: speed of two cores over one", t[0]/t[1], "about 2")
	b.report("flex_vol: MB more in use for 10,000 paths than for 1,000", (peakLive(run(10_000, 0))-peakLive(run(1000, 0)))/1e6, "about 0")
}

// priceChecks times the warnings of hawkes_vol against its fit.
func (b *bench) priceChecks(events *model.Events, jumps model.Jumps) {
	vol, _ := jumps.RealizedVolatility()
	t := timing.Fastest(20, func() { jumps.Warning(vol) }, func() {
		_, err := model.EstimateMulti(context.Background(), events, model.Options{Dist: "exp", Symmetric: true, Workers: 1})
		b.check(err)
	})
	b.report("hawkes_vol: time of the checks for bounce and outliers, over that of its fit", t[0]/t[1], "at most 0.1")
}

// peakLive returns the most bytes that outlive a garbage collection during a run.
func peakLive(run func()) (most float64) {
	done := make(chan struct{})
	go func() {
		defer close(done)
		run()
	}()
	for {
		select {
		case <-done:
			return most
		case <-time.After(50 * time.Millisecond):
			var stats runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&stats)
			most = max(most, float64(stats.HeapAlloc))
		}
	}
}
