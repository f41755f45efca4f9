package catalog

import (
	"math"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// hxVersion is the version of the hx_fit struct. Its fields are frozen; what comes later goes into extra.
const hxVersion = 2

// An hxFit is the result of hx_fit, or a model that came from SQL.
type hxFit struct {
	model.HXFit
	curves *model.Curves // nil without estimates
	types  []string      // the labels of the types, if it has them
	unit   string        // of a ts that was a number
}

func (f *hxFit) estimated() bool { return len(f.Baselines) > 0 }

func (f *hxFit) branching() float64 {
	if f.curves == nil {
		return math.NaN()
	}
	return f.curves.Branching(math.Inf(1))
}

func (f *hxFit) dist() string {
	if f.Law == nil {
		return ""
	}
	return f.Law.Name()
}

func (f *hxFit) ties() string {
	if f.KeepsTies {
		return string(model.Keep)
	}
	return string(model.Merge)
}

// zeroAsNull is for a length of time that a model need not have.
func zeroAsNull(seconds float64) float64 {
	if seconds == 0 {
		return math.NaN()
	}
	return seconds
}

var (
	asTexts   = duck.AsList(duck.AsVarchar)
	asNumbers = duck.Shape[[]float64]{Type: asDoubles.Type, Put: func(v *duck.Vector, row int, x []float64) { asDoubles.Put(v, row, notNull(x)) }}

	asBaselines = duck.AsRows(
		duck.Col("knots", asNumbers, func(b *model.Baseline) []float64 { return b.Knots }),
		duck.Col("levels", asNumbers, func(b *model.Baseline) []float64 { return b.Levels }),
		duck.Col("outside", duck.AsDouble, func(b *model.Baseline) float64 { return b.Outside }))
	asLinks = duck.AsRows(
		duck.Col("source", duck.AsInteger, func(l *model.Link) int { return l.Source + 1 }),
		duck.Col("target", duck.AsInteger, func(l *model.Link) int { return l.Target + 1 }),
		duck.Col("mark", duck.AsInteger, func(l *model.Link) int { return l.Mark + 1 }),
		duck.Col("scale", duck.AsInteger, func(l *model.Link) int { return l.Scale + 1 }),
		duck.Col("weight", duck.AsDouble, func(l *model.Link) float64 { return l.Weight }))
	asMarkLaws = duck.AsRows(
		duck.Col("points", asNumbers, func(l *model.MarkLaw) []float64 { return l.Values }),
		duck.Col("shares", asNumbers, func(l *model.MarkLaw) []float64 { return l.Shares }))
)

var asHXFit = duck.AsStruct(
	duck.Col("status", duck.AsVarchar, func(f *hxFit) string { return string(f.Status) }),
	duck.Col("message", asText, func(f *hxFit) string { return f.Message }),
	duck.Col("warnings", asTexts, func(f *hxFit) []string { return notNull(f.Warnings) }),
	duck.Col("n", duck.AsBigInt, func(f *hxFit) int64 { return int64(f.N) }),
	duck.Col("n_ties", duck.AsBigInt, func(f *hxFit) int64 { return int64(f.Ties) }),
	duck.Col("branching", duck.AsDouble, (*hxFit).branching),
	duck.Col("dist", asText, (*hxFit).dist),
	duck.Col("kernel", asText, func(f *hxFit) string { return f.Kernel }),
	duck.Col("method", asText, func(f *hxFit) string { return f.Method }),
	duck.Col("params", asParams, func(f *hxFit) []model.Param { return f.Params }),
	duck.Col("se", asParams, func(f *hxFit) []model.Param { return f.SE }),
	duck.Col("loglik", duck.AsDouble, func(f *hxFit) float64 { return f.LogLik }),
	duck.Col("aic", duck.AsDouble, func(f *hxFit) float64 { return f.AIC }),
	duck.Col("bic", duck.AsDouble, func(f *hxFit) float64 { return f.BIC }),
	duck.Col("ks", duck.AsDouble, func(f *hxFit) float64 { return f.KS }),
	duck.Col("clock", duck.AsDouble, func(f *hxFit) float64 { return zeroAsNull(f.Clock) }),
	duck.Col("ties", asText, (*hxFit).ties),
	duck.Col("memory", duck.AsDouble, func(f *hxFit) float64 { return zeroAsNull(f.Memory) }),
	duck.Col("period", duck.AsDouble, func(f *hxFit) float64 { return zeroAsNull(f.Period) }),
	duck.Col("unit", asText, func(f *hxFit) string { return f.unit }),
	duck.Col("types", asTexts, func(f *hxFit) []string { return f.types }),
	duck.Col("baseline", asBaselines, func(f *hxFit) []model.Baseline { return f.Baselines }),
	duck.Col("rates", asNumbers, func(f *hxFit) []float64 { return f.Rates }),
	duck.Col("links", asLinks, func(f *hxFit) []model.Link { return notNull(f.Links) }),
	duck.Col("mark_knots", asNumbers, func(f *hxFit) []float64 { return f.MarkKnots }),
	duck.Col("marks", asMarkLaws, func(f *hxFit) []model.MarkLaw { return f.Marks }),
	duck.Col("extra", asParams, func(*hxFit) []model.Param { return nil }),
	duck.Col("version", duck.AsInteger, func(*hxFit) int { return hxVersion }),
)
