package catalog

import (
	"context"
	"errors"
	"fmt"

	"github.com/hxsql/hxsql/internal/budget"
	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

var simulateGrammar = grammar{options: []*Option{nOption, horizonOption, pathsOption, seedOption, resumeOption, quietOption, marksOption, simulateStartOption}}

func flexSimulate() Entry {
	var named []string
	for _, o := range simulateGrammar.options {
		named = append(named, o.Name)
	}
	return Entry{
		Name:      "flex_simulate",
		Kind:      Table,
		Arguments: "model, n :=, horizon :=, paths :=, seed :=, resume :=, quiet :=, marks :=, start :=",
		Returns:   "rows of path, i, ts, tau, type, mark",
		Description: "Simulates a model of one type or several, in constant memory. A path ends after `n` events or at `horizon`, " +
			"whichever comes first. `ts` is in seconds from the start of the path. `type` is one of the model's `types`, or counts from 1. " +
			"An `hx_fit` is simulated with its baseline and its marks, and its times are not rounded. " +
			"To simulate a stored fit, pass it with `getvariable`, or use the scalar form.",
		Options: simulateGrammar.options,
		Example: "SELECT path, i, ts.round(3) AS ts FROM flex_simulate(" + hawkesModel + ", n := 2, paths := 2)",
		Code:    duck.Function{Table: &duck.Table{Positional: 1, Named: named, Bind: bindSimulation}},
	}
}

func bindSimulation(args duck.TableArgs) (duck.Source, error) {
	s, err := simulateGrammar.parse(args.Named)
	if err != nil {
		return duck.Source{}, err
	}
	m, err := parseSimulated(args.Positional[0])
	if err != nil {
		return duck.Source{}, fmt.Errorf("model %w", err)
	}
	if m == nil {
		return duck.Source{}, errors.New("model is NULL, or a fit without estimates; if it comes from getvariable, check the name")
	}
	open := func() (duck.Reader[model.Event], error) { return simulator(m.from(s), s.simulation, m.events) }
	if _, err := open(); err != nil {
		return duck.Source{}, err
	}
	return duck.Stream(open, simulatedColumns(m.asType())...), nil
}

// asPosition writes the number of a type, counting from 1.
var asPosition = duck.Shape[int]{Type: duck.AsBigInt.Type, Put: func(v *duck.Vector, row, i int) { v.SetInteger(row, int64(i+1)) }}

// asType writes the number of a type as its label, if it has one.
func (m *simulated) asType() duck.Shape[int] {
	if m.types == nil {
		return asPosition
	}
	label := asLabel(m.typeID)
	return duck.Shape[int]{Type: label.Type, Put: func(v *duck.Vector, row, i int) { label.Put(v, row, m.types[i]) }}
}

func simulatedColumns(asType duck.Shape[int]) []duck.Column[*model.Event] {
	return append(eventColumns(),
		duck.Col("type", asType, func(e *model.Event) int { return e.Type }),
		duck.Col("mark", duck.AsDouble, func(e *model.Event) float64 { return e.Mark }))
}

func flexSimulateList() Entry {
	anything := duck.Of(duck.Any)
	return Entry{
		Name:      "flex_simulate",
		Kind:      Scalar,
		Arguments: "model, opts",
		Returns:   "a list of path, i, ts, tau, type, mark",
		Description: "The same events as a list, for a column of models. " + listLimit +
			" `type` is always an integer: if the model's `types` are not, it is the position among them.",
		Options: simulateGrammar.options,
		Example: "SELECT mu, len(flex_simulate({mu: mu, alpha: 0.5, beta: 1}, {horizon: 1000})) AS events\nFROM (VALUES (1), (10)) AS models(mu)",
		Code: duck.Function{Scalars: []duck.Scalar{{
			Params: []*duck.Type{anything, anything},
			Result: duck.AsRows(simulatedColumns(asPosition)...).Type,
			Large:  true,
			Run:    simulateLists,
		}}},
	}
}

func simulateLists(call duck.Call, args []*duck.Vector, n int, out *duck.Vector) error {
	models, plans, sizes := make([]*simulated, n), make([]*settings, n), make([]int, n)
	err := errors.Join(
		eachParsed(args[0], n, namedModel(parseSimulated), func(row int, m *simulated) error { models[row] = m; return nil }),
		eachParsed(args[1], n, simulateGrammar.parse, func(row int, s *settings) error { plans[row] = s; return nil }))
	if err != nil {
		return err
	}
	var held budget.Account
	defer held.Close()
	lists := make([][]model.Event, n)
	err = call.Spread(sizes, func(ctx context.Context, row, _ int) (err error) {
		if m := models[row]; m != nil && !plans[row].null {
			lists[row], err = simulateList(ctx, m.from(plans[row]), plans[row].simulation, m.events, &held)
		}
		return err
	})
	if err != nil {
		return err
	}
	byPosition := duck.AsRows(simulatedColumns(asPosition)...)
	for row, m := range models {
		shape := byPosition
		if m != nil && m.typeID == duck.BigInt {
			shape = duck.AsRows(simulatedColumns(m.asType())...)
		}
		shape.Put(out, row, lists[row])
	}
	return nil
}
