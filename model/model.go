package model

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Model is a process of one type of event.
type Model struct {
	Mu    float64 // the base rate
	Alpha float64 // the jump in psi at each event
	Beta  float64 // the rate at which jumps fade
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
	kind := findKernel(name)
	if kind == nil {
		return m, verify.Unknown("kernel", name, KernelNames())
	}
	return kind.parse(m, params)
}

// KernelParams returns the kernel's own parameters.
func (m Model) KernelParams() []Param { return m.kernel().params(m.Alpha, m.Beta) }

func (m Model) tracks() []track {
	return []track{{mu: m.Mu, scales: m.kernel().scales(m.Alpha, m.Beta)}}
}

func (m Model) system() (*system, error) {
	err := cmp.Or(verify.Within("mu", m.Mu, verify.Tiny, verify.Huge), verify.Within("alpha", m.Alpha, 0, verify.Huge), verify.Within("beta", m.Beta, verify.Tiny, verify.Huge), m.kernel().validate())
	if err != nil {
		return nil, err
	}
	if kind := findKernel(m.kernel().Name()); kind.onlyExp && !isExp(m.Law) {
		return nil, errOnlyExp(kind, m.Law.Name())
	}
	s := &system{tracks: m.tracks(), law: toEngine(m.Law), excitation: m.Excitation}
	if s.excitation == nil {
		s.excitation = firstExcitation(s.tracks)
	}
	return s, s.validate()
}

func errOnlyExp(kind *kernelKind, dist string) error {
	return fmt.Errorf("kernel '%s' belongs to the Hawkes process and cannot go with dist '%s': fit a Hawkes process, or use another kernel", kind.name, dist)
}

// Validate implements [Process].
func (m Model) Validate() error {
	_, err := m.system()
	return err
}

// Branching implements [Process].
func (m Model) Branching() float64 { return (&system{tracks: m.tracks()}).branching() }

// LogLik implements [Process].
func (m Model) LogLik(ctx context.Context, ev *Events) (float64, error) {
	return logLik(ctx, m, &ev.series)
}

// Residuals implements [Process].
func (m Model) Residuals(ctx context.Context, ev *Events) ([]Residual, error) {
	return residuals(ctx, m, &ev.series)
}

// Simulate implements [Process].
func (m Model) Simulate(s Simulation) (*Simulator, error) { return simulate(m, s) }

// Intensity returns the conditional intensity t seconds after the last event,
// given that there has been none since.
func (m Model) Intensity(t float64) (float64, error) {
	s, err := m.system()
	switch {
	case err != nil:
		return math.NaN(), err
	case s.law.Scorer() == nil:
		return math.NaN(), errNoLaw
	case !s.markov():
		return math.NaN(), errNotMarkov
	}
	if err := verify.Within("the time since the last event", t, 0, verify.Huge); err != nil {
		return math.NaN(), err
	}
	psi, phi := (&level{&s.tracks[0], s.excitation}).after(t)
	return psi * law.Hazard(s.law, phi), nil
}

// Bootstrap prepares a filtered historical simulation. It returns the model
// with its own residuals on the events for a law, as they are, and with the
// excitation that the events leave.
func (m Model) Bootstrap(ctx context.Context, ev *Events) (Model, error) {
	s, err := bind(m, &ev.series)
	switch {
	case err != nil:
		return m, err
	case !s.markov():
		return m, errNotMarkov
	case ev.series.Terms() == 0:
		return m, errors.New("there are no gaps between events to resample")
	}
	r := s.review(parallel.Job{Ctx: ctx, Workers: 1}, &ev.series, make([]float64, len(ev.series.Gaps)))
	slices.Sort(r.residuals)
	m.Law, m.Excitation = Empirical{r.residuals}, r.excitation
	return m, ctx.Err()
}

// modelOf is the inverse of [Model.system].
func modelOf(s *system, kind *kernelKind) Model {
	t := s.tracks[0]
	return Model{t.mu, t.scales[0].alpha[0], t.scales[0].beta, fromEngine(s.law), kind.build(t.scales), s.excitation}
}
