package model

import (
	"maps"
	"math"
	"slices"
)

// A search looks for the global maximum of the likelihood in one chart. It
// builds a hard model up from easier ones, scanning beta at each step.
type search struct {
	job
	*survey
	chart *chart
}

// A survey holds what searches of the same events share.
type survey struct {
	ev      *Events
	ladder  *ladder
	samples map[sampleKey]*sample
}

type sampleKey struct{ firstType, types, size int }

func newSurvey(ev *Events) *survey { return &survey{ev: ev, ladder: newLadder(ev)} }

// with returns a search of the same events for another plan, with the given scales.
func (s *search) with(p plan, scales ...int) *search {
	return &search{s.job, s.survey, newChart(p, s.ev, scales...)}
}

// sampleSize is the rows of a first sample, for each track.
func (s *search) sampleSize() int {
	parameters := len(s.chart.coordinates) - s.chart.lawAt + len(s.chart.tracks[0].scales)*(s.ev.types+1)
	return max(min(len(s.ev.gaps)/48, 8192), 1000, 250*min(parameters, 8), 60*parameters)
}

// dataset returns a sample and the gaps that each of its rows stands for, or
// all events when a sample would save too little.
func (s *survey) dataset(j job, types []int, size int) (data dataset, weight float64) {
	if size > largestSample || 2*size > len(s.ev.gaps) {
		return s.ev, 1
	}
	key := sampleKey{types[0], len(types), size}
	if s.samples[key] == nil {
		if s.samples == nil || s.ev.types > 4 { // those of many types are too large to keep
			s.samples = map[sampleKey]*sample{}
		}
		s.samples[key] = s.ladder.sample(j, types, size)
	}
	return s.samples[key], float64(len(s.ev.gaps)) / float64(size)
}

