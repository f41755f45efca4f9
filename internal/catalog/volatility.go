package catalog

import (
	"cmp"
	"context"
	"errors"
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

var spanHorizonOption = horizonOption.withDefault("the span of the rows, summed over sessions")

func volatilityAggregate(law, more []*Option, estimate estimator) *aggregate[*volatility] {
	options := slices.Concat([]*Option{dtOption.withDefault("0.5"), spanHorizonOption}, more, law,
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
	p, events, err := s.moveEvents(ctx)
	if err != nil {
		return nil, err
	}
	f, err := s.fitMoves(ctx, events, p.dt)
	if err != nil {
		return nil, err
	}
	v := &volatility{f.Status, math.NaN(), math.NaN(), cmp.Or(s.simulation.Horizon, p.span), f}
	sizes := p.sizes()
	switch direction := p.direction(); {
	case !f.estimated():
	case direction != "":
		v.status, f.Status = model.Boundary, model.Boundary
		f.Message = fmt.Sprintf("the price only %s, in %d moves, and a volatility needs moves both up and down: %s", direction, len(p.moves), checkPrice)
	case f.usable() && !f.critical():
		v.vol, v.se, err = estimate(ctx, s, f.multi, sizes, v.horizon)
	}
	if errors.Is(err, model.ErrExplodes) {
		v.status, err = model.Boundary, nil
		f.note("the model explodes when it is simulated, as a law that clusters more than the exponential can at a branching ratio under 1: " +
			"use a longer dt, hawkes_vol or realized_vol")
	}
	if s.autoDt {
		f.note(fmt.Sprintf("dt 'auto' chose %g s", p.dt))
	}
	whole := v.over(p.span, sizes)
	warning := p.jumps.Warning(whole)
	if warning == "" && p.every != nil {
		warning = p.every.SampledWarning(whole)
	}
	v.warn(warning)
	return v, err
}

// fitMoves fits the moves. An interval that outlasts the bounce often outlasts
// the excitation too, and alphas that are only noise would then scale the
// volatility by any factor. So dt 'auto' keeps them only if they lower the BIC,
// and not if sampling has driven them to the bound, where they give no volatility.
func (s *series) fitMoves(ctx context.Context, events *typedEvents, dt float64) (*fit, error) {
	excited, err := s.fit(ctx, events)
	if err != nil || !s.autoDt || s.model != nil || len(s.settings.fit.Fix) > 0 || !excited.estimated() {
		return excited, err
	}
	options := s.settings.fit
	options.Workers, options.Fix = s.workers, map[string]float64{"alpha_1_1": 0, "alpha_1_2": 0, "alpha_2_1": 0, "alpha_2_2": 0}
	plain, err := s.fitMulti(ctx, events, options)
	if better := plain.BIC < excited.BIC || dt > 0 && excited.critical(); err != nil || !better {
		return excited, err
	}
	plain.note("the sampled moves do not settle any excitation, so it is held at 0")
	return plain, nil
}

// checkPrice is the remedy for a price that moves one way only.
const checkPrice = "check that price is a level, and not a running total or a time"

// note adds to the message.
func (f *fit) note(text string) {
	if f.Message != "" {
		text = "; " + text
	}
	f.Message += text
}

// warn adds a warning, if there is one. The fault in the prices is then what put
// an alpha on its bound, so the fit's advice on that would lead astray.
func (v *volatility) warn(warning string) {
	if warning == "" {
		return
	}
	if v.fit.Status == model.Boundary && strings.HasPrefix(v.fit.Message, "alpha") {
		_, v.fit.Message, _ = strings.Cut(v.fit.Message, "; ")
	}
	v.fit.note(warning)
}

// longHorizon is the number of decay times after which a variance grows in proportion to time.
const longHorizon = 20

// over returns the volatility over a long span. One that was simulated for a
// short horizon does not scale to that, since its moves have yet to be undone,
// so the Hawkes formula caps it.
func (v *volatility) over(span float64, sizes [2][]float64) float64 {
	scaled, hawkes := v.vol*math.Sqrt(span/v.horizon), v.fit.multi
	if math.IsNaN(scaled) || v.horizon*slices.Min(hawkes.Beta) > longHorizon {
		return scaled
	}
	hawkes.Law = model.Exp{}
	if limit, err := hawkes.HawkesVolatility(sizes, span); err == nil {
		return min(scaled, limit)
	}
	return scaled
}

// side is a move's type, as an index of sides.
func side(move model.Move) int { return (sign(move.Jump) + 1) / 2 }

// sizes returns the sizes of the moves on each side.
func (p *sample) sizes() (sizes [2][]float64) {
	for _, move := range p.moves {
		sizes[side(move)] = append(sizes[side(move)], math.Abs(move.Jump))
	}
	return sizes
}

// moveEvents returns the sparse sample, and its moves as events of two sides.
func (s *series) moveEvents(ctx context.Context) (*sample, *typedEvents, error) {
	p, err := s.sample(ctx)
	if err != nil {
		return nil, nil, err
	}
	rows, types := make([]int, len(p.moves)), make([]int, len(p.moves))
	for i, move := range p.moves {
		rows[i], types[i] = move.Row, side(move)
	}
	events := &typedEvents{Events: &s.eventBuffer, several: true, types: sides}
	if s.model != nil {
		if events.model, err = downFirst(s.model); err != nil {
			return nil, nil, err
		}
	}
	sessions := s.watchedSessions() // all of which count, whether or not the price moved
	err = s.timeline.pick(rows).fill(events.Events, model.Rows[int64]{
		Types: types, NumTypes: len(sides), Sessions: append(pick(sessions, rows), sessions...), Workers: s.workers,
	})
	if err == nil && s.columns[sessionRole] != nil && (s.start != nil || s.stop != nil) {
		p.span = events.Span() // the model decides which sessions a bound applies to
	}
	return p, events, err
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
