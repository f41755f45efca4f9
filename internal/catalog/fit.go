package catalog

import (
	"context"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// formatVersion is the version of the fit struct. Fits are stored, so every
// later hxsql must read each earlier version.
const formatVersion = 1

// A fit is a fitted model of one type or of several, as SQL sees it.
type fit struct {
	model.Summary
	given
}

// unfitted is the fit of a group that had no rows, and so no options either.
var unfitted = &fit{
	Summary: model.Summary{
		Status: model.TooFewEvents, Message: "there are no rows",
		LogLik: math.NaN(), AIC: math.NaN(), BIC: math.NaN(), KS: math.NaN(),
	},
	given: given{one: model.Model{Mu: math.NaN(), Alpha: math.NaN(), Beta: math.NaN()}},
}

func (f *fit) estimated() bool { return f.Status != model.TooFewEvents }

// usable reports whether the estimates are a model that can be run.
func (f *fit) usable() bool { return f.estimated() && f.process().Validate() == nil }

// critical reports whether the fit ran into the bound on the branching ratio.
// Its mean rate is then set by that bound, and not by the events.
func (f *fit) critical() bool { return f.Status != model.OK && f.process().Branching() > 0.9999 }

// fit fits the events of the series, or assesses the model that was given.
func (s *series) fit(ctx context.Context, events *typedEvents) (*fit, error) {
	options := s.settings.fit
	options.Workers = s.workers
	if events.several {
		return s.fitMulti(ctx, events, options)
	}
	var f model.Fit
	var err error
	if s.model != nil {
		f, err = model.Assess(ctx, events.Events, s.model.one)
	} else {
		f, err = model.Estimate(ctx, events.Events, options)
	}
	return &fit{f.Summary, given{one: f.Model}}, err
}

func (s *series) fitMulti(ctx context.Context, events *typedEvents, options model.Options) (*fit, error) {
	var f model.MultiFit
	var err error
	if events.model != nil {
		f, err = model.AssessMulti(ctx, events.Events, events.model.multi)
	} else if name := beyondTypes(options.Fix, len(events.types)); name != "" && s.listedTypes == nil && s.columns[priceRole] == nil {
		return lacksType(events, name), nil
	} else {
		f, err = model.EstimateMulti(ctx, events.Events, options)
	}
	return &fit{f.Summary, given{multi: f.Multi, several: true, types: events.types}}, err
}

var typedName = regexp.MustCompile(`^(?:mu|beta|alpha_([1-9]\d?))_([1-9]\d?)$`)

// beyondTypes returns the first name in fix that only a group with more types has, if any.
func beyondTypes(fix map[string]float64, types int) string {
	for _, name := range slices.Sorted(maps.Keys(fix)) {
		if match := typedName.FindStringSubmatch(name); match != nil {
			target, _ := strconv.Atoi(match[1]) // 0 for mu and beta
			source, _ := strconv.Atoi(match[2])
			if highest := max(target, source); highest > types && highest <= model.TypeLimit {
				return name
			}
		}
	}
	return ""
}

// lacksType is the fit of a group that has too few types for a name in fix.
func lacksType(events *typedEvents, name string) *fit {
	f := &fit{unfitted.Summary, given{several: true, types: events.types}}
	f.N, f.Ties, f.Method = events.Len(), events.Ties(), "mle"
	f.Message = fmt.Sprintf("fix names %s, and the group has only the types [%s]: list them all in the option types, "+
		"so that a position means the same in every group", name, strings.Join(events.types, ", "))
	return f
}

// computeFit is the body of the functions that return a fit.
func computeFit(ctx context.Context, s *series) (*fit, error) {
	events, err := s.events()
	if err != nil {
		return nil, err
	}
	return s.fit(ctx, events)
}

// process returns the events of the series and the model to apply to them: the
// one that was given, or else their fit. It is nil if there is none.
func (s *series) process(ctx context.Context) (*typedEvents, *given, error) {
	events, err := s.events()
	switch {
	case err != nil || events.Len() == 0:
		return nil, nil, err
	case s.model != nil:
		return events, s.model, nil
	}
	f, err := s.fit(ctx, events)
	if err != nil || !f.usable() {
		return nil, nil, err
	}
	return events, &f.given, nil
}

var (
	asText    = duck.OrNull(duck.AsVarchar)
	asDoubles = duck.AsList(duck.AsDouble)
	asParams  = duck.AsMap(func(p *model.Param) string { return p.Name }, func(p *model.Param) float64 { return p.Value })
)

// ifEstimated makes a column NULL in a fit without estimates.
func ifEstimated(column duck.Column[*fit]) duck.Column[*fit] {
	put := column.Put
	column.Put = func(v *duck.Vector, row int, f *fit) {
		if f.estimated() {
			put(v, row, f)
		} else {
			v.SetNull(row)
		}
	}
	return column
}

// asFit is the fit of one type.
var asFit = fitShape(
	[]duck.Column[*fit]{
		duck.Col("mu", duck.AsDouble, func(f *fit) float64 { return f.one.Mu }),
		duck.Col("alpha", duck.AsDouble, func(f *fit) float64 { return f.one.Alpha }),
		duck.Col("beta", duck.AsDouble, func(f *fit) float64 { return f.one.Beta }),
	})

// asMultiFit is the fit of several types, whose labels are of the given kind.
func asMultiFit(label duck.ID) duck.Shape[*fit] {
	return fitShape(
		[]duck.Column[*fit]{
			ifEstimated(duck.Col("mu", asDoubles, func(f *fit) []float64 { return f.multi.Mu })),
			ifEstimated(duck.Col("alpha", duck.AsList(asDoubles), func(f *fit) [][]float64 { return f.multi.Alpha })),
			ifEstimated(duck.Col("beta", asDoubles, func(f *fit) []float64 { return f.multi.Beta })),
		},
		duck.Col("types", duck.AsList(asLabel(label)), func(f *fit) []string { return notNull(f.types) }))
}

func fitShape(rates []duck.Column[*fit], more ...duck.Column[*fit]) duck.Shape[*fit] {
	return duck.AsStruct(slices.Concat([]duck.Column[*fit]{
		duck.Col("status", duck.AsVarchar, func(f *fit) string { return string(f.Status) }),
		duck.Col("message", asText, func(f *fit) string { return f.Message }),
		duck.Col("n", duck.AsBigInt, func(f *fit) int64 { return int64(f.N) }),
		duck.Col("n_ties", duck.AsBigInt, func(f *fit) int64 { return int64(f.Ties) }),
	}, rates, []duck.Column[*fit]{
		ifEstimated(duck.Col("branching", duck.AsDouble, func(f *fit) float64 { return f.process().Branching() })),
		duck.Col("dist", asText, (*fit).dist),
		duck.Col("dist_params", asParams, (*fit).distParams),
		duck.Col("kernel", asText, (*fit).kernel),
		duck.Col("kernel_params", asParams, (*fit).kernelParams),
		duck.Col("method", asText, func(f *fit) string { return f.Method }),
		duck.Col("se", asParams, func(f *fit) []model.Param { return f.SE }),
		duck.Col("loglik", duck.AsDouble, func(f *fit) float64 { return f.LogLik }),
		duck.Col("aic", duck.AsDouble, func(f *fit) float64 { return f.AIC }),
		duck.Col("bic", duck.AsDouble, func(f *fit) float64 { return f.BIC }),
		duck.Col("ks", duck.AsDouble, func(f *fit) float64 { return f.KS }),
		ifEstimated(duck.Col("excitation", asDoubles, (*fit).excitation)),
		duck.Col("version", duck.AsInteger, func(*fit) int { return formatVersion }),
	}, more)...)
}

func (f *fit) dist() string {
	if f.law() == nil {
		return ""
	}
	return f.law().Name()
}

func (f *fit) distParams() []model.Param {
	if !f.estimated() {
		return nil
	}
	return f.law().Params()
}

func (f *fit) kernel() string {
	switch {
	case f == unfitted:
		return ""
	case f.one.Kernel == nil:
		return exponentialKernel
	default:
		return f.one.Kernel.Name()
	}
}

func (f *fit) kernelParams() []model.Param {
	if !f.estimated() || f.several {
		return nil
	}
	return f.one.KernelParams()
}

func (f *fit) excitation() []float64 {
	if f.several {
		return f.multi.Excitation
	}
	return f.one.Excitation
}
