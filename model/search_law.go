package model

import (
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/newton"
)

// fromPilot searches a law that has several maxima, from its pilot's.
func (s *search) fromPilot() []peak {
	c, simple := s.chart, s.chart.plan
	simple.family = c.family.Pilot
	first := s.with(simple, c.scales...)
	var starts [][]float64
	for _, p := range best(first.run(), 2) {
		starts = append(starts, c.adopt(first.chart, p.x))
	}
	if len(c.tracks) <= fewTypes {
		starts = append(starts, s.elsewhere(starts[0])...)
	}
	peaks := s.climbGuesses(starts...)
	switch {
	case c.family.Spiky && len(c.tracks) <= fewTypes:
		return peaks
	case len(c.tracks) > 1:
		return ranked(append(s.typeByType(peaks[0].x), peaks...))
	default:
		return s.scanAll(peaks[0].x, 0, peaks...)
	}
}

// Up to fewTypes, a joint climb is cheap enough to make from many starts.
const fewTypes = 4

// guessAgain tries the law's guesses at the best peak, where a scan has kept to the one that it started from.
func (s *search) guessAgain(peaks []peak) []peak {
	if s.chart.family.Guesses == nil {
		return peaks
	}
	return ranked(append(peaks, s.climbGuesses(peaks[0].x)...))
}

// elsewhere returns starts at a range of betas. A flexible law can stand in for
// the excitation at any one scale, so it has maxima at many, each of another shape.
func (s *search) elsewhere(x []float64) (starts [][]float64) {
	c, logRate := s.chart, math.Log(float64(s.ev.Terms())/s.ev.Span)
	for _, rungs := range []float64{-3, 0, 3, 6} {
		logBeta := logRate + rungs*rungStep
		if logBeta > -math.Log(s.ev.Shortest) {
			break
		}
		start, branching := slices.Clone(x), min(0.3, 30*math.Exp(logRate-logBeta))
		for i, co := range c.coordinates[:c.lawAt] {
			switch co.Role {
			case coord.Mu:
				c.set(start, i, co.Start+math.Log(2*(1-0.9*branching))) // from half the type's own rate
			case coord.Alpha:
				c.set(start, i, branching/float64(len(c.tracks)))
			default:
				c.set(start, i, logBeta)
			}
		}
		starts = append(starts, start)
	}
	return starts
}

// climbGuesses climbs from the law's best guesses at each start: on a sample,
// and then on all events from the distinct places that may be near the top.
func (s *search) climbGuesses(starts ...[]float64) []peak {
	c, types := s.chart, upTo(len(s.chart.tracks))
	data, weight := s.dataset(s.Job, types, s.sampleSize())
	isNew := func(p peak, among []peak) bool {
		return !slices.ContainsFunc(among, func(q peak) bool {
			beta := c.tracks[0].scales[0].fade[0]
			return math.Abs(p.value-q.value) < 0.7*weight && math.Abs(p.x[beta]-q.x[beta]) < 0.2
		})
	}
	o := newObjective(s.Job, c, types, c.free())
	var rough, peaks []peak
	for _, x := range starts {
		var tried []peak
		for _, g := range s.guesses(x) {
			if len(tried) == 3 || !isNew(g, tried) {
				continue
			}
			tried = append(tried, g)
			if p := o.climb(data, g.x, roughly(0.1*weight)); isNew(p, rough) {
				rough = append(rough, p)
			}
		}
	}
	margin, most, enough := 8*weight, 3, stopRule(precisely)
	if c.family.Spiky { // choose takes the last steps, from the one peak that it reports
		margin, most, enough = margin+plausible*float64(len(s.ev.Gaps)), 8, roughly(1)
	}
	for _, p := range best(ranked(rough), most) {
		if len(peaks) == 0 || rough[0].value-p.value < margin {
			peaks = append(peaks, o.polish(s.ev, p.x, enough))
		}
	}
	return ranked(peaks)
}

// guesses climbs on a sample from each of the family's guesses, with the fades held as in x.
func (s *search) guesses(x []float64) []peak {
	c, types := s.chart, upTo(len(s.chart.tracks))
	data, weight := s.dataset(s.Job, types, s.sampleSize())
	o := newObjective(s.Job, c, types, c.withoutFades(c.free()))
	var peaks []peak
	for _, g := range c.family.Guesses(s.firedResiduals(x), c.Components) {
		start := slices.Clone(x)
		for i, co := range c.coordinates {
			switch co.Role {
			case coord.Law:
				c.set(start, i, g.Theta[i-c.lawAt])
			case coord.Mu:
				c.set(start, i, x[i]-math.Log(g.Scale))
			case coord.Alpha:
				c.set(start, i, min(x[i]/g.Scale, max(x[i], 0.9)))
			}
		}
		peaks = append(peaks, o.climb(data, start, roughly(0.3*weight)))
	}
	return ranked(peaks)
}

// firedResiduals returns phi at up to about 8,000 events, for the type that fired.
func (s *search) firedResiduals(x []float64) []float64 {
	residuals, stride := []float64{1}, len(s.ev.Gaps)/8000+1
	for _, t := range s.chart.tracksAt(x) {
		allEvents{s.ev}.each(s.Serial(), &t, func(_ int, ws *column.Workspace, p *page) {
			for i, phi := range p.level(ws, &t, phiSide) {
				if p.Fired[i] > 0 && (p.Lo+i)%stride == 0 {
					residuals = append(residuals, phi)
				}
			}
		})
	}
	return residuals
}

// plausible is the log-likelihood per gap by which a mixture's maximum may fall short of the best and still be chosen.
const plausible = 0.04

// choose puts first the peak to report, and says why if it is not the highest.
//
// A mixture's likelihood has no highest point, since a component can narrow on
// any residual, so its estimate is always a choice among local maxima. Those
// with a component at the narrowest are passed over. Of the rest it is the
// highest that passes the Kolmogorov-Smirnov test at 1% or, when all fail, the
// plausible one that fails by least.
func (s *search) choose(peaks []peak, recorded *events.Series) (chosen []peak, why string) {
	c := s.chart
	if !c.family.Spiky {
		return peaks, ""
	}
	pick, least, highest := 0, math.Inf(1), math.NaN()
	for i, p := range peaks {
		if peaks[0].value-p.value > plausible*float64(len(s.ev.Gaps)) || p.outcome == newton.Undefined {
			break
		}
		summary := c.system(p.x).summarize(s.Job, recorded, methodMLE, 0)
		distance := summary.KS
		if i == 0 {
			highest = summary.LogLik
		}
		if slices.ContainsFunc(upTo(len(p.x))[c.lawAt:], func(i int) bool { return c.coordinates[i].OnBound(p.x[i]) }) {
			distance++ // behind every peak that is on no bound
		}
		if distance < least-1e-4 {
			pick, least = i, distance
		}
		if least < 1.63/math.Sqrt(float64(recorded.Terms())) {
			break
		}
	}
	if peaks[0].value-peaks[pick].value > 2 {
		why = fmt.Sprintf("a higher maximum at beta %.3g, branching %.3g has a log-likelihood of %.0f, but its residuals follow its law less closely",
			math.Exp(peaks[0].x[c.tracks[0].scales[0].fade[0]]), c.system(peaks[0].x).branching(), highest)
	}
	return append([]peak{s.climbAll(peaks[pick].x)}, peaks[pick+1:]...), why
}
