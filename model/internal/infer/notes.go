// Findings that leave the status alone, but that a user should hear of.

package infer

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/search"
)

// Rival describes the best other maximum in beta, if it is nearly as high as the first
// and higher than chance would raise it.
func Rival(s *search.Search, maxima []search.Maximum) string {
	const distinct = 0.5 // in log(beta)
	l := s.Layout
	if len(l.Types) > 1 || l.Scales > 1 {
		return ""
	}
	top, beta := maxima[0], l.FirstBeta()
	for _, m := range maxima[1:] {
		ratio := l.ReportedBranching(m.X)
		deficit, apart := top.Value-m.Value, math.Abs(m.X[beta]-top.X[beta]) > distinct
		if deficit <= search.RivalMargin(top.Value) && ratio > 0 && apart && s.GainOverNull(m, search.LeastGain) >= search.LeastGain {
			return fmt.Sprintf("a rival maximum at beta %.3g, branching %.3g is only %.1f points lower: "+
				"the events may have two time scales, which kernel 'multiexp' fits", math.Exp(m.X[beta]), ratio, deficit)
		}
	}
	return ""
}

// StrayWindow warns of a start or stop so far from the events that it is probably a mistake.
func StrayWindow(ev *events.Series) string {
	if ev.Unused() < 0.9 {
		return ""
	}
	return "over 90% of the time from start to stop lies before the first event or after the last: check that they are in the unit of the times"
}