// run returns the maxima that it met, best first.
func (s *search) run() []peak {
	switch c := s.chart; {
	case c.kind.form != &exponentialForm:
		return s.fromExponential()
	case len(c.tracks[0].scales) > 1:
		return s.scaleByScale()
	case c.family.pilot != nil:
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
	return newObjective(s.job, s.chart, upTo(len(s.chart.tracks)), s.chart.free()).climb(s.ev, x, precisely)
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
	if c.coordinates[k].fixed {
		starts = []float64{c.Fix["k"]}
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
			if held == (c.coordinates[sc.fade[0]].fixed || c.coordinates[sc.alphas[0].ratio].fixed) {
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
		step, peaks = next, next.rescan(x, added)
		for scale := range n {
			if scale != added {
				peaks = step.scanAll(peaks[0].x, scale, peaks[0])
			}
		}
	}
	return peaks
}

// rescan scans a scale under each of the law's best guesses, where it has several maxima.
func (s *search) rescan(x []float64, scale int) []peak {
	peaks := s.scanAll(x, scale)
	if s.chart.family.pilot == nil {
		return peaks
	}
	return ranked(append(peaks, s.climbAll(s.bestGuess(peaks[0].x))))
}

// fromPilot starts a law with several maxima from the residuals of its pilot:
// at the pilot's own maxima, and with hardly any excitation, where the law is
// left to explain the clustering.
func (s *search) fromPilot() []peak {
	c, simple := s.chart, s.chart.plan
	simple.family = c.family.pilot
	first := s.with(simple, c.scales...)
	var starts [][]float64
	for _, p := range best(first.run(), 2) {
		starts = append(starts, c.adopt(first.chart, p.x))
	}
	if len(c.tracks) > 1 {
		return s.typeByType(s.climbAll(s.bestGuess(starts[0])).x)
	}
	calm, sc := slices.Clone(starts[0]), c.tracks[0].scales[0]
	rate := float64(s.ev.terms()) / s.ev.span
	c.set(calm, sc.fade[0], math.Log(rate/20))
	c.set(calm, sc.alphas[0].ratio, 0.3)
	c.set(calm, c.tracks[0].mu, math.Log(0.7*rate))
	var peaks []peak
	for _, x := range append(starts, calm) {
		peaks = append(peaks, s.scanAll(s.bestGuess(x), 0)...)
	}
	peaks = ranked(peaks)
	return ranked(append(peaks, s.climbAll(s.bestGuess(peaks[0].x))))
}

// bestGuess returns x with the law that does best there, of its family's guesses.
func (s *search) bestGuess(x []float64) []float64 {
	c, types := s.chart, upTo(len(s.chart.tracks))
	data, weight := s.dataset(s.job, types, 2*s.sampleSize())
	o := newObjective(s.job, c, types, c.withoutFades(c.free()))
	var peaks []peak
	for _, g := range c.family.guesses(s.firedResiduals(x), c.Components) {
		start := slices.Clone(x)
		for i, co := range c.coordinates {
			switch co.role {
			case lawRole:
				c.set(start, i, g.theta[i-c.lawAt])
			case muRole:
				c.set(start, i, x[i]-math.Log(g.scale))
			case alphaRole:
				c.set(start, i, min(x[i]/g.scale, max(x[i], 0.9)))
			case betaRole, kRole:
			}
		}
		peaks = append(peaks, o.climb(data, start, roughly(0.05*weight)))
	}
	return ranked(peaks)[0].x
}

// firedResiduals returns phi at up to about 20,000 events, for the type that fired.
func (s *search) firedResiduals(x []float64) []float64 {
	residuals, stride := []float64{1}, len(s.ev.gaps)/20_000+1
	for _, t := range s.chart.tracksAt(x) {
		s.ev.each(job{s.ctx, 1}, &t, func(_ int, sh *sheet, p *page) {
			for i, phi := range p.level(sh, &t, phiSide) {
				if p.fired[i] > 0 && (p.lo+i)%stride == 0 {
					residuals = append(residuals, phi)
				}
			}
		})
	}
	return residuals
}

// typeByType scans each type's beta. Types meet only in the law, and in alpha
// when that is symmetric; otherwise each is scanned on its own likelihood.
func (s *search) typeByType(x []float64) []peak {
	c := s.chart
	types := upTo(len(c.tracks))
	if c.Symmetric {
		peaks := s.scanAll(x, 0)
		for _, typ := range types {
			peaks = s.scan(peaks[0].x, types[typ:typ+1], 0, types, c.free(), peaks[0])
		}
		return peaks
	}
	alone := func(x []float64, typ int, free []int, known ...peak) []float64 {
		return s.scan(x, types[typ:typ+1], 0, types[typ:typ+1], free, known...)[0].x
	}
	law := slices.DeleteFunc(c.free(), func(i int) bool { return i < c.lawAt })
	if c.family.pilot != nil {
		law = nil // it is already near its maximum, and one type's events might lead it astray
	}
	joint, counts, total := slices.Clone(x), s.ev.counts(), 0
	for _, typ := range types {
		own := alone(x, typ, append(c.ownedBy(typ), law...))
		for _, i := range c.ownedBy(typ) {
			joint[i] = own[i]
		}
		total += counts[typ]
		for _, i := range law {
			joint[i] += (own[i] - joint[i]) * float64(counts[typ]) / float64(max(total, 1))
		}
	}
	top := s.climbAll(joint)
	if len(law) == 0 {
		return []peak{top}
	}
	// Under the law that they share, a type may prefer another beta.
	x = top.x
	for _, typ := range types {
		here := newObjective(s.job, c, types[typ:typ+1], nil).climb(s.ev, x, precisely)
		x = alone(x, typ, c.ownedBy(typ), here)
	}
	if slices.Equal(x, top.x) {
		return []peak{top}
	}
	return ranked([]peak{top, s.climbAll(x)})
}

func best(peaks []peak, n int) []peak { return peaks[:min(n, len(peaks))] }

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
