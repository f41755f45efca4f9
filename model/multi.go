// A model of several types of event.

package model

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Multi is a process of several types of event, with exponential kernels and one law.
type Multi struct {
	Mu []float64
	// Alpha[i][j] is what an event of type j adds to the psi of type i.
	Alpha [][]float64
	// Beta[i] is the rate at which the excitation of type i decays.
	Beta []float64
	// Law defaults to [Exp], which makes a Hawkes process.
	Law Law
	// Excitation is each type's psi minus Mu just after the last event. It
	// defaults to the mean of that over the types that a first event can have.
	Excitation []float64
}

func (m Multi) checkSizes() error {
	n := len(m.Mu)
	if n < 1 || n > TypeLimit {
		return fmt.Errorf("mu needs one entry for each of 1 to %d types, not %d", TypeLimit, n)
	}
	if len(m.Beta) != n {
		return fmt.Errorf("beta needs %d entries, as mu has, not %d", n, len(m.Beta))
	}
	square := len(m.Alpha) == n
	for _, row := range m.Alpha {
		square = square && len(row) == n
	}
	if !square {
		return fmt.Errorf("alpha must be a %d by %d matrix, as mu has %d entries", n, n, n)
	}
	return nil
}

func (m Multi) intensities() []process.Intensity {
	intensities := make([]process.Intensity, len(m.Mu))
	for i := range intensities {
		intensities[i] = process.Intensity{Type: i, Mu: m.Mu[i], Scales: []kernel.Scale{expScale(m.Beta[i], m.Alpha[i]...)}}
	}
	return intensities
}

func (m Multi) process() (*process.Process, error) {
	if err := m.checkSizes(); err != nil {
		return nil, err
	}
	for i, row := range m.Alpha {
		err := cmp.Or(verify.Within("mu", m.Mu[i], verify.Tiny, verify.Huge), verify.Within("beta", m.Beta[i], verify.Tiny, verify.Huge))
		for _, alpha := range row {
			err = cmp.Or(err, verify.Within("alpha", alpha, 0, verify.Huge))
		}
		if err != nil {
			return nil, fmt.Errorf("type %d: %w", i+1, err)
		}
	}
	return process.New(m.intensities(), toEngine(m.Law), m.Excitation)
}

// Validate implements [Process].
func (m Multi) Validate() error {
	_, err := m.process()
	return err
}

// Branching implements [Process].
func (m Multi) Branching() float64 {
	if m.checkSizes() != nil {
		return math.NaN()
	}
	return process.Branching(m.intensities())
}

// LogLik implements [Process].
func (m Multi) LogLik(ctx context.Context, ev *Events) (float64, error) {
	return logLik(ctx, m, ev)
}

// Residuals implements [Process].
func (m Multi) Residuals(ctx context.Context, ev *Events) ([]Residual, error) {
	return residuals(ctx, m, ev)
}

// Simulate implements [Process].
func (m Multi) Simulate(s Simulation) (*Simulator, error) { return newSimulator(m, s) }

// multiOf is the inverse of [Multi.process].
func multiOf(p *process.Process) Multi {
	m := Multi{Law: fromEngine(p.Law), Excitation: p.Excitation}
	for _, in := range p.Intensities {
		m.Mu, m.Alpha, m.Beta = append(m.Mu, in.Mu), append(m.Alpha, in.Scales[0].Alpha), append(m.Beta, in.Scales[0].Beta)
	}
	return m
}
