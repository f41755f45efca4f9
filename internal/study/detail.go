package study

import (
	"cmp"
	"context"
	"fmt"
	"strings"
)

// A Detail is what the figures of one group show.
type Detail struct {
	Start, Stop     float64 // the first event and the last, in seconds (since 1970 if dated)
	HX, Fit, Hawkes Residuals
	// The gaps of paths that are about as long as the data: simulated from hx_fit
	// and from the Hawkes fit, and by filtered historical simulation from the flexible one.
	HXGaps, HawkesGaps, FHSGaps []float64
	Sweep                       []Interval // with a price
	Omissions                   []string   // what could not be computed, and why
}

// Residuals has an entry for each gap. Time is its end, in seconds (since 1970 if dated).
// Those of hx_fit lack Residual, and also Time and Tau unless its events are those of the other fits.
type Residuals struct {
	Time, Tau, Residual, ExpResidual []float64
}

// An Interval is the fits of a price's moves at one sampling interval.
type Interval struct {
	Dt float64
	Models
}

// The length of a simulated path: enough to be smooth, and no more than shows.
const shortestPath, longestPath = 20_000, 200_000

// Detail looks closer at a group from Compare. It has residuals and gaps only if both of the paper's fits have estimates.
func (s *Study) Detail(ctx context.Context, g Group) (d Detail, err error) {
	if err = s.pick(ctx, g); err != nil {
		return d, err
	}
	span, err := s.numbers(ctx, 2, "SELECT "+s.seconds("min(ts)")+", "+s.seconds("max(ts)")+" FROM events")
	if err != nil {
		return d, err
	}
	d.Start, d.Stop = span[0][0], span[1][0]
	if g.Fit.Estimated() && g.Hawkes.Estimated() {
		if d.Fit, err = s.residuals(ctx, "fit"); err != nil {
			return d, err
		}
		if d.Hawkes, err = s.residuals(ctx, "hawkes"); err != nil {
			return d, err
		}
		if d.HX, err = s.hxResiduals(ctx, g); err != nil {
			d.omit("The residuals of hx_fit are left out", err)
		}
		s.simulate(ctx, g, &d)
	}
	if s.Spec.Price != "" {
		s.sweep(ctx, g, &d)
	}
	return d, ctx.Err()
}

// simulate draws the gaps of each model. One at the edge of stability may explode, which should cost only its curve.
func (s *Study) simulate(ctx context.Context, g Group, d *Detail) {
	var err error
	n := min(max(g.Fit.N, shortestPath), longestPath)
	if d.HawkesGaps, err = s.gaps(ctx, fmt.Sprintf("flex_simulate(getvariable('hawkes'), n := %d, seed := %d)", n, s.Spec.Seed)); err != nil {
		d.omit("The Hawkes fit is not simulated", err)
	}
	fhs := s.given("fit").with(Options{"n": fmt.Sprint(n), "seed": fmt.Sprint(s.Spec.Seed)}).call("fhs_simulate", "ts")
	if d.FHSGaps, err = s.gaps(ctx, "(SELECT unnest("+fhs+", recursive := true) FROM events)"); err != nil {
		d.omit("FHS is left out", err)
	}
	if !g.HX.Estimated() {
		return
	}
	// Its baseline holds for the span of the data, so a small group takes several paths of that length.
	paths := fmt.Sprintf("flex_simulate(getvariable('hx'), n := %d, paths := %d, seed := %d)", min(g.HX.N, longestPath), 1+shortestPath/g.HX.N, s.Spec.Seed)
	if tick := g.HX.Clock; tick != nil { // the rounding is a part of this model
		paths = fmt.Sprintf("(SELECT ceil(tau / %[1]e) * %[1]e AS tau FROM %s)", *tick, paths)
	}
	if d.HXGaps, err = s.gaps(ctx, paths); err != nil {
		d.omit("hx_fit is not simulated", err)
	}
}

// seconds is the SQL of a time as a number.
func (s *Study) seconds(ts string) string {
	if s.Dated {
		return "epoch_ns(" + ts + ") / 1e9"
	}
	return ts
}

func (d *Detail) omit(what string, why error) {
	d.Omissions = append(d.Omissions, fmt.Sprintf("%s: %v", what, why))
}

