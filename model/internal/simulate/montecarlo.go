// Many paths on all cores, with outcomes that do not depend on how many those are.

package simulate

import (
	"cmp"
	"context"

	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// MonteCarlo says how to simulate. The fields are those of model.MonteCarlo, which describes them.
type MonteCarlo struct {
	Paths   int
	Seed    uint64
	Workers int
}

// prepare fills in the defaults, checks the effort, and returns a path's expected events.
func (mc *MonteCarlo) prepare(p *process.Process, horizon float64) (float64, error) {
	mc.Paths = cmp.Or(mc.Paths, 10_000)
	if err := verify.Within("paths", float64(mc.Paths), 2, MaxPaths); err != nil {
		return 0, err
	}
	expected, err := ExpectedEvents(p, horizon)
	if err != nil {
		return 0, err
	}
	return expected, CheckEffort(expected, max(mc.Paths, lanes), MaxEvents)
}

// run calls batch, on all cores, for the outcomes of a lane's worth of paths at
// a time, and hands them to collect in order.
func (mc *MonteCarlo) run(ctx context.Context, key uint64, batch func(context.Context, *Stream, *[lanes]float64) error, collect func(float64)) error {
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
			r := NewStream(key)
			r.Start(done/lanes + i)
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
