package model

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A chart lays the parameters of a process out as a vector x, in coordinates
// that suit Newton's method and do not depend on the unit of time:
//
//	log(mu), the branching ratio of each alpha, log(beta), log(k), and the law's theta
type chart struct {
	plan
	scales      []int // which of the kernel's scales it has
	coordinates []coord.Coordinate
	tracks      []trackChart
	lawAt       int // the law's coordinates run from here to the end
}

type trackChart struct {
	mu     int
	scales []scaleChart
}

type scaleChart struct {
	alphas []amplitude
	fade   []int // log(beta), and log(k - kFloor) where there is one
}

// An amplitude is x[ratio] * unit * exp(the sum of x[logs]).
type amplitude struct {
	ratio int
	unit  float64
	logs  []int
}

func (a *amplitude) factor(x []float64) float64 {
	sum := 0.0
	for _, i := range a.logs {
		sum += x[i]
	}
	return a.unit * math.Exp(sum)
}

// mostBranching keeps a fitted process from exploding.
const mostBranching = 1 - 1e-6

// newChart lays out the plan's parameters, with the given scales of its kernel.
func newChart(p plan, ev *events.Series, scales ...int) *chart {
	c := &chart{plan: p, scales: scales, coordinates: make([]coord.Coordinate, 0, 5)}
	if !(ev.Span > 0 && verify.Finite(ev.Shortest)) {
		ev = &events.Series{Types: ev.Types, Span: 1, Shortest: 1} // no fit will follow
	}
	rate := max(float64(ev.Terms()), 1) / ev.Span
	counts := ev.Counts()
	for typ := range ev.Types {
		own := max(float64(counts[typ]), 1) / ev.Span
		t := trackChart{mu: c.add(coord.Mu, coord.Positive(c.name("mu", typ, -1), 1e-8*own, own/2, 1e9*rate))}
		for _, scale := range scales {
			t.scales = append(t.scales, c.addScale(ev, typ, scale, rate))
		}
		c.tracks = append(c.tracks, t)
	}
	c.lawAt = len(c.coordinates)
	c.coordinates = append(c.coordinates, p.family.Coordinates(p.Components)...)
	c.applyFix()
	return c
}

func (c *chart) add(r coord.Role, co coord.Coordinate) int {
	co.Role = r
	c.coordinates = append(c.coordinates, co)
	return len(c.coordinates) - 1
}

// name numbers a parameter by its type, or by its scale.
func (c *chart) name(base string, typ, scale int) string {
	switch {
	case c.multi:
		return numbered(base, typ)
	case c.kind == &multiExpKind && scale >= 0:
		return numbered(base, scale)
	}
	return base
}

func (c *chart) addScale(ev *events.Series, typ, scale int, rate float64) scaleChart {
	form := c.kind.form
	beta := coord.Positive(c.name("beta", typ, scale), 0.01/ev.Span, 4*rate, 30/ev.Shortest)
	if ev.Types > 1 {
		// One type's effect on another has no bound of 1. If it could outlast the
		// data, any slight drift would be extrapolated to a huge effect.
		beta.Lower = math.Log(0.5 / ev.Span)
	}
	if form.shape != nil {
		beta.Lower -= form.shape.Upper
		beta.Upper += form.shape.Upper
	}
	s := scaleChart{fade: []int{c.add(coord.Beta, beta)}}
	logs := s.fade
	if form.shape != nil {
		if s.fade = append(s.fade, c.add(coord.Shape, *form.shape)); form.massHasK {
			logs = s.fade
		}
	}
	for source := range ev.Types {
		if c.Symmetric && (typ > 0 || source > 1) {
			first := s.alphas
			if typ > 0 {
				first = c.tracks[0].scales[0].alphas
			}
			s.alphas = append(s.alphas, first[int(special.Indicator(source != typ))])
			continue
		}
		ratio := coord.Coordinate{Name: c.name("alpha", typ, scale), Start: 0.4 / float64(ev.Types*c.Scales), Range: newton.Range{Upper: mostBranching, Stride: 0.5}}
		if c.multi {
			ratio.Name = numbered(ratio.Name, source)
		}
		if source != typ {
			ratio.Upper = float64(ev.Len()) + 1 // one rare event may cause many of another type
		}
		s.alphas = append(s.alphas, amplitude{c.add(coord.Alpha, ratio), 1, logs})
	}
	return s
}

func (c *chart) start() []float64 {
	x := make([]float64, len(c.coordinates))
	for i, co := range c.coordinates {
		x[i] = co.Start
	}
	return x
}

// set changes a coordinate of x, unless it is fixed.
func (c *chart) set(x []float64, i int, value float64) {
	if !c.coordinates[i].Fixed {
		x[i] = value
	}
}

// free returns the coordinates that are not fixed.
func (c *chart) free() []int {
	return slices.DeleteFunc(upTo(len(c.coordinates)), func(i int) bool { return c.coordinates[i].Fixed })
}

// ownedBy returns the free coordinates of one type's track.
func (c *chart) ownedBy(typ int) []int {
	end := c.lawAt
	if typ+1 < len(c.tracks) {
		end = c.tracks[typ+1].mu
	}
	return slices.DeleteFunc(c.free(), func(i int) bool { return i < c.tracks[typ].mu || i >= end })
}

func (c *chart) withoutFades(free []int) []int {
	return slices.DeleteFunc(slices.Clone(free), func(i int) bool {
		return c.coordinates[i].Role == coord.Beta || c.coordinates[i].Role == coord.Shape
	})
}

// adopt returns the start, with the values that x has in another chart for
// the coordinates that the two share.
func (c *chart) adopt(other *chart, x []float64) []float64 {
	out := c.start()
	for i, co := range c.coordinates[:c.lawAt] {
		j := slices.IndexFunc(other.coordinates[:other.lawAt], func(o coord.Coordinate) bool { return o.Name == co.Name })
		if j >= 0 && !co.Fixed {
			out[i] = x[j]
		}
	}
	if c.family == other.family {
		copy(out[c.lawAt:], x[other.lawAt:])
	}
	return out
}

// place sets a track to the parameters at x, in the memory that it already has.
func (c *chart) place(t *track, typ int, x []float64) {
	tc := &c.tracks[typ]
	t.typ, t.mu = typ, math.Exp(x[tc.mu])
	if t.scales == nil {
		t.scales = make([]scale, len(tc.scales))
	}
	for i, sc := range tc.scales {
		s := &t.scales[i]
		s.form, s.beta, s.alpha = c.kind.form, math.Exp(x[sc.fade[0]]), s.alpha[:0]
		if len(sc.fade) > 1 {
			s.k = s.kFloor + math.Exp(x[sc.fade[1]])
		}
		for _, a := range sc.alphas {
			s.alpha = append(s.alpha, x[a.ratio]*a.factor(x))
		}
	}
}

func (c *chart) law(x []float64) law.Law { return c.family.Build(x[c.lawAt:]) }

func (c *chart) tracksAt(x []float64) []track {
	tracks := make([]track, len(c.tracks))
	for typ := range tracks {
		c.place(&tracks[typ], typ, x)
	}
	return tracks
}

func (c *chart) system(x []float64) *system { return &system{tracks: c.tracksAt(x), law: c.law(x)} }
