// The number of events within a horizon, by simulation.

package simulate

import (
	"cmp"
	"context"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/process"
)

// A FirstEvent draws the wait for a path's first event, and returns it with the excitation just after it.
type FirstEvent func(r *rand.Rand) (wait float64, excitation []float64)

// Counts returns how many paths have each number of events by the horizon. The
// history takes part in the random numbers' key.
func (mc MonteCarlo) Counts(ctx context.Context, p *process.Process, history []float64, horizon float64, first FirstEvent) (map[float64]float64, error) {
	expected, err := mc.prepare(p, horizon)
	if err != nil {
		return nil, err
	}
	frequency := map[float64]float64{}
	err = mc.run(ctx, Key(mc.Seed, p, history), func(ctx context.Context, r *Stream, counts *[lanes]float64) error {
		sampler, err := NewSampler(p, r.Rand)
		for lane := 0; lane < lanes && err == nil; lane++ {
			wait, excitation := first(r.Rand)
			sampler.Restart(excitation)
			counts[lane], err = countUntil(ctx, sampler, horizon-wait, Runaway(expected))
		}
		return err
	}, func(count float64) { frequency[count]++ })
	return frequency, err
}

// countUntil counts the events of a new path up to a time, with the one at 0 that starts it.
func countUntil(ctx context.Context, sampler Sampler, until float64, limit int64) (float64, error) {
	var count int64
	for time := 0.0; time <= until; {
		steps, err := sampler.Next()
		if count > limit {
			err = ErrRunaway
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return 0, err
		}
		for i := 0; i < len(steps) && time <= until; i++ {
			count, time = count+1, time+steps[i].Tau
		}
	}
	return float64(count), nil
}
