package catalog

import (
	"math"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// JSON text reaches every branch of the parsers that a struct does.

func FuzzOptions(f *testing.F) {
	for _, seed := range []string{
		`gamma`, `{}`, `{"dist": "mixture", "components": 2, "se": "robust"}`, `{"kernel": "multiexp", "scales": "3", "fix": {"mu": 1}}`,
		`{"unit": "ms", "start": 1.5, "stop": 1e20, "ties": "spread"}`, `{"start": "2024-01-02 09:30", "stop": "16:00:00.5"}`,
		`{"n": 1e3, "horizon": 2, "paths": 4, "seed": -1, "resume": true, "marks": [[1], [2, 3]]}`,
		`{"model": {"mu": 1, "alpha": 0.5, "beta": 2}, "dt": 0}`,
	} {
		f.Add(seed)
	}
	catalogue := Entries()
	f.Fuzz(func(t *testing.T, text string) {
		for _, e := range catalogue {
			s, err := (&grammar{options: e.Options}).parse(text)
			if err != nil || s.null {
				continue
			}
			plan := s.simulation
			if plan.N < 0 || plan.Paths < 0 || !(plan.Horizon >= 0 && s.dt >= 0) || math.IsInf(max(plan.Horizon, s.dt), 0) {
				t.Errorf("%s accepts %+v with dt %v", e.Name, plan, s.dt)
			}
			for _, id := range []duck.ID{duck.BigInt, duck.Timestamp, duck.Time} {
				checkClock(t, duck.Of(id), s)
			}
		}
	})
}

// checkClock makes sure that no start or stop can disturb the times.
func checkClock(t *testing.T, ts *duck.Type, s *settings) {
	c, err := newClock(ts, s)
	if err != nil {
		return
	}
	rows, err := c.ticks([]int64{1, 3}, nil, true)
	if err != nil {
		return
	}
	want := 2 / math.Pow10(ts.Scale+unitDigits[s.unit])
	if gap := float64(rows.Times[1]-rows.Times[0]) / rows.PerSecond; math.Abs(gap-want) > 1e-12*want {
		t.Errorf("a gap of %g seconds in %s became %g", want, ts, gap)
	}
}

func FuzzModel(f *testing.F) {
	for _, seed := range []string{
		`{"mu": 0.2, "alpha": 0.5, "beta": 0.8, "excitation": [1], "n": 5}`,
		`{"mu": 1, "alpha": 0, "beta": 1, "dist": "tzexp", "dist_params": {"a": 0.7, "ell": 1.4}}`,
		`{"mu": 1, "alpha": 1, "beta": 9, "dist": "gamma", "dist_params": {"shape": 2}, "kernel": "power", "kernel_params": {"k": 2}}`,
		`{"mu": 1, "kernel": "multiexp", "kernel_params": {"alpha_1": 1, "beta_1": 9, "alpha_2": 0.1, "beta_2": 1}}`,
		`{"mu": [1, 2], "alpha": [[0.1, 0.2], [0, 0.3]], "beta": [1, 1], "types": ["a", 2], "dist": "weibull", "dist_params": {"shape": 0.7}}`,
		`{"status": "too_few_events", "mu": null, "version": 1}`,
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := parseModel(text)
		if m == nil || err != nil {
			return
		}
		if branching := m.process().Branching(); !(branching >= 0 && branching < 1) {
			t.Errorf("accepted a branching ratio of %v", branching)
		}
		sim, err := m.process().Simulate(model.Simulation{N: 20, Resume: true})
		if err != nil {
			return
		}
		events := make([]model.Event, 20)
		n, _ := sim.Read(events)
		if slices.ContainsFunc(events[:n], func(e model.Event) bool { return !(e.Tau >= 0) || math.IsInf(e.Time, 0) }) {
			t.Errorf("simulated %+v", events[:n])
		}
	})
}
