// Fits: of a model that is estimated from events, or of one that is given.

package model

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hxsql/hxsql/model/internal/infer"
)

// A Status says how far a fit can be trusted.
type Status string

// The statuses of a fit.
const (
	OK Status = "ok"
	// Boundary is an estimate that lies on a bound, or cannot be told from one.
	Boundary     Status = "boundary"
	NotConverged Status = "not_converged"
	// TooFewEvents is a series of under 10 events, or of fewer than it has
	// parameters. The estimates are NaN. A given model needs only one event.
	TooFewEvents Status = "too_few_events"
)

// A Summary describes a fit. A number that has no value is NaN.
type Summary struct {
	Status Status
	// Message says why the status is not OK, and what to do. With OK it may
	// name a second maximum that is nearly as high, or the law that "auto" chose.
	// Warnings follow, whatever the status, each as "code: finding; remedy". The
	// codes are breaks, clock, drift, misfit and unidentified.
	Message string
	N, Ties int
	// Method is "mle", "gmm", or "given" for a model that was only assessed.
	Method string
	// SE holds the standard error of each free parameter and of "branching".
	// Several types are numbered from 1, as in mu_1 and alpha_1_2.
	SE               []Param
	LogLik, AIC, BIC float64
	// KS is the Kolmogorov-Smirnov distance of the residuals from their law.
	// With several types it is that of the exponential residuals.
	KS float64
}

// A Fit is a model and how well it fits.
type Fit struct {
	Model
	Summary
}

// A MultiFit is a model of several types and how well it fits.
type MultiFit struct {
	Multi
	Summary
}

// Estimate fits a model to events of one type. It needs no starting values. An
// error means wrong options or a cancelled context: events that cannot be
// fitted get a [Status] that says so.
func Estimate(ctx context.Context, ev *Events, o Options) (Fit, error) {
	p, err := o.plan()
	switch {
	case err != nil:
		return Fit{}, err
	case ev.series.Types > 1:
		return Fit{}, fmt.Errorf("the events have %d types: use EstimateMulti", ev.series.Types)
	case o.Symmetric:
		return Fit{}, errors.New("structure 'symmetric' needs several types of event")
	}
	fit, err := estimate(ctx, &ev.series, p)
	if err != nil {
		return Fit{}, err
	}
	return Fit{modelOf(fit.Process, p.kind), summaryOf(fit, ev, p.estimator.name)}, nil
}

// EstimateMulti is [Estimate] for several types.
func EstimateMulti(ctx context.Context, ev *Events, o Options) (MultiFit, error) {
	p, err := o.plan()
	switch {
	case err != nil:
		return MultiFit{}, err
	case !p.estimator.manyTypes:
		return MultiFit{}, fmt.Errorf("method '%s' is for one type of event: fit several with method 'mle'", p.estimator.name)
	case p.kind != &exponentialKind:
		return MultiFit{}, fmt.Errorf("kernel '%s' is for one type of event: fit several with kernel 'exp'", p.kind.name)
	}
	p.NumberTypes = true
	fit, err := estimate(ctx, &ev.series, p)
	if err != nil {
		return MultiFit{}, err
	}
	return MultiFit{multiOf(fit.Process), summaryOf(fit, ev, p.estimator.name)}, nil
}

// Assess returns the Fit of a given model, with the excitation that the events leave.
func Assess(ctx context.Context, ev *Events, m Model) (Fit, error) {
	excitation, summary, err := assess(ctx, m, ev)
	m.Law, m.Kernel, m.Excitation = orExp(m.Law), m.kernel(), excitation
	return Fit{m, summary}, err
}

// AssessMulti is [Assess] for several types.
func AssessMulti(ctx context.Context, ev *Events, m Multi) (MultiFit, error) {
	excitation, summary, err := assess(ctx, m, ev)
	m.Law, m.Excitation = orExp(m.Law), excitation
	return MultiFit{m, summary}, err
}

// methodGiven is the method of a model that was only assessed.
const methodGiven = "given"

func assess(ctx context.Context, m Process, ev *Events) (excitation []float64, summary Summary, err error) {
	p, err := bind(m, ev)
	if err != nil {
		return nil, Summary{}, err
	}
	fit := infer.Measure(oneCore(ctx), p, &ev.series, 0)
	if ev.Len() == 0 { // one is enough, since nothing is estimated
		fit.Status, fit.Message = infer.TooFewEvents, "there are no events to score the model on: use a larger group or a wider window"
	}
	return p.Excitation, summaryOf(fit, ev, methodGiven), ctx.Err()
}

func summaryOf(fit infer.Fit, ev *Events, method string) Summary {
	s := Summary{
		Status: Status(fit.Status), Message: fit.Report(), N: ev.Len(), Ties: ev.Ties(), Method: method,
		LogLik: fit.LogLik, AIC: fit.AIC, BIC: fit.BIC, KS: fit.KS,
	}
	s.SE = slices.Grow(s.SE, len(fit.SE))
	for _, se := range fit.SE {
		s.SE = append(s.SE, Param(se))
	}
	return s
}
