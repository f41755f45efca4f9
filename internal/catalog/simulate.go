package catalog

import (
	"context"
	"errors"
	"io"
	"slices"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// maxListEvents is the most events that a simulation returns as one list.
const maxListEvents = 50_000_000

const listLimit = "A list holds at most 50 million events."

// A simulable is a process that can be simulated.
type simulable interface {
	Simulate(model.Simulation) (*model.Simulator, error)
}

// afterQuiet is a process that resumes so many seconds after its last event.
type afterQuiet struct {
	process model.Process
	seconds float64
}

func (p afterQuiet) Simulate(plan model.Simulation) (*model.Simulator, error) {
	sim, err := p.process.Simulate(plan)
	if err != nil || !plan.Resume {
		return sim, err
	}
	return sim, sim.Quiet(p.seconds)
}

// simulator starts a simulation, whose length is by default that of the data.
func simulator(p simulable, plan model.Simulation, fitted int64) (*model.Simulator, error) {
	if plan.N == 0 && plan.Horizon == 0 {
		if plan.N = fitted; fitted <= 0 {
			return nil, errors.New("give n or horizon, to say how much to simulate")
		}
	}
	return p.Simulate(plan)
}

// simulateList runs a simulation to its end, and counts the events against the
// budget as they come.
func simulateList(ctx context.Context, p simulable, plan model.Simulation, fitted int64, held *budget.Account) ([]model.Event, error) {
	plan.Limit = maxListEvents
	sim, err := simulator(p, plan, fitted)
	if err != nil {
		return nil, err
	}
	events := []model.Event{}
	for ctx.Err() == nil {
		const fewest, most = 64, 1 << 16
		step := min(max(fewest, len(events)), most)
		events = slices.Grow(events, step)
		n, err := sim.Read(events[len(events) : len(events)+step])
		events = events[:len(events)+n]
		if err := held.Take(int64(n) * listRowBytes); err != nil {
			return nil, err
		}
		if errors.Is(err, io.EOF) {
			return events, nil
		}
		if err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

// eventColumns are those that every simulation returns.
func eventColumns() []duck.Column[*model.Event] {
	return []duck.Column[*model.Event]{
		duck.Col("path", duck.AsBigInt, func(e *model.Event) int64 { return int64(e.Path) }),
		duck.Col("i", duck.AsBigInt, func(e *model.Event) int64 { return e.I }),
		duck.Col("ts", duck.AsDouble, func(e *model.Event) float64 { return e.Time }),
		duck.Col("tau", duck.AsDouble, func(e *model.Event) float64 { return e.Tau }),
	}
}
