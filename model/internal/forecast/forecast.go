// Package forecast looks ahead from the end of a series of one type: to the wait
// for the next event, which is exact, and to the count within a horizon.
package forecast

import (
	"context"
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/simulate"
)

// An Origin is a process that has been quiet for some time since its last event.
type Origin struct {
	process      *process.Process
	history      []float64      // the gaps that led here
	state        *process.State // just after the last event
	quiet, spent float64        // the seconds since, and phi over them
}

// NewOrigin follows a process through the events, to their last or to their stop.
func NewOrigin(j parallel.Job, p process.Process, ev *events.Series) (*Origin, error) {
	if err := p.Kernel().NeedMarkov(); err != nil {
		return nil, err
	}
	p.Excitation = likelihood.Evaluate(j, &p, ev, nil).Excitation
	state, err := p.State()
	if err != nil {
		return nil, err
	}
	o := &Origin{process: &p, history: ev.Gaps, state: state}
	o.quiet = ev.Quiet()
	_, o.spent = state.After(0, o.quiet)
	if math.IsInf(p.Law.LogSurvival(o.spent), -1) {
		return nil, errors.New("the time from the last event to stop is longer than the model's law allows: use an earlier stop, or another law")
	}
	return o, j.Ctx.Err()
}

// waitAt returns the wait that is passed with a chance of exp(-h).
func (o *Origin) waitAt(h float64) float64 {
	return o.waitFor(law.Beyond(o.process.Law, o.spent, h))
}

func (o *Origin) waitFor(residual float64) float64 { return max(o.state.Wait(0, residual)-o.quiet, 0) }

// WaitQuantile returns the wait that the next event comes within, with a chance of p.
func (o *Origin) WaitQuantile(p float64) float64 { return o.waitAt(law.CumulativeHazard(p)) }

// MeanWait integrates waitAt(h)*exp(-h) by the trapezoid rule in log(h).
func (o *Origin) MeanWait() (mean float64) {
	if atoms := o.process.Law.Atoms(); atoms != nil {
		longer := atoms[sort.Search(len(atoms), func(i int) bool { return atoms[i] > o.spent }):]
		for _, residual := range longer {
			mean += o.waitFor(residual) / float64(len(longer))
		}
		return mean
	}
	const step = 1.0 / 32
	for logH := -16.0; logH < 5.5; logH += step {
		h := math.Exp(logH)
		mean += o.waitAt(h) * math.Exp(-h) * h * step
	}
	return mean
}

// Count returns the mean and the quantiles of the number of events within a horizon.
func (o *Origin) Count(ctx context.Context, horizon float64, mc simulate.MonteCarlo) (mean float64, quantile func(p float64) float64, err error) {
	frequency, err := mc.Counts(ctx, o.process, o.history, horizon, func(r *rand.Rand) (float64, []float64) {
		wait, state := o.waitAt(r.ExpFloat64()), o.state.Clone()
		state.Advance(o.quiet+wait, 0)
		return wait, state.Excitation
	})
	if err != nil {
		return 0, nil, err
	}
	counts := slices.Sorted(maps.Keys(frequency))
	weights := make([]float64, len(counts))
	for i, count := range counts {
		weights[i] = frequency[count]
	}
	return stat.Mean(counts, weights), func(p float64) float64 { return stat.Quantile(p, stat.Empirical, counts, weights) }, nil
}
