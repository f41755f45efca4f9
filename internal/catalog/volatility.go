package catalog

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
	"github.com/hxsql/hxsql/model"
)

// A volatility is the standard deviation of the change in price over a horizon.
type volatility struct {
	status           model.Status
	vol, se, horizon float64
	fit              *fit
}

// An estimator gives the volatility of a model of two sides, and its standard
// error. Which side is up does not matter to a variance.
type estimator func(ctx context.Context, s *series, m model.Multi, jumps [2][]float64, horizon float64) (vol, se float64, err error)

// sides are the types of the fit, as sparse_sample labels them.
var sides = []string{"-1", "1"}

func volatilityAggregate(law, more []*Option, estimate estimator) *aggregate[*volatility] {
	options := slices.Concat([]*Option{dtOption.withDefault("0.5"), horizonOption.withDefault("the span of the rows, summed over sessions")}, more, law,
		[]*Option{structureOption.withDefault("symmetric"), fixOption, modelOption, seOption},
		[]*Option{unitOption, startOption, stopOption, seqOption, sessionOption})
	return &aggregate[*volatility]{
		call: call{second: priceRole, grammar: grammar{options: options, defaults: settings{dt: 0.5, fit: model.Options{Symmetric: true}}}},
		shape: always(duck.AsStruct(
			duck.Col("status", duck.AsVarchar, func(v *volatility) string { return string(v.status) }),
			duck.Col("vol", duck.AsDouble, func(v *volatility) float64 { return v.vol }),
			duck.Col("se", duck.AsDouble, func(v *volatility) float64 { return v.se }),
			duck.Col("horizon", duck.AsDouble, func(v *volatility) float64 { return v.horizon }),
			duck.Col("fit", asMultiFit(duck.BigInt), func(v *volatility) *fit { return v.fit }),
		)),
		compute: func(ctx context.Context, s *series) (*volatility, error) { return s.volatility(ctx, estimate) },
		empty:   &volatility{model.TooFewEvents, math.NaN(), math.NaN(), math.NaN(), unfitted},
	}
}

func (s *series) volatility(ctx context.Context, estimate estimator) (*volatility, error) {
	moves, span, err := s.moves()
	if err != nil {
		return nil, err
	}
	events, jumps, err := s.moveEvents(moves)
	if err != nil {
		return nil, err
	}
	if s.columns[sessionRole] != nil && (s.start != nil || s.stop != nil) {
		span = events.Span() // the model decides which sessions a bound applies to
	}
	v := &volatility{vol: math.NaN(), se: math.NaN(), horizon: cmp.Or(s.simulation.Horizon, span)}
	if v.fit, err = s.fit(ctx, events); err != nil {
		return nil, err
	}
	switch v.status = v.fit.Status; {
	case len(jumps[0]) == 0 || len(jumps[1]) == 0:
		v.status = model.TooFewEvents
	case v.fit.usable() && !v.fit.critical():
		v.vol, v.se, err = estimate(ctx, s, v.fit.multi, jumps, v.horizon)
	}
	return v, err
}

// moveEvents returns the moves as events of two sides, and the sizes on each.
func (s *series) moveEvents(moves []model.Move) (events *typedEvents, jumps [2][]float64, err error) {
	var rows, types []int
	for _, move := range moves {
		if s.timeline.within(move.Row) {
			side := (sign(move.Jump) + 1) / 2
			rows, types, jumps[side] = append(rows, move.Row), append(types, side), append(jumps[side], math.Abs(move.Jump))
		}
	}
	events = &typedEvents{several: true, types: sides}
	if s.model != nil {
		if events.model, err = downFirst(s.model); err != nil {
			return nil, jumps, err
		}
	}
	events.Events, err = s.timeline.pick(rows).events(model.Rows[int64]{
		Types: types, NumTypes: len(sides), Sessions: pick(s.sessionNumbers(), rows), Workers: s.workers,
	})
	return events, jumps, err
}

// downFirst puts the types of a model in the order of sides. Unless they say
// otherwise they are up and then down, as in the paper.
func downFirst(g *given) (*given, error) {
	m := g.multi
	if len(m.Mu) != len(sides) {
		return nil, fmt.Errorf("model needs two types, up and down, and has %d", len(m.Mu))
	}
	switch types := strings.ToLower(strings.Join(g.types, ", ")); types {
	case "-1, 1", "down, up":
		return g, nil
	case "", "1, 2", "1, -1", "up, down":
		swap := []int{1, 0}
		m.Mu, m.Beta, m.Excitation = pick(m.Mu, swap), pick(m.Beta, swap), pick(m.Excitation, swap)
		m.Alpha = [][]float64{pick(m.Alpha[1], swap), pick(m.Alpha[0], swap)}
		return &given{multi: m, several: true}, nil
	default:
		return nil, fmt.Errorf("model has the types %s, which do not say which is up; use 1 and -1, or 'up' and 'down'", types)
	}
}

func sign(jump float64) int {
	if jump > 0 {
		return 1
	}
	return -1
}
