// Tests of a fit's residuals, and of the fit against the Hawkes process.

package model

import (
	"context"
	"math"
	"strings"

	"github.com/hxsql/hxsql/model/internal/gof"
	"github.com/hxsql/hxsql/model/internal/infer"
	"github.com/hxsql/hxsql/model/internal/likelihood"
)

// A Test is a statistic, and the chance of one as extreme if the model is right.
type Test struct{ Statistic, P float64 }

// A Diagnosis tests whether a fit's exponential residuals are independent and unit exponential.
type Diagnosis struct {
	N int // residuals
	// KS and AndersonDarling test their law; the second weighs the tails more.
	KS, AndersonDarling Test
	// LjungBox tests their autocorrelation at up to 20 lags.
	LjungBox Test
	// Dispersion is Engle and Russell's test of their variance, which should be 1.
	Dispersion Test
	// LikelihoodRatio is twice the log-likelihood above that of the best Hawkes
	// process. A small P says that the fit is the better of the two.
	LikelihoodRatio Test
	// Resolution is the clock's tick in seconds, and AtResolution the share of gaps of one tick.
	Resolution, AtResolution float64
	// Note says which p-values are approximate.
	Note string
}

// Diagnose tests a fit that [Estimate] or [Assess] made of the same events.
// With too few events, the tests are NaN, and the note of a given model says so.
func (f Fit) Diagnose(ctx context.Context, ev *Events) (Diagnosis, error) {
	none := Test{math.NaN(), math.NaN()}
	d := Diagnosis{ev.series.Terms(), none, none, none, none, none, ev.Resolution(), ev.series.AtResolution(), ""}
	if orExp(f.Law).scorer() == nil {
		return d, errNoLaw
	}
	if f.Status == TooFewEvents || math.IsNaN(f.Mu) {
		return d, nil
	}
	if d.Note = infer.TooFew(&ev.series, 0); d.Note != "" {
		return d, nil
	}
	rows, err := f.joinedResiduals(ctx, ev)
	if err != nil {
		return d, err
	}
	x := make([]float64, len(rows))
	for i, r := range rows {
		x[i] = r.ExpResidual
	}
	test := func(statistic, p float64) Test { return Test{statistic, p} }
	d.KS, d.AndersonDarling = test(gof.KolmogorovSmirnov(x)), test(gof.AndersonDarling(x))
	d.LjungBox, d.Dispersion = test(gof.LjungBox(x)), test(gof.Dispersion(x))

	var notes []string
	if f.Method != methodGiven {
		notes = append(notes, "the model was fitted to these events, so the p-values of KS, Anderson-Darling, Ljung-Box and dispersion "+
			"are approximate, and too large: a rejection stands, but a pass says less")
	}
	var note string
	if d.LikelihoodRatio, note, err = f.againstHawkes(ctx, ev, rows); note != "" {
		notes = append(notes, note)
	}
	if d.AtResolution > 0.01 {
		notes = append(notes, "many gaps are one tick of the clock, and rounding alone can fail these tests")
	}
	d.Note = strings.Join(notes, "; ")
	return d, err
}

// joinedResiduals are the residuals with the sessions laid end to end: the wait
// that a stop cuts short adds to the next exponential residual. Without those
// waits the residuals of short sessions would be too small.
func (m Model) joinedResiduals(ctx context.Context, ev *Events) ([]Residual, error) {
	rows, err := m.Residuals(ctx, ev)
	if err != nil || !ev.series.Interrupted() {
		return rows, err
	}
	p, err := bind(m, ev)
	if err != nil {
		return nil, err
	}
	for i, x := range likelihood.ExponentialResiduals(oneCore(ctx), p, &ev.series) {
		rows[i].ExpResidual = x
	}
	return rows, ctx.Err()
}

// againstHawkes is Wilks's test where the Hawkes process is a special case of
// what was fitted, and Vuong's otherwise.
func (f Fit) againstHawkes(ctx context.Context, ev *Events, rows []Residual) (t Test, note string, err error) {
	hawkes, err := Estimate(ctx, ev, Options{Dist: expFamily.Name, Workers: 1})
	if err != nil || math.IsNaN(hawkes.Mu) {
		return Test{math.NaN(), math.NaN()}, "", err
	}
	t.Statistic = 2 * (f.Summary.LogLik - hawkes.Summary.LogLik)
	if extra := len(f.SE) - len(hawkes.SE); f.Method == mleEstimator.name && f.kernel().Name() == exponentialKind.name && extra == len(f.Law.Params()) {
		switch {
		case extra == 0:
			return Test{0, 1}, "", nil
		case findFamily(f.Law.Name()).NestsMemoryless:
			t.P = gof.ChiSquareTail(t.Statistic, extra)
			return t, "", nil
		}
	}
	others, err := hawkes.joinedResiduals(ctx, ev)
	if err != nil {
		return t, "", err
	}
	gains := make([]float64, len(rows))
	for i, r := range rows {
		gains[i] = math.Log(r.Intensity/others[i].Intensity) - r.ExpResidual + others[i].ExpResidual
	}
	t.P = gof.Vuong(gains)
	return t, "the Hawkes process is no special case of what was fitted, so the likelihood ratio's p-value is Vuong's, which is approximate", nil
}
