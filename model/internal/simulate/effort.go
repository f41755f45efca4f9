// The events that a simulation will make, and the limits that keep it finite.

package simulate

import (
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/process"
)

const (
	// MaxEvents is the most events that a simulation makes, over all its paths.
	MaxEvents = 10_000_000_000
	// MaxPaths bounds the work of a simulation whose paths have no events.
	MaxPaths = 100_000_000
)

// ExpectedEvents returns about how many events a path has by the horizon.
func ExpectedEvents(p *process.Process, horizon float64) (float64, error) {
	mean := 1.0
	if atoms := p.Law.Atoms(); len(atoms) > 0 {
		mean = floats.Sum(atoms) / float64(len(atoms))
		if ratio := process.Branching(p.Intensities); ratio >= mean {
			return 0, fmt.Errorf("%w: its residuals have a mean of %.3g, which must be above its branching ratio of %.3g; fit it to these events", process.ErrExplodes, mean, ratio)
		}
	}
	_, rates, err := p.Cascade()
	if err != nil {
		return 0, err
	}
	// Near a branching ratio of 1 the mean rate is reached only slowly: until then the rate grows at most linearly.
	base, growth := 0.0, 0.0
	for _, in := range p.Intensities {
		base += in.Mu
		for _, s := range in.Scales {
			growth += floats.Sum(s.Alpha)
		}
	}
	return horizon * min(floats.Sum(rates), base*(1+growth*horizon)) / mean, nil
}

// CheckEffort returns an error when the paths would make more events than the limit.
func CheckEffort(perPath float64, paths int, limit int64) error {
	if total := perPath * float64(paths); total > float64(limit) {
		return fmt.Errorf("the simulation would make about %.3g events, and the limit is %d: lower n, horizon or paths", total, limit)
	}
	return nil
}

// Runaway returns a number of events in one path that no stable model would give.
func Runaway(expected float64) int64 { return int64(2e7 + 100*expected) }

// ErrRunaway is the error for a path that has passed [Runaway].
var ErrRunaway = fmt.Errorf("%w: a path has passed 100 times its mean number of events; use a law with a lighter tail or a lower branching ratio", process.ErrExplodes)
