package catalog

import (
	"errors"
	"slices"
	"strconv"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

var simulateStartOption = option("start", "For an `hx_fit`, the time on its baseline at which a path begins.",
	"its first knot", asIs, func(s *settings) *duck.Value { return &s.start })

// A simulated is a model of either family, as flex_simulate takes it.
type simulated struct {
	*given        // its types and its size, and the process unless hx is set
	hx     *hxFit // nil for the paper's models
}

func parseSimulated(v duck.Value) (*simulated, error) {
	if !looksHX(v) {
		g, err := parseModel(v)
		if g == nil {
			return nil, err
		}
		return &simulated{given: g}, nil
	}
	f, err := parseHX(v)
	if f == nil {
		return nil, err
	}
	g := &given{types: f.types, typeID: duck.BigInt, events: int64(f.N)}
	if slices.ContainsFunc(f.types, func(label string) bool {
		n, err := strconv.ParseInt(label, 10, 64)
		return err != nil || strconv.FormatInt(n, 10) != label
	}) {
		g.typeID = duck.Varchar
	}
	return &simulated{g, f}, nil
}

// from returns the process, started where the options say.
func (m *simulated) from(s *settings) simulable { return startedAt{m, s.start, s.quiet} }

type startedAt struct {
	*simulated
	start duck.Value
	quiet float64
}

func (m startedAt) Simulate(plan model.Simulation) (*model.Simulator, error) {
	switch {
	case m.hx == nil && m.start != nil:
		return nil, errors.New("start is a place on the baseline of an hx_fit, and this model's base rate is constant; leave start out")
	case m.hx == nil:
		plan.Resume = plan.Resume || m.quiet > 0
		return afterQuiet{m.process(), m.quiet}.Simulate(plan)
	case m.quiet > 0:
		return nil, errors.New("quiet goes on from a model's last event, which an hx_fit does not hold; use hx_forecast")
	case m.start == nil:
		return m.hx.Simulate(plan, m.hx.Opening())
	}
	start, err := m.hx.clockTime(m.start)
	if err != nil {
		return nil, err
	}
	return m.hx.Simulate(plan, start)
}
