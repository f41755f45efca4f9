// Warnings about the law: residuals that are far from it, and a law that takes the excitation's place.

package infer

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/search"
	"github.com/hxsql/hxsql/model/internal/warning"
)

const (
	// farKS is a distance that shows in a plot, and in a forecast's quantiles.
	farKS = 0.05
	// Over the root of the residuals' number, these are the distances that a true
	// model passes once in 1,000 times and once in 100. A fitted one does so less often.
	sureKS, rejectedKS = 1.95, 1.63
)

// rejects reports whether the distance of the events' residuals is over one of those critical values.
func rejects(distance float64, ev *events.Series, critical float64) bool {
	return distance > critical/math.Sqrt(float64(ev.Terms()))
}

func misfitWarning(p *process.Process, ev *events.Series, distance float64) *warning.Warning {
	if distance <= farKS || !rejects(distance, ev, sureKS) {
		return nil
	}
	remedy := "try another dist or kernel, or hx_fit"
	if p.Law.Memoryless() {
		remedy = "try another law with the option dist, such as 'auto', or hx_fit"
	}
	return &warning.Warning{
		Code:    warning.Misfit,
		Finding: fmt.Sprintf("the residuals are far from the law (ks is %.2g), so the model does not describe the events", distance),
		Remedy:  remedy,
	}
}

const (
	// Branching ratios disagree when they are distinctBranching apart, and
	// distinctErrors of the estimate's standard errors.
	distinctBranching = 0.05
	distinctErrors    = 4
	// A maximum that is lower by less than asLikely fits as well.
	asLikely = 1
)

// Unidentified warns when a spiky law's estimate is one of several maxima that
// disagree about the branching ratio, and is no likelier than they are.
func Unidentified(s *search.Search, chosen search.Maximum, f *Fit) *warning.Warning {
	l := s.Layout
	if !l.Law.Spiky || l.Holds(params.Branching) {
		return nil
	}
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
	return &warning.Warning{
		Code: warning.Unidentified,
		Finding: fmt.Sprintf("branching is not identified, because the %s can take the clustering on itself: values from %.2f to %.2f fit as well or better",
			l.Law.Name, least, most),
		Remedy: "take branching from hawkes_fit, or from hx_fit",
	}
}
