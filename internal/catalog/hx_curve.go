package catalog

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
)

// An hxCurve is a scalar function of an hx_fit, of a time and of some of its types or none.
type hxCurve struct {
	types int // the arguments that name types, when they are given
	// time reads the second argument, in seconds. NaN makes the result NULL.
	time func(f *hxFit, v duck.Value) (float64, error)
	at   func(f *hxFit, seconds float64, types []int) (float64, error)
}

func (c hxCurve) declare(e Entry) Entry {
	e.Kind, e.Returns = Scalar, "DOUBLE"
	for _, params := range []int{2, 2 + c.types} {
		overload := duck.Scalar{Params: slices.Repeat([]*duck.Type{duck.Of(duck.Any)}, params), Result: duck.AsDouble.Type, TakesNull: true, Run: c.run}
		e.Code.Scalars = append(e.Code.Scalars, overload)
	}
	return e
}

func (c hxCurve) run(_ duck.Call, args []*duck.Vector, n int, out *duck.Vector) error {
	types := make([]int, len(args)-2)
	return eachParsed(args[0], n, namedModel(parseHX), func(row int, f *hxFit) (err error) {
		if f == nil || slices.ContainsFunc(args[2:], func(v *duck.Vector) bool { return v.Null(row) }) {
			out.SetNull(row)
			return nil
		}
		for i := range types {
			if types[i], err = f.typeNumber(args[2+i].Value(row)); err != nil {
				return err
			}
		}
		y, err := c.time(f, args[1].Value(row))
		if err == nil && !math.IsNaN(y) {
			y, err = c.at(f, y, types)
		}
		out.SetFloat(row, y)
		return err
	})
}

// typeNumber finds a type by its label. Those of a model without labels are 1, 2 and so on.
func (f *hxFit) typeNumber(v duck.Value) (int, error) {
	given, _, err := parseLabels([]duck.Value{v})
	if err != nil {
		return 0, errors.New("a type " + mustBe("a string, a number or a boolean", v).Error())
	}
	labels := f.types
	for i := 0; f.types == nil && i < len(f.Baselines); i++ {
		labels = append(labels, strconv.Itoa(i+1))
	}
	if i := slices.Index(labels, given[0]); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("type %s is not among the model's types, %s", given[0], strings.Join(labels, ", "))
}

// lag returns a reader of seconds or an INTERVAL, which may be infinite, and for which NULL stands for a given value.
func lag(name string, null float64) func(*hxFit, duck.Value) (float64, error) {
	return func(_ *hxFit, v duck.Value) (float64, error) {
		if v == nil {
			return null, nil
		}
		if x, ok := v.(float64); ok && math.IsInf(x, 1) {
			return x, nil
		}
		x, err := seconds(v)
		if err != nil {
			err = fmt.Errorf("%s %w", name, err)
		}
		return x, err
	}
}

// clockTime reads a time, a timestamp or a number in the fit's unit, as seconds on the clock of its baseline.
func (f *hxFit) clockTime(v duck.Value) (float64, error) {
	x, ok := v.(duck.Exact)
	switch {
	case v == nil:
		return math.NaN(), nil
	case !ok || x.Class == duck.Whole:
		ticks, err := number(v)
		if err != nil {
			return 0, errors.New("a time " + mustBe("a TIMESTAMP, a TIME or a finite number", v).Error())
		}
		return ticks / math.Pow10(unitDigits[f.unit]), nil
	case x.Class == duck.TimeOfDay && f.Period == 0 && f.Opening() > duck.SecondsPerDay:
		return 0, errors.New("the model's baseline does not repeat daily, so a time of day names no place on it; give a TIMESTAMP")
	}
	return x.Float(), nil
}
