// Fitting and scoring the model for real markets.

package model

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hxfit"
)

// Keep makes an event of every row, for [EstimateHX] alone. The estimates are then those of the process before its times were rounded.
const Keep Ties = "keep"

const day = 24 * 60 * 60

// An HXFit is a model and how well it fits. Without an estimate, the model has no baselines.
type HXFit struct {
	HX
	// Summary's SE holds those of Params and of "branching", and its KS is that
	// of the exponential residuals. On a rounded clock LogLik is that of each
	// event's probability divided by the tick.
	Summary
	// Params are the parameters that have names: the kernel's, the law's and,
	// for one type, mu if the baseline is constant and alpha if the kernel has few scales.
	Params []Param
	// Memory is the slowest scale that counted as excitation, in seconds. It is NaN for a kernel over the whole past.
	Memory float64
	// Warnings are the codes of those in the message: "clock", "drift", "breaks" or "misfit".
	Warnings []string
}

// EstimateHX fits an [HX] to rows, which have a mark each unless marks is nil.
// It needs no starting values. An error means wrong options or rows, or a
// cancelled context: events that cannot be fitted get a [Status] that says so.
func EstimateHX[T Time](ctx context.Context, rows Rows[T], marks []float64, o HXOptions) (HXFit, error) {
	spec, kernel, err := o.spec()
	if err != nil {
		return HXFit{}, err
	}
	l, err := events.NewTimeline(rows.raw(), marks, o.Clock)
	if err != nil {
		return HXFit{}, err
	}
	if spec.Period == AutoPeriod {
		if spec.Period = day; slices.ContainsFunc(l.Windows, func(w events.Window) bool { return w.Length > day }) {
			spec.Period = 0
		}
	}
	r, err := hxfit.Fit(ctx, l, spec)
	if err != nil {
		return HXFit{}, err
	}
	m := HX{Period: spec.Period, Kernel: kernel.Name, Clock: l.Tick, KeepsTies: l.Keep}
	if r.Model != nil {
		m.adopt(r, marks != nil)
		kernel.record(&m, r)
	}
	return newHXFit(m, r, l, mleEstimator.name), nil
}

// adopt takes from a result all of the model but its shape.
func (m *HX) adopt(r hxfit.Result, marked bool) {
	m.Law = fromEngine(r.Model.Law)
	for typ, c := range r.Model.Baselines {
		m.Baselines = append(m.Baselines, Baseline{c.Knots, c.Levels[:c.Outside()], c.Levels[c.Outside()]})
		if marked {
			m.Marks = append(m.Marks, MarkLaw(r.Model.MarkLaws[typ]))
		}
	}
	for _, l := range r.Model.Links {
		m.Links = append(m.Links, Link(l))
	}
}

// AssessHX returns how well a given model fits rows. Their times are rounded
// to the model's clock, and unless ties are rejected they are treated as the model's were.
func AssessHX[T Time](ctx context.Context, rows Rows[T], marks []float64, m HX) (HXFit, error) {
	p, err := m.process()
	if err != nil {
		return HXFit{}, err
	}
	l, err := timelineFor(m, rows, marks)
	if err != nil {
		return HXFit{}, err
	}
	r, err := hxfit.Assess(ctx, l, p, rows.Workers)
	m.Law, r.Memory = orExp(m.Law), math.NaN()
	if len(m.Rates) > 0 {
		r.Memory = 1 / slices.Min(m.Rates)
	}
	fit := newHXFit(m, r, l, methodGiven)
	for _, name := range slices.Sorted(maps.Keys(m.KernelParams)) {
		fit.Params = append(fit.Params, Param{name, m.KernelParams[name]})
	}
	fit.Params = append(fit.Params, m.Law.Params()...)
	return fit, err
}

// timelineFor reads rows as those that a model was fitted to were read.
func timelineFor[T Time](m HX, rows Rows[T], marks []float64) (*events.Timeline, error) {
	switch {
	case m.Marks != nil && marks == nil && len(rows.Times) > 0:
		return nil, errors.New("the model was fitted with marks: give the same mark again")
	case m.Marks == nil && marks != nil:
		return nil, errors.New("the model was fitted without marks: leave mark out, or fit again with it")
	case len(m.Baselines) > 1 && rows.Types == nil && len(rows.Times) > 0:
		return nil, errors.New("the model has several types of event: give each row's type")
	}
	switch rows.NumTypes = len(m.Baselines); {
	case rows.Ties == Keep && !m.KeepsTies, rows.Ties == Merge && m.KeepsTies:
		return nil, errors.New("the model treats ties as it did when it was fitted: leave ties out")
	case rows.Ties == "" && m.KeepsTies:
		rows.Ties = Keep
	}
	return events.NewTimeline(rows.raw(), marks, cmp.Or(m.Clock, ExactClock))
}

func newHXFit(m HX, r hxfit.Result, l *events.Timeline, method string) HXFit {
	fit := HXFit{HX: m, Memory: r.Memory}
	fit.Summary = Summary{Status: Status(r.Status), N: len(l.Times), Ties: l.Ties, Method: method, LogLik: r.LogLik, AIC: r.AIC, BIC: r.BIC, KS: r.KS}
	for _, p := range r.Params {
		fit.Params = append(fit.Params, Param(p))
	}
	for _, p := range r.SE {
		fit.SE = append(fit.SE, Param(p))
	}
	for _, w := range r.Warnings {
		r.Notes, fit.Warnings = append(r.Notes, w.String()), append(fit.Warnings, string(w.Code))
	}
	fit.Message = strings.Join(r.Notes, "; ")
	return fit
}
