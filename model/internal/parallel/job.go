// A computation's context and cores, passed as one value.

package parallel

import (
	"context"
	"runtime"
)

// A Job is a computation's means of being stopped, and its share of the cores.
type Job struct {
	Ctx     context.Context
	Workers int
}

// Stopped reports whether the job has been cancelled.
func (j Job) Stopped() bool { return j.Ctx.Err() != nil }

// Share is [For] on the job's cores. Each task is given the job with its share of them.
func (j Job) Share(n int, task func(j Job, i int)) {
	if n == 1 {
		task(j, 0)
		return
	}
	workers := j.Workers
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	For(workers, n, func(i int) { task(Job{j.Ctx, max(workers/n, 1)}, i) })
}

// Serial returns the job on one core, for work that must be done in order.
func (j Job) Serial() Job { return Job{j.Ctx, 1} }
