package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/parallel"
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
	// parameters. The estimates are NaN.
	TooFewEvents Status = "too_few_events"
)

const fewestEvents = 10

// A Summary describes a fit. A number that has no value is NaN.
type Summary struct {
	Status Status
	// Message says why the status is not OK, and what to do. With OK it may
	// name a second maximum that is nearly as high, or the law that "auto" chose.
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

// note adds to the message.
func (s *Summary) note(text string) {
	if s.Message != "" && text != "" {
		s.Message += "; "
	}
	s.Message += text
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
	s, summary, err := estimate(parallel.Job{Ctx: ctx, Workers: o.Workers}, &ev.series, p)
	if err != nil {
		return Fit{}, err
	}
	return Fit{modelOf(s, p.kind), summary}, nil
}

// EstimateMulti is [Estimate] for several types.
func EstimateMulti(ctx context.Context, ev *Events, o Options) (MultiFit, error) {
	p, err := o.plan()
	switch {
	case err != nil:
		return MultiFit{}, err
	case p.Method != methodMLE:
		return MultiFit{}, fmt.Errorf("method '%s' is for one type of event: fit several with method 'mle'", p.Method)
	case p.kind != &exponentialKind:
		return MultiFit{}, fmt.Errorf("kernel '%s' is for one type of event: fit several with kernel 'exp'", p.kind.name)
	}
	p.multi = true
	s, summary, err := estimate(parallel.Job{Ctx: ctx, Workers: o.Workers}, &ev.series, p)
	if err != nil {
		return MultiFit{}, err
	}
	return MultiFit{multiOf(s), summary}, nil
}

func estimate(j parallel.Job, ev *events.Series, p plan) (*system, Summary, error) {
	estimator, layout := estimateMLE, p
	switch {
	case p.Method == methodGMM:
		estimator, layout.family = estimateGMM, &expFamily
	case p.Dist == distAuto:
		estimator, layout.family = estimateAuto, &expFamily
	}
	c := newChart(layout, ev, upTo(p.Scales)...)
	if err := c.checkFix(); err != nil {
		return nil, Summary{}, err
	}
	if reason := tooFew(ev, len(c.free())); reason != "" {
		s, summary := c.blank(), newSummary(ev, p.Method)
		if p.Method == methodGMM {
			s.law = toEngine(Empirical{})
		}
		summary.Status, summary.Message = TooFewEvents, reason
		return s, summary, nil
	}
	survey := newSurvey(ev)
	defer survey.ladder.release()
	s, summary := estimator(&search{j, survey, c}, p)
	return s, summary, j.Ctx.Err()
}

// blank returns a system that is NaN throughout.
func (c *chart) blank() *system {
	x := c.start()
	for i := range x {
		x[i] = math.NaN()
	}
	return c.system(x)
}

func newSummary(ev *events.Series, method string) Summary {
	nan := math.NaN()
	return Summary{Status: OK, N: ev.Len(), Ties: ev.Ties, Method: method, LogLik: nan, AIC: nan, BIC: nan, KS: nan}
}

// tooFew says why the events are too few for a fit of so many parameters, if they are.
func tooFew(ev *events.Series, parameters int) string {
	switch n := ev.Len(); {
	case n < fewestEvents && ev.Ties > 0:
		return fmt.Sprintf("a fit needs %d events, and merging %d ties leaves %d: use a finer clock or a larger group", fewestEvents, ev.Ties, n)
	case n < fewestEvents:
		return fmt.Sprintf("a fit needs %d events, and the group has %d: use a larger group or a wider window", fewestEvents, n)
	case n < parameters:
		return fmt.Sprintf("%d events cannot settle %d parameters: use more events, fewer types or structure 'symmetric'", n, parameters)
	case ev.Terms() < fewestEvents/2:
		return fmt.Sprintf("the %d events have only %d gaps between them: use longer sessions or a finer clock", n, ev.Terms())
	}
	return ""
}

// Assess returns the Fit of a given model, with the excitation that the events leave.
func Assess(ctx context.Context, ev *Events, m Model) (Fit, error) {
	excitation, summary, err := assess(ctx, m, &ev.series)
	m.Law, m.Kernel, m.Excitation = orExp(m.Law), m.kernel(), excitation
	return Fit{m, summary}, err
}

// AssessMulti is [Assess] for several types.
func AssessMulti(ctx context.Context, ev *Events, m Multi) (MultiFit, error) {
	excitation, summary, err := assess(ctx, m, &ev.series)
	m.Law, m.Excitation = orExp(m.Law), excitation
	return MultiFit{m, summary}, err
}

func assess(ctx context.Context, p Process, ev *events.Series) (excitation []float64, summary Summary, err error) {
	s, err := bind(p, ev)
	if err != nil {
		return nil, Summary{}, err
	}
	summary = s.summarize(parallel.Job{Ctx: ctx, Workers: 1}, ev, methodGiven, 0)
	if reason := tooFew(ev, 0); reason != "" {
		summary.Status, summary.Message = TooFewEvents, reason
	}
	return s.excitation, summary, ctx.Err()
}

var residualRooms = sync.Pool{New: func() any { return new([]float64) }}

// summarize measures a system with the given number of free parameters, and sets its excitation.
func (s *system) summarize(j parallel.Job, ev *events.Series, method string, free int) Summary {
	room := residualRooms.Get().(*[]float64)
	if cap(*room) < len(ev.Gaps) {
		*room = make([]float64, len(ev.Gaps))
	}
	if cap(*room) <= events.ChunkLen {
		defer residualRooms.Put(room)
	}
	r, summary := s.review(j, ev, (*room)[:len(ev.Gaps)]), newSummary(ev, method)
	s.excitation, summary.LogLik = r.excitation, r.logLik
	summary.AIC, summary.BIC = 2*float64(free)-2*r.logLik, bic(r.logLik, free, ev)
	if !j.Stopped() {
		summary.KS = r.distance(s, j.Workers)
	}
	return summary
}

// bic counts the likelihood's terms as the observations.
func bic(logLik float64, free int, ev *events.Series) float64 {
	return float64(free)*math.Log(float64(max(ev.Terms(), 1))) - 2*logLik
}
