// The maximum to report, where the likelihood has no highest point.

package search

import (
	"fmt"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
)

// Choose returns the maxima with the one to report first, and says why if it is
// not the highest. The recorded events are those before any dithering.
//
// A spiky law's likelihood has no highest point, since a component can narrow on
// any residual, so its estimate is always a choice among local maxima. Those
// with a law on a bound are passed over. Of the rest it is the highest that
// passes the Kolmogorov-Smirnov test at 1% or, when all fail, the plausible one
// that fails by least.
func (s *Search) Choose(recorded *events.Series) (maxima []Maximum, why string) {
	l, maxima := s.Layout, s.Maxima()
	if !l.Law.Spiky {
		return maxima, ""
	}
	top, chosen, least, highest := maxima[0], 0, math.Inf(1), math.NaN()
	for i, m := range maxima {
		if top.Value-m.Value > plausible*float64(len(s.Events.Gaps)) || m.Outcome == newton.Undefined {
			break
		}
		e, distance := likelihood.EvaluateKS(s.Job, l.Process(m.X), recorded)
		if i == 0 {
			highest = e.LogLik
		}
		if slices.ContainsFunc(l.Free(coord.Law), func(i int) bool { return l.Coordinates[i].OnBound(m.X[i]) }) {
			distance++ // behind every maximum that is on no bound
		}
		if distance < least-ksTie {
			chosen, least = i, distance
		}
		if least < ksCritical/math.Sqrt(float64(recorded.Terms())) {
			break
		}
	}
	if top.Value-maxima[chosen].Value > mentionGap {
		why = fmt.Sprintf("a higher maximum at beta %.3g, branching %.3g has a log-likelihood of %.0f, but its residuals follow its law less closely",
			math.Exp(top.X[l.FirstBeta()]), l.ReportedBranching(top.X), highest)
	}
	return append([]Maximum{s.convergeAll(maxima[chosen].X)}, maxima[chosen+1:]...), why
}
