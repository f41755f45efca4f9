package catalog

import (
	"errors"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// eachParsed calls visit for each of n rows of a column of models or options,
// and parses each distinct value once.
func eachParsed[T any](column *duck.Vector, n int, parse func(duck.Value) (T, error), visit func(row int, x T) error) error {
	changed := make([]bool, n)
	column.MarkChanges(changed)
	parsed := map[string]T{}
	var key []byte
	var x T
	for row := range n {
		if row == 0 || changed[row] {
			key = column.AppendKey(key[:0], row)
			var known bool
			if x, known = parsed[string(key)]; !known {
				var err error
				if x, err = parse(column.Value(row)); err != nil {
					return err
				}
				parsed[string(key)] = x
			}
		}
		if err := visit(row, x); err != nil {
			return err
		}
	}
	return nil
}

// namedModel puts the word "model" before the errors of a parser.
func namedModel[T any](parse func(duck.Value) (T, error)) func(duck.Value) (T, error) {
	return func(v duck.Value) (T, error) {
		x, err := parse(v)
		if err != nil {
			err = fmt.Errorf("model %w", err)
		}
		return x, err
	}
}

// curve declares a scalar function of a model and a number. A model that is
// parsed as the zero M gives NULL.
func curve[M comparable](e Entry, parse func(duck.Value) (M, error), at func(m M, x float64) (float64, error)) Entry {
	run := func(_ duck.Call, args []*duck.Vector, n int, out *duck.Vector) error {
		xs := args[1].Floats(0, n, make([]float64, n))
		return eachParsed(args[0], n, namedModel(parse), func(row int, m M) error {
			var none M
			if m == none || args[1].Null(row) {
				out.SetNull(row)
				return nil
			}
			if math.IsNaN(xs[row]) {
				return errors.New("the second argument is NaN")
			}
			y, err := at(m, xs[row])
			out.SetFloat(row, y)
			return err
		})
	}
	e.Kind, e.Returns = Scalar, "DOUBLE"
	e.Code.Scalars = []duck.Scalar{{Params: []*duck.Type{duck.Of(duck.Any), duck.Of(duck.Double)}, Result: duck.AsDouble.Type, Run: run}}
	return e
}

// A law is that of a model's residuals.
type law struct{ model.Law }

// parseLaw reads a model, or only its dist and dist_params.
func parseLaw(v duck.Value) (*law, error) {
	if looksHX(v) {
		f, err := parseHX(v)
		if f == nil {
			return nil, err
		}
		return &law{f.Law}, nil
	}
	if members, err := record(v); err == nil && !isModel(members) {
		f, err := readFields(members)
		if err != nil {
			return nil, err
		}
		l, err := f.law()
		return &law{l}, err
	}
	m, err := parseModel(v)
	if m == nil {
		return nil, err
	}
	return &law{m.law()}, nil
}
