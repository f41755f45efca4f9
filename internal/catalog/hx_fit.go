package catalog

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/model"
)

func hxFitEntry() Entry {
	a := aggregate[*hxFit]{
		call:    call{grammar: grammar{options: slices.Concat(hxFitOptions, hxEventOptions, errorOptions)}},
		shape:   always(asHXFit),
		compute: computeHXFit,
		empty:   &hxFit{HXFit: model.HXFit{Summary: unfitted.Summary}},
	}
	return a.declare(Entry{
		Name:      "hx_fit",
		Arguments: "ts [, opts]",
		Returns:   "an hx fit",
		Description: "Fits the model for real markets: a base rate that finds its own knots and jumps, excitation at every time scale, " +
			"and a clock that rounds. It takes one type of event or up to 256, with marks or without. Given a model, it scores that model on the events.",
		Example: "SELECT fit.status, fit.branching.round(1) AS branching, fit.clock\n" +
			"FROM (SELECT hx_fit(ts.round(3)) AS fit FROM " + hawkesTicks + ")",
	})
}

// hxEventBytes is about the memory that hx_fit takes for an event, and for each
// function of its mark. It holds a column for each scale, and a law with memory more.
const hxEventBytes, hxMarkFunctions, hxLawFactor = 400, 4, 3

func computeHXFit(ctx context.Context, s *series) (*hxFit, error) {
	events, err := s.hxEvents()
	if err != nil {
		return nil, err
	}
	working := int64(len(s.columns[tsRole])) * hxEventBytes
	if events.marks != nil {
		working *= hxMarkFunctions
	}
	if s.hxModel == nil && cmp.Or(s.hx.Dist, exponentialLaw) != exponentialLaw {
		working *= hxLawFactor
	}
	if err := budget.Take(working); err != nil {
		return nil, err
	}
	defer budget.Give(working)
	return s.hxFit(ctx, events)
}

var exponentialLaw = model.Exp{}.Name()

// hxEvents are what the hx_ functions need of rows besides their times.
type hxEvents struct {
	template model.Rows[int64]
	marks    []float64
	types    []string
}

func (s *series) hxEvents() (e hxEvents, err error) {
	if m := s.hxModel; m != nil && s.clock.numeric() && s.unit == "" && unitDigits[m.unit] > 0 {
		return e, fmt.Errorf("the model was fitted with unit '%s': give the unit of ts here too", m.unit)
	}
	e.template = model.Rows[int64]{Sessions: s.watchedSessions(), Ties: s.ties, Workers: s.workers}
	if keys := s.columns[markRole]; slices.Contains(s.words, markRole) {
		e.marks = fromKeys(make([]float64, len(keys)), keys)
	}
	if slices.Contains(s.words, typeRole) {
		e.template.Types, e.types, err = s.hxTypeNumbers()
		e.template.NumTypes = len(e.types)
	} else if s.listedTypes != nil {
		err = errors.New("types lists the values of a column, which the option type must give")
	}
	return e, err
}

func (s *series) hxTypeNumbers() (numbers []int, labels []string, err error) {
	if s.hxModel == nil {
		return s.typeNumbers(model.MaxHXTypes, nil, 0)
	}
	return s.typeNumbers(model.MaxHXTypes, s.hxModel.types, len(s.hxModel.Baselines))
}

// hxFit fits the events of the series, or assesses the model that was given.
func (s *series) hxFit(ctx context.Context, events hxEvents) (*hxFit, error) {
	f := &hxFit{types: events.types, unit: s.unit}
	if s.clock.numeric() {
		f.unit = cmp.Or(s.unit, "s")
	}
	var err error
	if s.hxModel != nil {
		f.HXFit, err = s.timeline.assessHX(ctx, events, s.hxModel.HX)
		f.types, f.unit = s.hxModel.types, s.hxModel.unit
		if events.types != nil {
			f.types = events.types
		}
	} else {
		options := s.hx
		options.Workers = s.workers
		if !s.periodGiven && !s.clock.numeric() {
			options.Period = model.AutoPeriod
		}
		f.HXFit, err = s.timeline.estimateHX(ctx, events, options)
	}
	if err == nil && f.estimated() {
		f.curves, err = f.Curves()
	}
	return f, err
}
