package model

import (
	"context"
	"math"
	"math/bits"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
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

func residuals(ctx context.Context, p Process, ev *events.Series) ([]Residual, error) {
	s, err := bind(p, ev)
	if err != nil {
		return nil, err
	}
	all := make([]Residual, ev.Len()) // a place for every event; those with no wait keep a Tau of 0
	for typ := range s.tracks {
		w := waits{ev: ev, track: &s.tracks[typ], law: s.law, smooth: s.law.Scorer() != nil, out: all}
		allEvents{ev}.each(parallel.Job{Ctx: ctx, Workers: 1}, w.track, w.visit)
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
	ev     *events.Series
	track  *track
	law    law.Law
	smooth bool
	out    []Residual

	sum      Residual
	counting bool
	session  int // the next to open
	events   int // of all types, so far
}

func (w *waits) visit(_ int, ws *column.Workspace, p *page) {
	typ := w.track.typ
	if p.Opens() {
		for opened := false; !opened; w.session++ { // sessions of one instant have no page
			s := &w.ev.Sessions[w.session]
			w.events += bits.OnesCount32(uint32(s.Opening))
			opened = s == p.Session
		}
		w.sum, w.counting = Residual{}, p.Session.KnowsWait(typ)
	}
	psi, phi := p.level(ws, w.track, psiSide), p.level(ws, w.track, phiSide)
	for i := range p.Len() {
		logS := math.NaN()
		if w.smooth {
			logS = w.law.LogSurvival(phi[i])
		}
		w.sum.Tau += p.tau[i]
		w.sum.Residual += phi[i]
		w.sum.ExpResidual -= logS
		types := w.ev.Ending(p.Session, p.Lo+i)
		if types.Indicator(typ) == 1 {
			if event := w.events + bits.OnesCount32(uint32(types&(1<<typ-1))); w.counting {
				w.sum.Row, w.sum.Type = int(w.ev.Rows[event]), typ
				w.sum.Psi, w.sum.Intensity = psi[i], psi[i]*math.Exp(w.law.LogPDF(phi[i])-logS)
				w.out[event] = w.sum
			}
			w.sum, w.counting = Residual{}, true
		}
		w.events += bits.OnesCount32(uint32(types))
	}
}
