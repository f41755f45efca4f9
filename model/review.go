package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/ks"
	"github.com/hxsql/hxsql/model/internal/parallel"
)

// A review is what one pass of a known process over the events finds.
type review struct {
	logLik     float64 // NaN when the law has no density
	excitation []float64
	// residuals are phi at each event of a process with one type. With several
	// types they are the exponential residuals, since phi follows no known law.
	residuals []float64
}

// review makes the pass. It finds residuals when it is given room for one at each gap.
func (s *system) review(j parallel.Job, ev *events.Series, room []float64) review {
	dist, sums := s.law.Scorer(), make([]float64, len(ev.Chunks))
	scales := len(s.tracks[0].scales)
	r := review{excitation: make([]float64, len(s.tracks)*scales)}
	last, final := ev.LastEvent()
	for typ := range s.tracks {
		t, excitation := &s.tracks[typ], r.excitation[typ*scales:][:scales]
		allEvents{ev}.each(j, t, func(part int, ws *column.Workspace, p *page) {
			phi := p.level(ws, t, phiSide)
			if dist != nil {
				if logS := p.AddValue(&sums[part], ws, dist, p.level(ws, t, psiSide), phi); ev.Types > 1 {
					phi = ws.Affine(-1, logS, 0)
				}
			}
			if room != nil {
				copy(room[p.Lo:p.Hi], phi)
			}
			if p.Lo <= last && last < p.Hi {
				p.addExcitation(excitation, t, last-p.Lo)
			}
		})
		t.addJumps(excitation, final)
		if room != nil && !j.Stopped() {
			r.residuals = ev.SumBetweenEvents(r.residuals, room, typ)
		}
	}
	if r.logLik = floats.Sum(sums); dist == nil {
		r.logLik = math.NaN()
	}
	return r
}

// distance returns the Kolmogorov-Smirnov distance of the residuals from their law.
func (r *review) distance(s *system, workers int) float64 {
	switch {
	case s.law.Scorer() == nil:
		return math.NaN()
	case len(s.tracks) > 1:
		return ks.Distance(r.residuals, Exp{}.CDF, workers)
	}
	return ks.Distance(r.residuals, s.law.CDF, workers)
}

// addExcitation adds what is left of each scale's excitation at the end of a row.
func (p *page) addExcitation(excitation []float64, t *track, row int) {
	for i, s := range t.scales {
		for j, alpha := range s.alpha {
			excitation[i] += alpha * max(p.responses[i*len(s.alpha)+j][psiSide][0][row], 0)
		}
	}
}

// addJumps adds what events of the given types add at once. A gamma kernel has
// such a jump only where it is exponential.
func (t *track) addJumps(excitation []float64, types events.TypeSet) {
	for i, s := range t.scales {
		for j, alpha := range s.alpha {
			if s.at != nil || s.k == 1 {
				excitation[i] += alpha * types.Indicator(j)
			}
		}
	}
}
