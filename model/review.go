package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/ks"
	"github.com/hxsql/hxsql/model/internal/vec"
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
func (s *system) review(j job, ev *Events, room []float64) review {
	law, sums := s.law.scorer(), make([]float64, ev.parts())
	scales := len(s.tracks[0].scales)
	r := review{excitation: make([]float64, len(s.tracks)*scales)}
	last, final := ev.lastEvent()
	for typ := range s.tracks {
		t, excitation := &s.tracks[typ], r.excitation[typ*scales:][:scales]
		ev.each(j, t, func(part int, sh *sheet, p *page) {
			phi := p.level(sh, t, phiSide)
			if law != nil {
				logPsi, _, _ := sh.log(p.level(sh, t, psiSide))
				f := law.density(sh, phi, p.fired)
				sums[part] += vec.Dot(p.fired, sh.combine(1, logPsi, 1, f.value))
				if p.censored != nil {
					logS := law.tail(sh, phi, sh.ones(), f).value
					if sums[part] += vec.Dot(p.censored, logS); ev.types > 1 {
						phi = sh.affine(-1, logS, 0)
					}
				}
			}
			if room != nil {
				copy(room[p.lo:p.hi], phi)
			}
			if p.lo <= last && last < p.hi {
				p.addExcitation(excitation, t, last-p.lo)
			}
		})
		t.addJumps(excitation, final)
		if room != nil && j.ctx.Err() == nil {
			r.residuals = ev.sumBetweenEvents(r.residuals, room, typ)
		}
	}
	if r.logLik = floats.Sum(sums); law == nil {
		r.logLik = math.NaN()
	}
	return r
}

// distance returns the Kolmogorov-Smirnov distance of the residuals from their law.
func (r *review) distance(s *system, workers int) float64 {
	switch {
	case s.law.scorer() == nil:
		return math.NaN()
	case len(s.tracks) > 1:
		return ks.Distance(r.residuals, Exp{}.CDF, workers)
	}
	return ks.Distance(r.residuals, s.law.CDF, workers)
}

// lastEvent returns the gap that the last event ends, or -1 when it ends none, and its types.
func (ev *Events) lastEvent() (gap int, types typeSet) {
	s := &ev.sessions[len(ev.sessions)-1]
	if gap = s.hi - 1; s.censored {
		gap--
	}
	if gap < s.lo {
		return -1, s.opening
	}
	return gap, ev.ending(s, gap)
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
func (t *track) addJumps(excitation []float64, types typeSet) {
	for i, s := range t.scales {
		for j, alpha := range s.alpha {
			if s.at != nil || s.k == 1 {
				excitation[i] += alpha * types.weight(j)
			}
		}
	}
}

// sumBetweenEvents appends the sums of values, one for each gap, from each
// event of a type to its next. With one type it works in place.
func (ev *Events) sumBetweenEvents(sums, values []float64, typ int) []float64 {
	if ev.types == 1 {
		kept := 0
		for _, s := range ev.sessions {
			n := s.hi - s.lo - int(indicator(s.censored))
			if kept != s.lo {
				copy(values[kept:], values[s.lo:s.lo+n])
			}
			kept += n
		}
		return values[:kept]
	}
	for _, s := range ev.sessions {
		sum, counting := 0.0, s.counts(typ)
		for i := s.lo; i < s.hi; i++ {
			if sum += values[i]; ev.fired[i].weight(typ) == 1 {
				if counting {
					sums = append(sums, sum)
				}
				sum, counting = 0, true
			}
		}
	}
	return sums
}

// counts reports whether the wait for a type's first event in the session has a known start.
func (s *session) counts(typ int) bool { return s.opening == 0 || s.opening.weight(typ) == 1 }
