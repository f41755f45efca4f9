package udf

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/model"
)

// FitOf makes a query's parameter of a model or a fit from package model. types
// are the labels of several types; without them, the model's types stand for the
// values of the column in sorted order.
//
// A database from [Open] also takes those values as they are.
func FitOf[M model.Model | model.Multi | model.Fit | model.MultiFit | model.HX | model.HXFit](m M, types ...string) (Fit, error) {
	p, fields := fieldsOf(m)
	if len(types) > 0 {
		fields["types"] = types
	}
	return newFit(p, fields)
}

// A parameter is a model of any kind.
type parameter interface{ Validate() error }

// fieldsOf returns the model in what FitOf takes, or in a pointer to that, and
// its fields as SQL has them. For any other value it returns nil.
func fieldsOf(arg any) (parameter, map[string]any) {
	if pointer := reflect.ValueOf(arg); pointer.Kind() == reflect.Pointer && !pointer.IsNil() {
		arg = pointer.Elem().Interface()
	}
	switch m := arg.(type) {
	case model.Model:
		return m, modelFields(m)
	case model.Multi:
		return m, multiFields(m)
	case model.Fit:
		return m.Model, withSummary(modelFields(m.Model), m.Summary)
	case model.MultiFit:
		return m.Multi, withSummary(multiFields(m.Multi), m.Summary)
	case model.HX:
		return m, hxFields(m)
	case model.HXFit:
		return m.HX, hxFitFields(m)
	default:
		return nil, nil
	}
}

// newFit checks that SQL will take the fields.
func newFit(p parameter, fields map[string]any) (Fit, error) {
	switch err := p.Validate(); {
	case err == nil:
		fields["branching"] = branchingOf(p)
	case fields["status"] != model.TooFewEvents && fields["status"] != model.NotConverged:
		return Fit{}, fmt.Errorf("the model is invalid: %w", err)
	}
	if fields["dist"] == (model.Empirical{}).Name() {
		return Fit{}, errors.New("SQL has no empirical law; use fhs_simulate, which draws from the residuals of its rows")
	}
	var f Fit
	if err := f.Scan(fields); err != nil {
		return Fit{}, err
	}
	if err := catalog.CheckModel(f.json); err != nil {
		return Fit{}, err
	}
	return f, nil
}

func branchingOf(valid parameter) float64 {
	if p, ok := valid.(model.Process); ok {
		return p.Branching()
	}
	curves, err := valid.(model.HX).Curves()
	if err != nil {
		return math.NaN()
	}
	return curves.Branching(math.Inf(1))
}

func modelFields(m model.Model) map[string]any {
	if m.Kernel == nil {
		m.Kernel = model.Exponential{}
	}
	return withLaw(m.Law, map[string]any{
		"mu": m.Mu, "alpha": m.Alpha, "beta": m.Beta, "excitation": list(m.Excitation),
		"kernel": m.Kernel.Name(), "kernel_params": paramMap(m.KernelParams()),
	})
}

func multiFields(m model.Multi) map[string]any {
	alpha := make([]any, len(m.Alpha))
	for i, row := range m.Alpha {
		alpha[i] = list(row)
	}
	return withLaw(m.Law, map[string]any{
		"mu": list(m.Mu), "alpha": alpha, "beta": list(m.Beta), "excitation": list(m.Excitation),
		"kernel": model.Exponential{}.Name(), "kernel_params": paramMap(nil),
	})
}

func withLaw(law model.Law, fields map[string]any) map[string]any {
	if law == nil {
		law = model.Exp{}
	}
	fields["dist"], fields["dist_params"] = law.Name(), paramMap(law.Params())
	return fields
}

func withSummary(fields map[string]any, s model.Summary) map[string]any {
	maps.Copy(fields, map[string]any{
		"status": s.Status, "message": nil, "n": s.N, "n_ties": s.Ties, "method": s.Method, "se": paramMap(s.SE),
		"branching": nil, "loglik": s.LogLik, "aic": s.AIC, "bic": s.BIC, "ks": s.KS, "version": paperVersion,
	})
	if s.Message != "" {
		fields["message"] = s.Message
	}
	return fields
}

// list and paramMap give a LIST and a MAP as the driver does. nil is a NULL list.
func list(xs []float64) any {
	if xs == nil {
		return nil
	}
	elements := make([]any, len(xs))
	for i, x := range xs {
		elements[i] = x
	}
	return elements
}

func paramMap(params []model.Param) (entries duckdb.OrderedMap) {
	for _, p := range params {
		entries.Set(p.Name, p.Value)
	}
	return entries
}
