// A computation's context and cores, passed as one value.

package parallel

import "context"

// A Job is a computation's means of being stopped, and its share of the cores.
type Job struct {
	Ctx     context.Context
	Workers int
}

// Stopped reports whether the job has been cancelled.
func (j Job) Stopped() bool { return j.Ctx.Err() != nil }

// Serial returns the job on one core, for work that must be done in order.
func (j Job) Serial() Job { return Job{j.Ctx, 1} }
