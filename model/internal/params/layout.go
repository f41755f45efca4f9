// Package params lays the parameters of a process out as a vector x, in
// coordinates that suit Newton's method and do not depend on the unit of time:
//
//	log(mu), the branching ratio of each alpha, log(beta), log(k), and the law's theta
//
// One table of parameters, by role, type, source and scale, gives them their
// names for any number of types and scales.
package params

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A Spec says which model to lay out.
type Spec struct {
	Law        *law.Family
	Components int // of the law
	Kernel     *kernel.Family
	Scales     int
	// NumberTypes and NumberScales put those numbers in the parameters' names.
	NumberTypes, NumberScales bool
	// Symmetric gives the types one alpha for themselves and one for each other.
	Symmetric bool
	// Fix holds the named parameters at the given values.
	Fix map[string]float64
}

// A Layout places a model's parameters among the coordinates.
type Layout struct {
	Spec
	Present     []int // which of the spec's scales it has
	Coordinates []coord.Coordinate
	Types       []Type
	LawAt       int // the law's coordinates run from here to the end

	parameters []parameter     // the first that each coordinate before LawAt stands for
	free       []int           // the coordinates that are not fixed
	held       map[string]bool // the names of the fixed coordinates
}

// A Type holds the coordinates of one type's intensity.
type Type struct {
	Mu     int
	Scales []Scale
}

// A Scale holds the coordinates of one scale of a type's excitation.
type Scale struct {
	Alphas []Amplitude // by source type
	Decay  []int       // log(beta), and that of the shape where there is one
}

// Beta returns the coordinate of log(beta).
func (s Scale) Beta() int { return s.Decay[0] }

// An Amplitude is an alpha, as x[Ratio] * unit * exp(the sum of x[logs]).
type Amplitude struct {
	Ratio int
	unit  float64
	logs  []int
}

func (a *Amplitude) factor(x []float64) float64 {
	sum := 0.0
	for _, i := range a.logs {
		sum += x[i]
	}
	return a.unit * math.Exp(sum)
}

// MostBranching keeps a fitted process from exploding.
const MostBranching = 1 - 1e-6

// The coordinates' ranges and starts. The ranges are wide enough that an
// estimate on one of their ends is one that the events do not settle.
const (
	leastMu = 1e-8 // times the type's own rate of events
	mostMu  = 1e9  // times the rate of all events

	leastBeta = 0.01 // over the span: the excitation then hardly decays at all
	mostBeta  = 30   // over the shortest gap: it is then gone before any event
	startBeta = 4    // times the rate of all events
	// leastCrossBeta is leastBeta for several types. One type's effect on another
	// has no bound of 1. If it could outlast the data, any slight drift would be
	// extrapolated to a huge effect.
	leastCrossBeta = 0.5

	startBranching = 0.4 // shared among the alphas; mu starts at half the rate to match
	ratioStride    = 0.5
)

// NewLayout lays out a model of the events, with some of its scales. The default is all.
func NewLayout(spec Spec, ev *events.Series, scales ...int) *Layout {
	if scales == nil {
		scales = Indices(spec.Scales)
	}
	const usual = 3 // mu, alpha and beta
	ofLaw := spec.Law.Coordinates(spec.Components)
	l := &Layout{Spec: spec, Present: scales, Coordinates: make([]coord.Coordinate, 0, usual+len(ofLaw)), parameters: make([]parameter, 0, usual)}
	if !(ev.Span > 0 && verify.Finite(ev.Shortest)) {
		ev = events.Blank(ev.Types) // no fit will follow
	}
	rate := max(float64(ev.Terms()), 1) / ev.Span
	for typ, count := range ev.Counts() {
		own := max(float64(count), 1) / ev.Span
		t := Type{Mu: l.add(parameter{role: coord.Mu, typ: typ}, coord.Positive("", leastMu*own, own/2, mostMu*rate))}
		for _, scale := range scales {
			t.Scales = append(t.Scales, l.addScale(ev, t, typ, scale, rate))
		}
		l.Types = append(l.Types, t)
	}
	l.LawAt = len(l.Coordinates)
	l.Coordinates = append(l.Coordinates, ofLaw...)
	l.applyFix()
	l.free = slices.Clip(slices.DeleteFunc(Indices(len(l.Coordinates)), func(i int) bool { return l.Coordinates[i].Fixed }))
	return l
}

