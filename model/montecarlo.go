package model

import (
	"cmp"
	"context"

	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// MonteCarlo says how to simulate for a volatility or a forecast.
type MonteCarlo struct {
	Paths int // the default is 10,000
	Seed  uint64
	// Workers is the most cores to use, and never changes the result. The default is all.
	Workers int
}

// prepare fills in the defaults, checks the effort, and returns a path's expected events.
func (mc *MonteCarlo) prepare(s *system, horizon float64) (float64, error) {
	mc.Paths = cmp.Or(mc.Paths, 10_000)
	if err := verify.Within("paths", float64(mc.Paths), 2, maxPaths); err != nil {
		return 0, err
	}
	expected, err := s.expectedEvents(horizon)
	if err != nil {
		return 0, err
	}
	return expected, checkEffort(expected, max(mc.Paths, lanes), MaxEvents)
}

// run calls batch, on all cores, for the outcomes of a lane's worth of paths at
// a time, and hands them to collect in order.
func (mc *MonteCarlo) run(ctx context.Context, key uint64, batch func(context.Context, *randomStream, *[lanes]float64) error, collect func(float64)) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	const wave = 1024 // batches whose outcomes are held at once
	outcomes := make([][lanes]float64, min(parallel.Pieces(mc.Paths, lanes), wave))
	for done := 0; done < mc.Paths && ctx.Err() == nil; done += wave * lanes {
		paths := min(mc.Paths-done, wave*lanes)
		clear(outcomes)
		parallel.For(mc.Workers, parallel.Pieces(paths, lanes), func(i int) {
			if ctx.Err() != nil {
				return
			}
			r := newRandomStream(key)
			r.start(done/lanes + i)
			if err := batch(ctx, r, &outcomes[i]); err != nil {
				fail(err)
			}
		})
		for path := range paths {
			collect(outcomes[path/lanes][path%lanes])
		}
	}
	return context.Cause(ctx)
}
