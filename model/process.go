// What models of one type and of several have in common.

package model

import (
	"context"
	"math"

	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
)

// A Process is a [Model] or a [Multi].
type Process interface {
	// Validate reports the first parameter that is out of bounds, or a process that explodes.
	Validate() error
	// Branching returns the mean number of events that an event causes. With
	// several types it is the spectral radius of the matrix of those numbers.
	// With one it is also the share of events that are triggered, 1 - mu/rate.
	Branching() float64
	// LogLik returns the log-likelihood of the events.
	LogLik(ctx context.Context, ev *Events) (float64, error)
	// Residuals returns a row for each event that follows another of its type
	// in the same session, or the start of a window.
	Residuals(ctx context.Context, ev *Events) ([]Residual, error)
	// Simulate starts a simulation.
	Simulate(s Simulation) (*Simulator, error)

	process() (*process.Process, error)
}

// bind returns a model as the engine takes it, for a pass over the events.
func bind(m Process, ev *Events) (*process.Process, error) {
	p, err := m.process()
	if err != nil {
		return nil, err
	}
	return p, likelihood.Check(p, &ev.series)
}

func oneCore(ctx context.Context) parallel.Job { return parallel.Job{Ctx: ctx, Workers: 1} }

func logLik(ctx context.Context, m Process, ev *Events) (float64, error) {
	p, err := bind(m, ev)
	if err != nil {
		return math.NaN(), err
	}
	if p.Law.Scorer() == nil {
		return math.NaN(), errNoLaw
	}
	return likelihood.Evaluate(oneCore(ctx), p, &ev.series, nil).LogLik, ctx.Err()
}
