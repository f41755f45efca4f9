package model

import (
	"maps"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
)

// A search looks for the global maximum of the likelihood in one chart. It
// builds a hard model up from easier ones, scanning beta at each step.
type search struct {
	parallel.Job
	*survey
	chart *chart
}

// A survey holds what searches of the same events share.
type survey struct {
	ev      *events.Series
	ladder  *ladder
	samples map[sampleKey]*sample
	found   map[foundKey][]peak
}

type foundKey struct {
	family *law.Family
	kind   *kernelKind
	scales int
}

type sampleKey struct{ firstType, types, size int }

func newSurvey(ev *events.Series) *survey {
	return &survey{ev: ev, ladder: newLadder(ev), found: map[foundKey][]peak{}}
}

// with returns a search of the same events for another plan, with the given scales.
func (s *search) with(p plan, scales ...int) *search {
	return &search{s.Job, s.survey, newChart(p, s.ev, scales...)}
}

// sampleSize is the rows of a first sample, for each track.
func (s *search) sampleSize() int {
	parameters := len(s.chart.coordinates) - s.chart.lawAt + len(s.chart.tracks[0].scales)*(s.ev.Types+1)
	return max(min(len(s.ev.Gaps)/48, 8192), 1000, 250*min(parameters, 8), 60*parameters)
}

// dataset returns a sample and the gaps that each of its rows stands for, or
// all events when a sample would save too little.
func (s *survey) dataset(j parallel.Job, types []int, size int) (data dataset, weight float64) {
	if size > largestSample || 2*size > len(s.ev.Gaps) {
		return allEvents{s.ev}, 1
	}
	key := sampleKey{types[0], len(types), size}
	if s.samples[key] == nil && !j.Stopped() {
		if s.samples == nil || s.ev.Types > fewTypes { // those of many types are too large to keep
			s.samples = map[sampleKey]*sample{}
		}
		s.samples[key] = s.ladder.sample(j, types, size)
	}
	if j.Stopped() {
		return allEvents{s.ev}, 1
	}
	return s.samples[key], s.samples[key].weight
}

// run returns the maxima that it met, best first.
func (s *search) run() []peak {
	key := foundKey{s.chart.family, s.chart.kind, len(s.chart.scales)}
	if s.found[key] == nil {
		s.found[key] = s.explore()
	}
	return s.found[key]
}

func (s *search) explore() []peak {
	switch c := s.chart; {
	case c.kind.form != &exponentialForm:
		return s.fromExponential()
	case len(c.tracks[0].scales) > 1:
		return s.scaleByScale()
	case c.family.Pilot != nil:
		return s.fromPilot()
	case len(c.tracks) > 1:
		return s.typeByType(c.start())
	default:
		return s.scanAll(c.start(), 0)
	}
}

// scanAll scans one scale of every track together.
func (s *search) scanAll(x []float64, scale int, known ...peak) []peak {
	types := upTo(len(s.chart.tracks))
	return s.scan(x, types, scale, types, s.chart.free(), known...)
}

// climbAll climbs in every free coordinate.
func (s *search) climbAll(x []float64) peak {
	return newObjective(s.Job, s.chart, upTo(len(s.chart.tracks)), s.chart.free()).polish(s.ev, x, precisely)
}

// fromExponential starts a kernel with a shape from the maxima of the exponential kernel.
func (s *search) fromExponential() []peak {
	c, simple := s.chart, s.chart.plan
	simple.kind = &exponentialKind
	simple.Fix = maps.Clone(simple.Fix)
	maps.DeleteFunc(simple.Fix, func(name string, _ float64) bool { return name == "alpha" || name == "beta" })
	first, sc := s.with(simple, 0), c.tracks[0].scales[0]
	ratio, beta, k := sc.alphas[0].ratio, sc.fade[0], sc.fade[1]
	form, starts := c.kind.form, c.kind.form.starts
	if c.coordinates[k].Fixed {
		starts = []float64{form.kFloor + math.Exp(c.coordinates[k].Start)}
	}
	var peaks []peak
	for _, p := range best(first.run(), 2) {
		for _, start := range starts {
			x := c.adopt(first.chart, p.x)
			c.set(x, k, math.Log(start-form.kFloor))
			c.set(x, beta, x[beta]-math.Log(form.pace(start)))
			c.set(x, ratio, max(x[ratio], 0.05))
			peaks = append(peaks, s.climbAll(x))
		}
	}
	return ranked(peaks)
}

// scaleByScale scans each new scale beside those already found, and then each older one again.
func (s *search) scaleByScale() []peak {
	c := s.chart
	var scales []int // those with a fixed parameter come first, so that the others keep clear of them
	for _, held := range []bool{true, false} {
		for i, sc := range c.tracks[0].scales {
			if held == (c.coordinates[sc.fade[0]].Fixed || c.coordinates[sc.alphas[0].ratio].Fixed) {
				scales = append(scales, i)
			}
		}
	}
	step := s.with(c.plan, scales[0])
	peaks := step.run()
	for n := 2; n <= len(scales); n++ {
		present := slices.Sorted(slices.Values(scales[:n]))
		next := s.with(c.plan, present...)
		x, added := next.chart.adopt(step.chart, peaks[0].x), slices.Index(present, scales[n-1])
		next.chart.set(x, next.chart.tracks[0].scales[added].alphas[0].ratio, 0)
		step, peaks = next, next.guessAgain(next.scanAll(x, added))
		for scale := range n {
			if scale != added {
				peaks = step.scanAll(peaks[0].x, scale, peaks[0])
			}
		}
	}
	return peaks
}

func best(peaks []peak, n int) []peak { return peaks[:min(n, len(peaks))] }

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
