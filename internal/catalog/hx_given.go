package catalog

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// errHXFit reads on from the word "model".
var errHXFit = errors.New("is from hx_fit, and this function holds only the paper's model; use hx_fit(ts, {model: fit}) to score it, " +
	"hx_filter for its residuals and intensity, hx_forecast to look ahead, or flex_simulate")

// isHX reports whether members are those of an hx_fit, or of a row that holds its fields.
func isHX(members duck.Record) bool { return hasAll(members, "baseline", "links") }

func looksHX(v duck.Value) bool {
	members, err := record(v)
	return err == nil && isHX(members)
}

// parseHX reads an hx_fit, or one of the paper's models as the same. It returns
// nil for NULL and for a fit without estimates. Its errors read on from the word "model".
func parseHX(v duck.Value) (*hxFit, error) {
	read := readPaperModel
	if looksHX(v) {
		read = readHX
	}
	f, err := read(v)
	if f == nil || err != nil {
		return nil, err
	}
	if f.curves, err = f.Curves(); err != nil {
		return nil, fmt.Errorf("is invalid: %w", err)
	}
	if f.types != nil && len(f.types) != len(f.Baselines) {
		return nil, fmt.Errorf("has %d types but %d baselines", len(f.types), len(f.Baselines))
	}
	return f, nil
}

func readPaperModel(v duck.Value) (*hxFit, error) {
	g, err := parseModel(v)
	if g == nil {
		return nil, err
	}
	f := &hxFit{types: g.types}
	if f.HX, err = model.AsHX(g.process()); err != nil {
		return nil, fmt.Errorf("cannot be used here: %w", err)
	}
	return f, nil
}

// fieldsOf returns the members of a struct by name.
func fieldsOf(v duck.Value) *fields {
	members, err := record(v)
	f := &fields{values: map[string]duck.Value{}, err: err}
	for _, m := range members {
		f.values[m.Name] = m.Value
	}
	return f
}

// structs returns a reader of a list of structs.
func structs[T any](read func(*fields) T) func(duck.Value) ([]T, error) {
	return func(v duck.Value) ([]T, error) {
		return listOf(v, func(v duck.Value) (T, error) {
			f := fieldsOf(v)
			x := read(f)
			return x, f.err
		})
	}
}

// The names in params that are not the law's.
var (
	omoriParams   = regexp.MustCompile(`^(c|p|gamma)$`)
	derivedParams = regexp.MustCompile(`^(mu|(alpha|beta)(_\d+)?)$`)
)

func readHX(v duck.Value) (*hxFit, error) {
	f, fit := fieldsOf(v), &hxFit{}
	if version := field(f, "version", count[int]); version > hxVersion {
		return nil, fmt.Errorf("has format version %d, which needs a newer hxsql", version)
	}
	fit.HX = model.HX{
		Kernel: field(f, "kernel", word), Period: field(f, "period", seconds), Clock: field(f, "clock", seconds),
		KeepsTies: field(f, "ties", word) == string(model.Keep), Rates: field(f, "rates", numbers), MarkKnots: field(f, "mark_knots", numbers),
		Baselines: field(f, "baseline", structs(func(f *fields) model.Baseline {
			return model.Baseline{Knots: field(f, "knots", numbers), Levels: field(f, "levels", numbers), Outside: field(f, "outside", number)}
		})),
		Links: field(f, "links", structs(func(f *fields) model.Link {
			index := func(name string) int { return max(field(f, name, count[int]), 1) - 1 }
			return model.Link{Source: index("source"), Target: index("target"), Mark: index("mark"), Scale: index("scale"), Weight: field(f, "weight", number)}
		})),
		Marks: field(f, "marks", structs(func(f *fields) model.MarkLaw {
			return model.MarkLaw{Values: field(f, "points", numbers), Shares: field(f, "shares", numbers)}
		})),
	}
	fit.N, fit.unit = int(field(f, "n", number)), field(f, "unit", word)
	fit.types = field(f, "types", func(v duck.Value) ([]string, error) {
		labels, _, err := parseLabels(v)
		return labels, err
	})
	dist, params := cmp.Or(field(f, "dist", word), exponentialLaw), field(f, "params", parameters)
	if f.err != nil || f.values["baseline"] == nil {
		return nil, f.err
	}
	lawParams := map[string]float64{}
	fit.KernelParams = map[string]float64{}
	for name, value := range params {
		if omoriParams.MatchString(name) {
			fit.KernelParams[name] = value
		} else if !derivedParams.MatchString(name) {
			lawParams[name] = value
		}
	}
	var err error
	if fit.Law, err = model.NewLaw(dist, lawParams); err != nil {
		return nil, fmt.Errorf("is invalid: %w", err)
	}
	return fit, nil
}

// ParseHX is [ParseModel] for the result of hx_fit.
func ParseHX(json string) (model.HX, error) {
	switch f, err := parseHX(json); {
	case err != nil:
		return model.HX{}, fmt.Errorf("the model %w", err)
	case f == nil:
		return model.HX{}, errors.New("the fit has no estimates")
	default:
		return f.HX, nil
	}
}

// CheckModel reports what keeps the functions from taking a model of either kind. A fit without estimates passes.
func CheckModel(json string) error {
	if !looksHX(json) {
		_, err := ParseModel(json)
		return err
	}
	if _, err := parseHX(json); err != nil {
		return fmt.Errorf("the model %w", err)
	}
	return nil
}
