package catalog

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// A given is a model that came from SQL: typed by hand, or a fit.
type given struct {
	one     model.Model
	multi   model.Multi
	several bool // multi holds it, and not one

	types  []string // the labels of the types, if it has them
	typeID duck.ID  // their kind, among labelIDs
	events int64    // how many it was fitted to, if it was

	stateless bool // it is a row of hxsql fit, which leaves out the fit's excitation
}

var (
	// modelFields define a model.
	modelFields = []string{"mu", "alpha", "beta", "dist", "dist_params", "kernel", "kernel_params", "excitation", "types"}
	// reportFields are the rest of a fit.
	reportFields = []string{"status", "message", "n", "n_ties", "branching", "method", "se", "loglik", "aic", "bic", "ks", "version"}
)

func isField(name string) bool {
	return slices.Contains(modelFields, name) || slices.Contains(reportFields, name)
}

// isModel tells a model from a struct of options.
func isModel(members duck.Record) bool {
	return isHX(members) || slices.ContainsFunc(members, func(m duck.Member) bool {
		return m.Name == "mu" || m.Name == "alpha" || m.Name == "beta" || m.Name == "status"
	})
}

func (g *given) process() model.Process {
	switch {
	case g.several:
		return g.multi
	case g.stateless:
		return statelessProcess{g.one}
	}
	return g.one
}

func (g *given) law() model.Law {
	if g.several {
		return g.multi.Law
	}
	return g.one.Law
}

// fields are the members of a model by name, and the first fault in them.
type fields struct {
	values    map[string]duck.Value
	stateless bool
	err       error
}

// field reads one that may be absent or NULL.
func field[T any](f *fields, name string, read func(duck.Value) (T, error)) (x T) {
	if v := f.values[name]; v != nil && f.err == nil {
		var err error
		if x, err = read(v); err != nil {
			f.err = fmt.Errorf("field %s %w", name, err)
		}
	}
	return x
}

func readFields(v duck.Value) (*fields, error) {
	members, err := record(fromSpelling(v))
	if err != nil {
		return nil, err
	}
	if isHX(members) {
		return nil, errHXFit
	}
	f := &fields{values: map[string]duck.Value{}, stateless: isFlatRow(members)}
	if f.stateless {
		members = fromFlatRow(members)
	} else {
		members = withoutKeys(members)
	}
	for _, m := range members {
		f.values[m.Name] = fromSpelling(m.Value)
	}
	if version := field(f, "version", count[int]); version > formatVersion {
		return nil, fmt.Errorf("has format version %d, which needs a newer hxsql", version)
	}
	for _, m := range members {
		if !isField(m.Name) {
			return nil, fmt.Errorf("has no field %q; its fields are %s. A law's parameters go in dist_params, and options beside the model, as in {model: ..., unit: 'ms'}",
				m.Name, strings.Join(modelFields, ", "))
		}
	}
	return f, f.err
}

// parseModel reads and validates a model. It returns nil for NULL, and for a
// fit that found no usable estimates. Its errors read on from the word "model".
func parseModel(v duck.Value) (*given, error) {
	if v == nil {
		return nil, nil
	}
	f, err := readFields(v)
	if err != nil {
		return nil, err
	}
	status := model.Status(field(f, "status", word))
	if status == model.TooFewEvents {
		return nil, nil
	}
	if null, err := f.lacksRates(); null || err != nil {
		return nil, err
	}
	g, err := f.build()
	if err != nil {
		return nil, err
	}
	switch err := g.process().Validate(); {
	case err == nil:
		return g, nil
	case status == model.NotConverged:
		return nil, nil
	default:
		return nil, fmt.Errorf("is invalid: %w", err)
	}
}

// lacksRates reports whether mu, alpha or beta is NULL. To leave one out is an
// error, except that the scales of multiexp stand for alpha and beta.
func (f *fields) lacksRates() (null bool, err error) {
	for _, name := range []string{"mu", "alpha", "beta"} {
		v, present := f.values[name]
		switch {
		case name != "mu" && field(f, "kernel", word) == "multiexp":
		case !present:
			return false, fmt.Errorf("needs the field %s", name)
		case v == nil:
			null = true
		}
	}
	return null, nil
}

func (f *fields) law() (model.Law, error) {
	name, params := field(f, "dist", word), field(f, "dist_params", parameters)
	if f.err != nil {
		return nil, f.err
	}
	if name == "" {
		name = model.Exp{}.Name()
	}
	law, err := model.NewLaw(name, params)
	if err != nil {
		return nil, fmt.Errorf("is invalid: %w", err)
	}
	return law, nil
}

func (f *fields) build() (*given, error) {
	law, err := f.law()
	if err != nil {
		return nil, err
	}
	g := &given{several: isList(f.values["mu"]), events: int64(field(f, "n", number)), stateless: f.stateless}
	if g.several {
		return g, f.buildMulti(g, law)
	}
	g.one = model.Model{
		Mu: field(f, "mu", number), Alpha: field(f, "alpha", number), Beta: field(f, "beta", number),
		Law: law, Excitation: field(f, "excitation", excitation),
	}
	kernel, params := f.kernel()
	switch {
	case f.err != nil:
		return nil, f.err
	case f.values["types"] != nil:
		return nil, errors.New("has types, and so needs lists for mu and beta and a matrix for alpha")
	}
	if g.one, err = g.one.WithKernel(kernel, params); err != nil {
		return nil, fmt.Errorf("is invalid: %w", err)
	}
	return g, nil
}

const exponentialKernel = "exp"

func (f *fields) kernel() (name string, params map[string]float64) {
	if name = field(f, "kernel", word); name == "" {
		name = exponentialKernel
	}
	return name, field(f, "kernel_params", parameters)
}

func (f *fields) buildMulti(g *given, law model.Law) error {
	matrix := func(v duck.Value) ([][]float64, error) { return listOf(v, numbers) }
	g.multi = model.Multi{
		Mu: field(f, "mu", numbers), Alpha: field(f, "alpha", matrix), Beta: field(f, "beta", numbers),
		Law: law, Excitation: field(f, "excitation", excitation),
	}
	g.types = field(f, "types", func(v duck.Value) (labels []string, err error) {
		labels, g.typeID, err = parseLabels(v)
		return labels, err
	})
	kernel, params := f.kernel()
	switch {
	case f.err != nil:
		return f.err
	case kernel != exponentialKernel || len(params) > 0:
		return errors.New("has several types, and so its kernel must be exp, with no kernel_params")
	case g.types != nil && len(g.types) != len(g.multi.Mu):
		return fmt.Errorf("has %d types but %d values of mu", len(g.types), len(g.multi.Mu))
	default:
		return nil
	}
}

// excitation reads a list, or a number as a list of one.
func excitation(v duck.Value) ([]float64, error) {
	if !isList(v) {
		v = []duck.Value{v}
	}
	list, err := numbers(v)
	if len(list) == 0 {
		return nil, err
	}
	return list, err
}
