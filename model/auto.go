package model

import (
	"cmp"
	"fmt"
	"slices"
)

// estimateAuto fits every law to the same dithered events, where none can
// profit from the clock's ticks, and reports the best by BIC.
func estimateAuto(s *search, p plan) (*system, Summary) {
	type entry struct {
		*search
		peaks []peak
		why   string
		bic   float64
	}
	recorded := s.survey
	if dithered := s.ev.Dithered(); dithered != s.ev {
		s.survey = newSurvey(dithered)
	}
	var entries []entry
	for _, p.family = range families {
		e := entry{search: s.with(p, s.chart.scales...)}
		e.peaks, e.why = e.choose(e.run(), recorded.ev)
		e.bic = bic(e.peaks[0].value, len(e.chart.free()), s.ev)
		entries = append(entries, e)
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.bic, b.bic) })
	winner, second := entries[0], entries[1]
	if winner.survey != recorded && !winner.chart.family.Spiky {
		winner.survey = recorded
		winner.search = winner.with(winner.chart.plan, s.chart.scales...)
		winner.peaks = winner.run()
	}
	sys, summary := winner.conclude(winner.peaks, winner.why, recorded.ev)
	summary.note(fmt.Sprintf("auto chose %s, whose BIC is %.1f below that of %s", winner.chart.family.Name, second.bic-winner.bic, second.chart.family.Name))
	return sys, summary
}
