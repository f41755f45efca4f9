package udf

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/tidwall/gjson"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/model"
)

// A Fit is the result of a function that fits, such as flex_fit, in a Go program.
// Scan a column into it, and give it to a query wherever a model goes. It keeps
// every field, whatever the function and the version, and encodes as a JSON
// object of those fields. The zero value is NULL.
type Fit struct {
	json string
}

// IsNull reports whether the fit is NULL.
func (f Fit) IsNull() bool { return f.json == "" }

// Summary returns the fields that describe the fit. A number that is NULL, or
// that this kind of fit lacks, is NaN.
func (f Fit) Summary() model.Summary {
	s := model.Summary{
		Status: model.Status(f.field("status").Str), Message: f.field("message").Str, Method: f.field("method").Str,
		N: int(f.field("n").Int()), Ties: int(f.field("n_ties").Int()),
		LogLik: number(f.field("loglik")), AIC: number(f.field("aic")), BIC: number(f.field("bic")), KS: number(f.field("ks")),
	}
	if se := f.field("se"); se.IsObject() {
		for name, value := range se.ForEach {
			s.SE = append(s.SE, model.Param{Name: name.Str, Value: number(value)})
		}
	}
	return s
}

// Branching returns the branching ratio, or NaN if there is none.
func (f Fit) Branching() float64 { return number(f.field("branching")) }

// Types returns the labels of a fit of several types as text, in the order of
// its parameters.
func (f Fit) Types() (labels []string) {
	for _, label := range f.field("types").Array() {
		labels = append(labels, label.String())
	}
	return labels
}

// Model returns the result of hawkes_fit or flex_fit for package model. It fails
// on any other fit, and on one that has no usable estimates.
func (f Fit) Model() (model.Fit, error) {
	m, err := processOf[model.Model](f, "Multi")
	return model.Fit{Model: m, Summary: f.Summary()}, err
}

// Multi is [Fit.Model] for hawkes_fit_multi and flex_fit_multi.
func (f Fit) Multi() (model.MultiFit, error) {
	m, err := processOf[model.Multi](f, "Model")
	return model.MultiFit{Multi: m, Summary: f.Summary()}, err
}

// HX returns the model in the result of hx_fit, or any other fit with exponential kernels as the same.
func (f Fit) HX() (model.HX, error) {
	if f.IsNull() {
		return model.HX{}, errNullFit
	}
	return catalog.ParseHX(f.json)
}

var errNullFit = errors.New("the fit is NULL")

// paperVersion is the version of the fits that a model.Model or a model.Multi holds.
const paperVersion = 1

func processOf[P model.Process](f Fit, otherMethod string) (none P, _ error) {
	if f.IsNull() {
		return none, errNullFit
	}
	if version := f.field("version").Int(); version > paperVersion {
		return none, fmt.Errorf("a fit of version %d is no %T; call its method HX", version, none)
	}
	process, err := catalog.ParseModel(f.json)
	switch p, ok := process.(P); {
	case ok || err != nil:
		return p, err
	case process == nil:
		return none, fmt.Errorf("the fit has no usable estimates: %s", cmp.Or(f.field("message").Str, "a rate is NULL"))
	default:
		return none, fmt.Errorf("the fit is a %T; call its method %s", process, otherMethod)
	}
}

func (f Fit) field(name string) gjson.Result { return gjson.Get(f.json, name) }

func number(field gjson.Result) float64 {
	if field.Type == gjson.Null {
		return math.NaN()
	}
	return field.Float()
}
