package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/newton"
)

func estimateMLE(s *search, p plan) (*system, Summary) {
	recorded := s.ev
	if p.family.Spiky {
		s.survey = newSurvey(recorded.Dithered())
		s = s.with(p, s.chart.scales...)
	}
	peaks, why := s.choose(s.run(), recorded)
	return s.conclude(peaks, why, recorded)
}

// conclude describes the first of the peaks, chosen for the given reason, as a fit of the recorded events.
func (s *search) conclude(peaks []peak, why string, recorded *events.Series) (*system, Summary) {
	c, top := s.chart, peaks[0]
	if top.outcome == newton.Undefined {
		summary := newSummary(recorded, methodMLE)
		summary.Status, summary.Message = NotConverged, "the likelihood has no value at any start: check the unit of the times, and the values in fix"
		return c.blank(), summary
	}
	sys := c.estimates(top.x)
	summary := sys.summarize(s.Job, recorded, methodMLE, len(c.free()))
	var curved bool
	summary.SE, curved = s.standardErrors(top)
	summary.Status, summary.Message = s.judge(top, curved, summary.SE)
	if summary.Status == OK && why == "" {
		why = c.rival(peaks)
	}
	summary.note(why)
	summary.note(strayWindow(recorded))
	return sys, summary
}

// estimates returns the system at x as it is reported: fixed parameters exactly
// as they were given, and scales and components in order.
func (c *chart) estimates(x []float64) *system {
	s := c.system(x)
	for typ, tc := range c.tracks {
		t := &s.tracks[typ]
		t.mu = c.exactly(tc.mu, t.mu)
		for i, sc := range tc.scales {
			t.scales[i].beta = c.exactly(sc.fade[0], t.scales[i].beta)
			if len(sc.fade) > 1 {
				t.scales[i].k = c.exactly(sc.fade[1], t.scales[i].k)
			}
		}
		slices.SortStableFunc(t.scales, func(a, b scale) int { return cmp.Compare(b.beta, a.beta) })
	}
	if c.family.Canonical != nil {
		s.law = c.family.Canonical(s.law)
	} else if len(c.Fix) > 0 {
		params := map[string]float64{}
		for name, value := range s.law.Parameters() {
			params[name] = c.exactly(c.lawAt+len(params), value)
		}
		s.law, _ = c.family.Parse(params) // the names are the law's own
	}
	return s
}

// rival describes the best other maximum in beta, if it is nearly as high.
func (c *chart) rival(peaks []peak) string {
	if len(c.tracks) > 1 || c.Scales > 1 {
		return ""
	}
	top, beta := peaks[0], c.tracks[0].scales[0].fade[0]
	for _, p := range peaks[1:] {
		ratio := c.system(p.x).branching()
		if deficit := top.value - p.value; deficit <= rivalMargin(top.value) && ratio > 0 && math.Abs(p.x[beta]-top.x[beta]) > 0.5 {
			return fmt.Sprintf("a rival maximum at beta %.3g, branching %.3g is only %.1f points lower: the events may have two time scales, which kernel 'multiexp' fits",
				math.Exp(p.x[beta]), ratio, deficit)
		}
	}
	return ""
}
