// A whole fit, from the events to what is reported.

package hxfit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/infer"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/warning"
)

// A Result is a model and how well it fits. A number that has no value is NaN.
type Result struct {
	Model  *hx.Model // nil when there is no estimate
	Family *law.Family
	Hats   []float64 // the knots of the marks
	Memory float64
	// Params are those with names, and SE their standard errors and then that of the branching ratio.
	Params, SE           []Param
	LogLik, AIC, BIC, KS float64

	Status   infer.Status
	Notes    []string // the first says why the status is not OK
	Warnings []warning.Warning
}

func blank(status infer.Status, why string) Result {
	nan := math.NaN()
	return Result{Memory: nan, LogLik: nan, AIC: nan, BIC: nan, KS: nan, Status: status, Notes: []string{why}}
}

// Fit estimates a model. An error means options that do not suit the events, or a cancelled context.
func Fit(ctx context.Context, l *events.Timeline, spec Spec) (Result, error) {
	if status, why := unfit(l); status != infer.OK {
		return blank(status, why), nil
	}
	arena := column.NewArena()
	defer arena.Release()
	f := newFitter(ctx, arena, l, spec)
	if !(math.Abs(f.exposure.Total()-l.Span()) <= lostExposure*l.Span()) {
		return blank(infer.NotConverged, "the events span too little time, beside their distance from time 0, to place a baseline: subtract the first time from all"), nil
	}
	simple, err := f.fitSimple()
	if err != nil {
		return Result{}, err
	}
	var rivals []rival
	for _, family := range spec.Families {
		e := simple
		if !family.Memoryless {
			if err := simple.checkSize(); err != nil {
				return Result{}, err
			}
			e = simple.under(family)
		}
		if ctx.Err() == nil && e.logLik > math.Inf(-1) {
			rivals = append(rivals, rival{e, simple, f.score(e.model())})
		}
	}
	if ctx.Err() != nil || len(rivals) == 0 {
		return blank(infer.NotConverged, "the likelihood has no value at any start: try another law, and check the unit of the times"), ctx.Err()
	}
	slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(a.criterion(), b.criterion()) })
	r := rivals[0].report()
	if len(rivals) > 1 {
		r.Notes = append(r.Notes, fmt.Sprintf("auto chose %s, whose BIC is %.1f below that of %s",
			rivals[0].family.Name, rivals[1].criterion()-rivals[0].criterion(), rivals[1].family.Name))
	}
	return r, ctx.Err()
}

// fitSimple returns the finished estimate under the memoryless law.
func (f *fitter) fitSimple() (*estimate, error) {
	e, err := f.fitMemoryless()
	if err != nil {
		return nil, err
	}
	return e.trim().lean(), nil
}

// A rival is the estimate under one law.
type rival struct {
	*estimate
	simple *estimate // under the memoryless law
	score  hx.Score
}

func (e rival) criterion() float64 {
	if bic := e.bic(e.score.LogLik()); !math.IsNaN(bic) {
		return bic
	}
	return math.Inf(1)
}

func (f *fitter) score(m *hx.Model) hx.Score {
	f.Locate(m)
	return f.Score(f.ctx, f.Workers, m, []int{f.Len()})
}

func (e rival) report() Result {
	m, logLik := e.model(), e.score.LogLik()
	out := Result{
		Model: m, Family: e.family, Hats: e.reach.Hats, Memory: e.memory(),
		LogLik: logLik, AIC: 2*float64(e.parameters()) - 2*logLik, BIC: e.bic(logLik), KS: e.score.KS(e.Workers),
	}
	if e.support.scales > 0 {
		m.Scales = m.Scales[:e.support.scales]
	}
	if e.Kernel.WholePast {
		out.Memory = math.NaN()
	}
	clusters, quantities := e.clusters(), e.quantities(m)
	for i, q := range quantities {
		if out.SE = append(out.SE, Param{q.name, e.standardError(q, clusters)}); i < len(quantities)-1 {
			out.Params = append(out.Params, Param{q.name, q.value(e.estimate)})
		}
	}
	branching := m.Branching(math.Inf(1))
	out.Status, out.Notes = e.judge(branching, logLik)
	out.Warnings = append(e.warnings(m, branching), misfit(out.KS, len(e.score.Residuals))...)
	return out
}

// Assess returns how well a known model fits.
func Assess(ctx context.Context, l *events.Timeline, m *hx.Model, workers int) (Result, error) {
	arena := column.NewArena()
	defer arena.Release()
	f := &fitter{Spec: Spec{Workers: workers}, Gaps: hx.NewGaps(l, arena), ctx: ctx}
	score := f.score(m)
	r := Result{Status: infer.OK, Model: m, LogLik: score.LogLik(), KS: score.KS(workers)}
	r.AIC, r.BIC, r.Warnings = -2*r.LogLik, -2*r.LogLik, misfit(r.KS, len(score.Residuals))
	if len(l.Times) < fewestEvents {
		r.Status, r.Notes = infer.TooFewEvents, []string{fmt.Sprintf("%d events say little of a model: use a larger group or a wider window", len(l.Times))}
	}
	return r, ctx.Err()
}
