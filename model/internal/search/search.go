// Package search finds the global maximum of the likelihood without starting
// values. It profiles the likelihood over a grid of betas, and builds a hard
// model up from easier ones. tuning.go holds its constants.
package search

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
)

// A Search looks for the global maximum of the likelihood in one layout.
type Search struct {
	parallel.Job
	*cache
	Layout *params.Layout
	all    likelihood.Dataset // the events, in the form that is quickest for the layout
	cheap  concentrator       // zero until it is needed
}

// A cache holds what searches of the same events share.
type cache struct {
	Events   *events.Series
	Grid     *Grid
	everyGap likelihood.Dataset
	samples  map[sampleKey]*sample
	found    []found
	apart    []*cache      // by type, for searches that run side by side
	memory   *column.Arena // nil until it is needed
}

func newCache(ev *events.Series) *cache {
	return &cache{Events: ev, Grid: newGrid(ev), everyGap: likelihood.AllEvents(ev)}
}

func (c *cache) arena() *column.Arena {
	if c.memory == nil {
		c.memory = column.NewArena()
	}
	return c.memory
}

func (c *cache) release() {
	c.Grid.release()
	if c.memory != nil {
		c.memory.Release()
	}
	for _, own := range c.apart {
		if own != nil {
			own.release()
		}
	}
}

type modelKey struct {
	law    *law.Family
	kernel *kernel.Family
	scales int
}

// found is the maxima of a model.
type found struct {
	modelKey
	maxima []Maximum
}

type sampleKey struct{ firstType, types, size int }

// New returns a search of the events. Release it when it is done with.
func New(j parallel.Job, ev *events.Series, l *params.Layout) *Search {
	return newCache(ev).search(j, l, false)
}

// Release passes the memory of the search, and of all that came from it by
// [Search.Under], on to later ones.
func (s *Search) Release() { s.release() }

// Dithered returns the search of the events dithered within their clock's tick,
// which is s itself when the clock is too fine to matter.
func (s *Search) Dithered() *Search {
	ev := s.Events.Dithered()
	if ev == s.Events {
		return s
	}
	return New(s.Job, ev, params.NewLayout(s.Layout.Spec, ev))
}

// Under returns the search of the same events under another law.
func (s *Search) Under(family *law.Family) *Search {
	spec := s.Layout.Spec
	spec.Law = family
	return s.with(spec, s.Layout.Present...)
}

// with returns the search of the same events for another model, with the given scales.
func (s *Search) with(spec params.Spec, scales ...int) *Search {
	return s.search(s.Job, params.NewLayout(spec, s.Events, scales...), false)
}

// Maxima returns those that the search meets, best first.
func (s *Search) Maxima() []Maximum {
	key := modelKey{s.Layout.Law, s.Layout.Kernel, len(s.Layout.Present)}
	if i := slices.IndexFunc(s.found, func(f found) bool { return f.modelKey == key }); i >= 0 {
		return s.found[i].maxima
	}
	maxima := s.explore()
	s.found = append(s.found, found{key, maxima})
	return maxima
}

func (s *Search) explore() []Maximum {
	switch l := s.Layout; {
	case l.Kernel.Shape != nil && l.Kernel.Shape.Pilot != nil:
		return s.fromPilotKernel()
	case len(l.Present) > 1:
		return s.scaleByScale()
	case l.Law.Pilot != nil:
		return s.fromPilotLaw()
	case len(l.Types) > 1:
		return s.typeByType(l.Start())
	default:
		return s.profileAll(l.Start(), 0)
	}
}

// GainOverNull returns how far a maximum leads the best fit with no excitation, which
// starts from its law. A lead that is far over enough is found only roughly.
func (s *Search) GainOverNull(m Maximum, enough float64) (lead float64) {
	if s.concentrates() {
		if value, ok := s.concentrator().Null(); ok {
			return m.Value - value
		}
	}
	l, x := s.Layout, slices.Clone(m.X)
	for i, c := range l.Coordinates {
		switch c.Role {
		case coord.Alpha:
			x[i] = 0
		case coord.Mu:
			l.Set(x, i, c.Start+math.Ln2) // the type's own rate
		}
	}
	return m.Value - s.maximizer(s.types(), l.Free(coord.Mu, coord.Law)).converge(x, func(at *newton.Point, gain, _ float64) bool {
		return gain < nullGain || m.Value-at.Value > enough+nullMargin+nullSafety*gain
	}).Value
}

func (s *Search) types() []int { return params.Indices(len(s.Layout.Types)) }

// profileAll profiles one scale of every type together.
func (s *Search) profileAll(x []float64, scale int, known ...Maximum) []Maximum {
	types := s.types()
	return s.profile(x, types, scale, types, s.Layout.Free(), known...)
}

// convergeAll goes to a local maximum in every free coordinate.
func (s *Search) convergeAll(x []float64) Maximum {
	return s.maximizer(s.types(), s.Layout.Free()).converge(x, precisely)
}

// sampleSize is the rows of a first sample, for each type.
func (s *Search) sampleSize() int {
	l := s.Layout
	parameters := len(l.Coordinates) - l.LawAt + len(l.Present)*(len(l.Types)+1)
	return max(min(len(s.Events.Gaps)/gapsPerRow, largestFirstSample), smallestSample,
		rowsPerParameter*min(parameters, fewParameters), leastRowsPerParameter*parameters)
}

// sampleSaves reports whether a sample of a size is likely to be quicker than all events.
func (s *Search) sampleSaves(size int) bool {
	weight := len(s.Events.Gaps) / size
	switch {
	case size > largestSample || weight < leastWeight:
		return false
	case !s.concentrates() || weight >= leastQuietWeight:
		return true
	}
	return weight >= leastConcentratedWeight && s.Events.Dispersion() > clusteredGaps
}

// dataset returns a sample, or all events when a sample would save too little.
// The grid gives a sample its excitation, so the decay must have a constant rate.
func (s *Search) dataset(types []int, size int) likelihood.Dataset {
	if !s.sampleSaves(size) || !s.Layout.Kernel.ConstantRate || needsOnlyFirings(s.Layout) || s.Layout.Pooled() {
		return s.all
	}
	key := sampleKey{types[0], len(types), size}
	if s.samples[key] == nil && !s.Stopped() {
		if s.samples == nil || s.Layout.Many() {
			s.samples = map[sampleKey]*sample{}
		}
		s.samples[key] = s.Grid.sample(s.Job, types, size)
	}
	if s.Stopped() {
		return s.all
	}
	return s.samples[key]
}
