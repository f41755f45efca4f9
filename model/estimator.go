// The list of estimators, and the steps that every fit shares.

package model

import (
	"cmp"
	"context"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/infer"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/search"
)

// An estimator is a way to fit a model.
type estimator struct {
	name string
	// prepare refuses the options that the estimator cannot take, and sets the plan's law.
	prepare func(o Options, p *plan) error
	// fit is given a search in the plan's layout, of enough events.
	fit       func(s *search.Search, p plan) infer.Fit
	manyTypes bool
	// law is the one to report, for an estimator that fits none.
	law Law
}

var estimators = []*estimator{&mleEstimator, &gmmEstimator}

func findEstimator(name string) (*estimator, error) {
	return find("method", name, estimators, func(e *estimator) string { return e.name })
}

// estimate carries out a plan.
func estimate(ctx context.Context, ev *events.Series, p plan) (infer.Fit, error) {
	layout := params.NewLayout(p.Spec, ev)
	if err := cmp.Or(p.Kernel.NeedRecursion(), layout.CheckFix()); err != nil {
		return infer.Fit{}, err
	}
	if reason := infer.TooFew(ev, len(layout.Free())); reason != "" {
		blank := layout.Blank()
		if p.estimator.law != nil {
			blank.Law = toEngine(p.estimator.law)
		}
		return infer.Failed(blank, infer.TooFewEvents, reason), nil
	}
	if err := p.checkEffort(layout, ev); err != nil {
		return infer.Fit{}, err
	}
	s := search.New(parallel.Job{Ctx: ctx, Workers: p.workers}, ev, layout)
	defer s.Release()
	fit := p.estimator.fit(s, p)
	return fit, ctx.Err()
}