// pick puts a group's rows in the table picked, its events in the table events,
// and its fits in the variables hx, fit and hawkes.
func (s *Study) pick(ctx context.Context, g Group) error {
	same := []string{fmt.Sprint("fits.id = ", g.ID)}
	for _, key := range s.keys() {
		same = append(same, fmt.Sprintf("kept.%[1]s IS NOT DISTINCT FROM fits.%[1]s", key))
	}
	events := "picked"
	if s.Spec.Price != "" {
		events = s.withTraits("(SELECT unnest(" + s.moves(s.Spec.Dt) + ", recursive := true) FROM picked)")
	}
	return s.exec(ctx, `
		CREATE OR REPLACE TABLE picked AS SELECT kept.* FROM kept JOIN fits ON %[1]s;
		CREATE OR REPLACE TABLE events AS FROM %[2]s;
		SET VARIABLE hx = (SELECT hx FROM fits WHERE id = %[3]d);
		SET VARIABLE fit = (SELECT fit FROM fits WHERE id = %[3]d);
		SET VARIABLE hawkes = (SELECT hawkes FROM fits WHERE id = %[3]d)`, strings.Join(same, " AND "), events, g.ID)
}

// given returns the options that use the fit in a variable as the model.
func (s *Study) given(variable string) Options {
	return s.Spec.Model.only("ties").with(Options{"model": "getvariable('" + variable + "')"})
}

func (s *Study) residuals(ctx context.Context, variable string) (Residuals, error) {
	c, err := s.numbers(ctx, 4, fmt.Sprintf(
		"SELECT %s, r.tau, r.residual, r.exp_residual FROM (SELECT unnest(%s) AS r FROM events) WHERE r.tau IS NOT NULL",
		s.seconds("r.ts"), s.given(variable).call("flex_residuals", "ts")))
	if err != nil {
		return Residuals{}, err
	}
	return Residuals{Time: c[0], Tau: c[1], Residual: c[2], ExpResidual: c[3]}, nil
}

func (s *Study) hxResiduals(ctx context.Context, g Group) (Residuals, error) {
	if !g.HX.Estimated() {
		return Residuals{}, nil
	}
	filtered := s.traitOptions().with(Options{"model": "getvariable('hx')"}).call("hx_filter", "ts")
	c, err := s.numbers(ctx, 3, fmt.Sprintf(
		"SELECT %[1]s AS time, %[1]s - lag(%[1]s) OVER (ORDER BY r.ts) AS tau, r.exp_residual FROM (SELECT unnest(%s) AS r FROM events) "+
			"QUALIFY r.exp_residual IS NOT NULL ORDER BY r.ts, r.exp_residual", s.seconds("r.ts"), filtered))
	switch {
	case err != nil:
		return Residuals{}, err
	case len(g.HX.Types) > 1 || g.HX.N != g.Fit.N:
		return Residuals{ExpResidual: c[2]}, nil
	}
	return Residuals{Time: c[0], Tau: c[1], ExpResidual: c[2]}, nil
}

// gaps returns those of a simulated path, which is a relation.
func (s *Study) gaps(ctx context.Context, path string) ([]float64, error) {
	c, err := s.numbers(ctx, 1, "SELECT tau FROM "+path)
	if err != nil {
		return nil, err
	}
	return c[0], nil
}

// sweep fits the picked group at intervals from a fifth of the chosen one to ten times it.
func (s *Study) sweep(ctx context.Context, g Group, d *Detail) {
	chosen := max(*cmp.Or(g.ChosenDt, &s.Spec.Dt), 0)
	for _, factor := range []float64{0.2, 0.4, 1, 2, 4, 10} {
		dt := factor * cmp.Or(chosen, DefaultDt)
		if dt == chosen {
			d.Sweep = append(d.Sweep, Interval{dt, g.Models})
			continue
		}
		rows, err := fetch[Models](ctx, s, s.fitting("picked", "count(*) AS n_rows", s.bothFits(), dt))
		if err != nil {
			d.omit(fmt.Sprintf("The interval of %.3g s is left out", dt), err)
			continue
		}
		d.Sweep = append(d.Sweep, Interval{dt, rows[0]})
	}
}
