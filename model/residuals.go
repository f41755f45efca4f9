package model

import (
	"context"
	"math"
	"math/bits"
)

// A Residual describes an event, and the wait for it since the last of its type.
// Intensity and ExpResidual are NaN under the [Empirical] law.
type Residual struct {
	Row       int // the event's place in [Rows]; of rows that were merged, one
	Type      int
	Tau       float64 // the wait, in seconds
	Psi       float64 // psi at the event
	Intensity float64 // the conditional intensity at the event
	// Residual is the sum of phi over the wait. With one type it follows the
	// model's law; with several, only when that is exponential.
	Residual float64
	// ExpResidual is the sum of -log(S(phi)), which is unit exponential under any law.
	ExpResidual float64
}

func residuals(ctx context.Context, p Process, ev *Events) ([]Residual, error) {
	s, err := bind(p, ev)
	if err != nil {
		return nil, err
	}
	all := make([]Residual, ev.Len()) // a place for every event; those with no wait keep a Tau of 0
	for typ := range s.tracks {
		w := waits{ev: ev, track: &s.tracks[typ], law: s.law, out: all}
		ev.each(job{ctx, 1}, w.track, w.visit)
	}
	kept := all[:0]
	for _, r := range all {
		if r.Tau > 0 {
			kept = append(kept, r)
		}
	}
	return kept, ctx.Err()
}

// waits follows one type through the pages, in order.
type waits struct {
	ev    *Events
	track *track
	law   Law
	out   []Residual

	sum      Residual
	counting bool
	session  int // the next to open
	events   int // of all types, so far
}

func (w *waits) visit(_ int, sh *sheet, p *page) {
	typ := w.track.typ
	if p.opens() {
		for opened := false; !opened; w.session++ { // sessions of one instant have no page
			s := &w.ev.sessions[w.session]
			w.events += bits.OnesCount32(uint32(s.opening))
			opened = s == p.session
		}
		w.sum, w.counting = Residual{}, p.session.counts(typ)
	}
	psi, phi := p.level(sh, w.track, psiSide), p.level(sh, w.track, phiSide)
	for i := range p.len() {
		logS := math.NaN()
		if _, empirical := w.law.(Empirical); !empirical {
			logS = w.law.LogSurvival(phi[i])
		}
		w.sum.Tau += p.tau[i]
		w.sum.Residual += phi[i]
		w.sum.ExpResidual -= logS
		types := w.ev.ending(p.session, p.lo+i)
		if types.weight(typ) == 1 {
			if event := w.events + bits.OnesCount32(uint32(types&(1<<typ-1))); w.counting {
				w.sum.Row, w.sum.Type = int(w.ev.rows[event]), typ
				w.sum.Psi, w.sum.Intensity = psi[i], psi[i]*math.Exp(w.law.LogPDF(phi[i])-logS)
				w.out[event] = w.sum
			}
			w.sum, w.counting = Residual{}, true
		}
		w.events += bits.OnesCount32(uint32(types))
	}
}
