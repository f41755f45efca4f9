package model

import (
	"context"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A Process is a [Model] or a [Multi].
type Process interface {
	// Validate reports the first parameter that is out of bounds, or a process that explodes.
	Validate() error
	// Branching returns the mean number of events that an event causes. With
	// several types it is the spectral radius of the matrix of those numbers.
	Branching() float64
	// LogLik returns the log-likelihood of the events.
	LogLik(ctx context.Context, ev *Events) (float64, error)
	// Residuals returns a row for each event that follows another of its type
	// in the same session, or the start of a window.
	Residuals(ctx context.Context, ev *Events) ([]Residual, error)
	// Simulate starts a simulation.
	Simulate(s Simulation) (*Simulator, error)

	system() (*system, error)
}

// A system is a process as the computations see it.
type system struct {
	tracks []track
	law    law.Law
	// excitation is psi minus mu just after the last event, by track and then scale.
	excitation []float64
}

// validate makes the checks that models of one and of several types share.
func (s *system) validate() error {
	if err := s.law.Validate(); err != nil {
		return err
	}
	if ratio := s.branching(); !(ratio < 1) {
		return fmt.Errorf("%w: its branching ratio is %.6g and must be under 1, so lower alpha or raise beta", ErrExplodes, ratio)
	}
	if want := len(s.tracks) * len(s.tracks[0].scales); len(s.excitation) != want {
		return fmt.Errorf("excitation needs one entry for each type or scale: %d, not %d", want, len(s.excitation))
	}
	for _, e := range s.excitation {
		if err := verify.Within("excitation", e, 0, verify.Huge); err != nil {
			return err
		}
	}
	return nil
}

// firstExcitation is that of a first event, whose type goes by the mus.
func firstExcitation(tracks []track) []float64 {
	total := 0.0
	for _, t := range tracks {
		total += t.mu
	}
	var excitation []float64
	for _, t := range tracks {
		for _, sc := range t.scales {
			mean := 0.0
			for j, alpha := range sc.alpha {
				mean += alpha * (tracks[j].mu / total)
			}
			excitation = append(excitation, mean)
		}
	}
	return excitation
}

// bind returns a process's system for a pass over the events.
func bind(p Process, ev *events.Series) (*system, error) {
	s, err := p.system()
	if err != nil {
		return nil, err
	}
	if ev.Types != len(s.tracks) {
		return nil, fmt.Errorf("the model has %d types of event and the events have %d", len(s.tracks), ev.Types)
	}
	return s, nil
}

func logLik(ctx context.Context, p Process, ev *events.Series) (float64, error) {
	s, err := bind(p, ev)
	if err != nil {
		return math.NaN(), err
	}
	if s.law.Scorer() == nil {
		return math.NaN(), errNoLaw
	}
	return s.review(parallel.Job{Ctx: ctx, Workers: 1}, ev, nil).logLik, ctx.Err()
}
