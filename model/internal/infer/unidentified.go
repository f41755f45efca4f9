// The warning that the events do not settle the branching ratio, as under a very flexible law.

package infer

import (
	"cmp"
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/search"
	"github.com/hxsql/hxsql/model/internal/warning"
)

const (
	// Branching ratios disagree when they are distinctBranching apart, and
	// distinctErrors of the estimate's standard errors.
	distinctBranching = 0.05
	distinctErrors    = 4
	// A maximum that is lower by less than asLikely fits as well.
	asLikely = 1
	// With less than leastSeen of the law's mean among the residuals, the likelihood is far
	// from quadratic in the branching ratio, and the standard error does not cover the doubt.
	leastSeen = 2.0 / 3
)

// Unidentified warns when the events do not settle the branching ratio: for the noise of
// many links, or because ratios that disagree with a spiky law's estimate are no less likely.
func Unidentified(s *search.Search, chosen search.Maximum, f *Fit) *warning.Warning {
	switch {
	case s.Layout.Holds(params.Branching):
		return nil
	case !s.Layout.Law.Spiky:
		return noisyLinks(s, f)
	}
	if w := rivalBranching(s, chosen, f); w != nil {
		return w
	}
	return cmp.Or(unseenTail(s, chosen, f), noisyLinks(s, f))
}

func unidentified(cause string, least, most float64) *warning.Warning {
	return &warning.Warning{
		Code:    warning.Unidentified,
		Finding: fmt.Sprintf("branching is not identified, because %s: values from %.2f to %.2f fit as well or better", cause, least, most),
		Remedy:  "take branching from hawkes_fit, or from hx_fit",
	}
}

// rivalBranching looks among the other maxima.
func rivalBranching(s *search.Search, chosen search.Maximum, f *Fit) *warning.Warning {
	l := s.Layout
	estimate := l.ReportedBranching(chosen.X)
	least, most := estimate, estimate
	for _, m := range s.Maxima() {
		if m.Value > chosen.Value-asLikely {
			least, most = min(least, l.ReportedBranching(m.X)), max(most, l.ReportedBranching(m.X))
		}
	}
	// The standard error of a model that fails the test says nothing, and that of one which passes covers its neighbours.
	rejected := rejects(f.KS, s.Events, rejectedKS)
	covered := f.Status != OK || !(most-least > distinctErrors*f.SE[len(f.SE)-1].Value)
	if most-least <= distinctBranching || covered && !rejected {
		return nil
	}
	return unidentified("the "+l.Law.Name+" can take the clustering on itself", least, most)
}

// unseenTail looks at a law that ends at the largest residual. That fits the same,
// and bringing its mean back to 1 raises every alpha. Among many types, the first
// to fire cuts all residuals short.
func unseenTail(s *search.Search, chosen search.Maximum, f *Fit) *warning.Warning {
	estimate := s.Layout.ReportedBranching(chosen.X)
	seen := cappedMean(f.Process.Law, s.LargestResidual(chosen.X))
	most := min(estimate/seen, 1)
	if seen >= leastSeen || most-estimate <= distinctBranching {
		return nil
	}
	return unidentified(fmt.Sprintf("%.0f%% of the %s's mean lies beyond the largest residual", 100*(1-seen), s.Layout.Law.Name), estimate, most)
}

// cappedMean returns the mean of min(X, limit), which is the integral of the survival up to the limit.
func cappedMean(dist law.Distribution, limit float64) (mean float64) {
	const steps, ratio = 400, 0.95 // down to a billionth of the limit
	for range steps {
		next := ratio * limit
		mean += (limit - next) * math.Exp(dist.LogSurvival((limit+next)/2))
		limit = next
	}
	return mean + limit
}
