// A model of one type of event.

package model

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Model is a process of one type of event.
type Model struct {
	Mu    float64 // the base rate
	Alpha float64 // the jump in psi at each event
	Beta  float64 // the rate at which jumps decay
	// Law defaults to [Exp], which makes a Hawkes process.
	Law Law
	// Kernel defaults to [Exponential].
	Kernel Kernel
	// Excitation is psi minus Mu just after the last event, for each of the
	// kernel's scales. It defaults to that of a first event.
	Excitation []float64
}

func (m Model) kernel() Kernel {
	if m.Kernel == nil {
		return Exponential{}
	}
	return m.Kernel
}

// WithKernel returns the model with the named kernel, whose parameters are as
// [Model.KernelParams] gives them. Those of "multiexp" set Alpha and Beta too.
func (m Model) WithKernel(name string, params map[string]float64) (Model, error) {
	kind, err := findKernel(name)
	if err != nil {
		return m, err
	}
	return kind.parse(m, params)
}

// KernelParams returns the kernel's own parameters.
func (m Model) KernelParams() []Param { return m.kernel().params(m.Alpha, m.Beta) }

func (m Model) intensities() []process.Intensity {
	return []process.Intensity{{Mu: m.Mu, Scales: m.kernel().scales(m.Alpha, m.Beta)}}
}

func (m Model) process() (*process.Process, error) {
	err := cmp.Or(verify.Within("mu", m.Mu, verify.Tiny, verify.Huge), verify.Within("alpha", m.Alpha, 0, verify.Huge), verify.Within("beta", m.Beta, verify.Tiny, verify.Huge), m.kernel().validate())
	if err != nil {
		return nil, err
	}
	kind, err := findKernel(m.kernel().Name())
	if err != nil {
		return nil, err
	}
	if kind.hawkesOnly && !isExp(m.Law) {
		return nil, errHawkesOnly(kind, m.Law.Name())
	}
	return process.New(m.intensities(), toEngine(m.Law), m.Excitation)
}

// Validate implements [Process].
func (m Model) Validate() error {
	_, err := m.process()
	return err
}

// Branching implements [Process].
func (m Model) Branching() float64 {
	p := process.Process{Intensities: m.intensities(), Law: toEngine(m.Law)}
	return p.Branching()
}

// LogLik implements [Process].
func (m Model) LogLik(ctx context.Context, ev *Events) (float64, error) {
	return logLik(ctx, m, ev)
}

// Residuals implements [Process].
func (m Model) Residuals(ctx context.Context, ev *Events) ([]Residual, error) {
	return residuals(ctx, m, ev)
}

// Simulate implements [Process].
func (m Model) Simulate(s Simulation) (*Simulator, error) { return newSimulator(m, s) }

// Intensity returns the conditional intensity t seconds after the last event,
// given that there has been none since.
func (m Model) Intensity(t float64) (float64, error) {
	p, err := m.process()
	if err != nil {
		return math.NaN(), err
	}
	if p.Law.Scorer() == nil {
		return math.NaN(), errNoLaw
	}
	state, err := p.State()
	if err = cmp.Or(err, verify.Within("the time since the last event", t, 0, verify.Huge)); err != nil {
		return math.NaN(), err
	}
	psi, phi := state.After(0, t)
	return psi * law.Hazard(p.Law, phi), nil
}

// Bootstrap prepares a filtered historical simulation. It returns the model
// with its own residuals on the events for a law, as they are, and with the
// excitation that the events leave.
func (m Model) Bootstrap(ctx context.Context, ev *Events) (Model, error) {
	p, err := bind(m, ev)
	if err != nil {
		return m, err
	}
	if err := p.Kernel().NeedMarkov(); err != nil {
		return m, err
	}
	if ev.series.Terms() == 0 {
		return m, errors.New("there are no gaps between events to resample")
	}
	e := likelihood.Evaluate(oneCore(ctx), p, &ev.series, make([]float64, len(ev.series.Gaps)))
	slices.Sort(e.Residuals)
	m.Law, m.Excitation = Empirical{e.Residuals}, e.Excitation
	return m, ctx.Err()
}

// modelOf is the inverse of [Model.process].
func modelOf(p *process.Process, kind *kernelKind) Model {
	in := p.Intensities[0]
	return Model{in.Mu, in.Scales[0].Alpha[0], in.Scales[0].Beta, fromEngine(p.Law), kind.build(in.Scales), p.Excitation}
}
