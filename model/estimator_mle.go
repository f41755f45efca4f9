// Maximum likelihood, under one law or the best of all.

package model

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/infer"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/search"
	"github.com/hxsql/hxsql/model/internal/verify"
)

var mleEstimator = estimator{name: "mle", prepare: prepareMLE, fit: fitMLE, manyTypes: true}

// distAuto asks for the best law by BIC.
const distAuto = "auto"

func prepareMLE(o Options, p *plan) error {
	dist := cmp.Or(o.Dist, gammaFamily.Name)
	if p.Law, p.anyLaw = findFamily(dist), dist == distAuto; p.Law == nil && !p.anyLaw {
		return verify.Unknown("dist", dist, append(LawNames(), distAuto))
	}
	if p.kind.hawkesOnly && (p.anyLaw || !p.Law.Memoryless) {
		return errHawkesOnly(p.kind, dist)
	}
	if p.anyLaw {
		p.Law = &expFamily // whose parameters all laws have, so that Fix may name them
	}
	return nil
}

func fitMLE(s *search.Search, p plan) infer.Fit {
	if p.anyLaw {
		return fitBestLaw(s, p)
	}
	recorded := s.Events
	if p.Law.Spiky {
		s = s.Dithered()
	}
	return choose(s, recorded).conclude(recorded, p.robust)
}

// fitBestLaw fits every law to the same dithered events, where none can profit
// from the clock's ticks, and reports the best by BIC.
func fitBestLaw(recorded *search.Search, p plan) infer.Fit {
	dithered := recorded.Dithered()
	var choices []choice
	for _, family := range families {
		choices = append(choices, choose(dithered.Under(family), recorded.Events))
	}
	slices.SortStableFunc(choices, func(a, b choice) int { return cmp.Compare(a.bic(), b.bic()) })
	winner, second := choices[0], choices[1]
	family := winner.search.Layout.Law
	verdict := fmt.Sprintf("auto chose %s, whose BIC is %.1f below that of %s", family.Name, second.bic()-winner.bic(), second.search.Layout.Law.Name)
	if dithered != recorded && !family.Spiky {
		winner = choose(recorded.Under(family), recorded.Events)
	}
	fit := winner.conclude(recorded.Events, p.robust)
	fit.Note(verdict)
	return fit
}

// A choice is the maxima of a search, with the one to report first.
type choice struct {
	search *search.Search
	maxima []search.Maximum
	why    string // the first is not the highest
}

func choose(s *search.Search, recorded *events.Series) choice {
	maxima, why := s.Choose(recorded)
	return choice{s, maxima, why}
}

func (c choice) bic() float64 {
	return infer.BIC(c.maxima[0].Value, len(c.search.Layout.Free()), c.search.Events)
}

// conclude describes the choice as a fit of the recorded events.
func (c choice) conclude(recorded *events.Series, robust bool) infer.Fit {
	fit := infer.AtMaximum(c.search, c.maxima[0], recorded, robust)
	if c.maxima[0].Outcome == newton.Undefined {
		return fit
	}
	if fit.Status == infer.OK && c.why == "" {
		fit.Note(infer.Rival(c.search, c.maxima))
	}
	fit.Note(c.why)
	fit.Warn(infer.Unidentified(c.search, c.maxima[0], &fit))
	fit.Note(infer.StrayWindow(recorded))
	return fit
}