// add adds the coordinate of a parameter, and returns its place.
func (l *Layout) add(p parameter, c coord.Coordinate) int {
	c.Role, c.Name = p.role, l.name(p)
	l.Coordinates, l.parameters = append(l.Coordinates, c), append(l.parameters, p)
	return len(l.Coordinates) - 1
}

// addScale adds a scale to the type t, which has the scales before it.
func (l *Layout) addScale(ev *events.Series, t Type, typ, scale int, rate float64) Scale {
	slowest := leastBeta
	if ev.Types > 1 {
		slowest = leastCrossBeta
	}
	beta, shape := coord.Positive("", slowest/ev.Span, startBeta*rate, mostBeta/ev.Shortest), l.Kernel.Shape
	if shape != nil {
		beta.Lower -= shape.Coordinate.Upper
		beta.Upper += shape.Coordinate.Upper
	}
	s := Scale{Decay: []int{l.add(parameter{role: coord.Beta, typ: typ, scale: scale}, beta)}}
	logs := s.Decay
	if shape != nil {
		if s.Decay = append(s.Decay, l.add(parameter{role: coord.Shape, typ: typ, scale: scale}, shape.Coordinate)); shape.InMass {
			logs = s.Decay
		}
	}
	for source := range ev.Types {
		if l.Symmetric && (typ > 0 || source > 1) {
			first := s.Alphas
			if typ > 0 {
				first = l.Types[0].Scales[len(t.Scales)].Alphas
			}
			s.Alphas = append(s.Alphas, first[int(special.Indicator(source != typ))])
			continue
		}
		ratio := coord.Coordinate{Start: startBranching / float64(ev.Types*l.Scales), Range: newton.Range{Upper: MostBranching, Stride: ratioStride}}
		if source != typ {
			ratio.Upper = float64(ev.Len()) + 1 // one rare event may cause many of another type
		}
		s.Alphas = append(s.Alphas, Amplitude{l.add(parameter{role: coord.Alpha, typ: typ, source: source, scale: scale}, ratio), 1, logs})
	}
	return s
}

// Resembles reports whether another layout has the same coordinates, but for their ranges and starts.
func (l *Layout) Resembles(other *Layout) bool {
	return l.Law == other.Law && l.Kernel == other.Kernel && l.Symmetric == other.Symmetric &&
		len(l.Coordinates) == len(other.Coordinates) && slices.Equal(l.parameters, other.parameters)
}

// AllScales yields every scale of every type.
func (l *Layout) AllScales(yield func(Scale) bool) {
	for _, t := range l.Types {
		for _, s := range t.Scales {
			if !yield(s) {
				return
			}
		}
	}
}

// FirstBeta returns the coordinate of the first type's first beta, by which maxima are told apart.
func (l *Layout) FirstBeta() int { return l.Types[0].Scales[0].Beta() }

// Free returns the coordinates that are not fixed and have one of the roles. The
// default is every role. The result must not be changed.
func (l *Layout) Free(roles ...coord.Role) []int {
	if roles == nil {
		return l.free
	}
	return slices.DeleteFunc(slices.Clone(l.free), func(i int) bool { return !slices.Contains(roles, l.Coordinates[i].Role) })
}

// WithoutDecays returns the given coordinates, but for betas and shapes.
func (l *Layout) WithoutDecays(free []int) []int {
	return slices.DeleteFunc(slices.Clone(free), func(i int) bool {
		return l.Coordinates[i].Role == coord.Beta || l.Coordinates[i].Role == coord.Shape
	})
}

// Indices returns the numbers below n.
func Indices(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
