// The residual of each event, summed over its wait since the last of its type.

package likelihood

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
)

// A Residual describes an event. The fields are those of model.Residual, which describes them.
type Residual struct {
	Row, Type                                  int
	Tau, Psi, Intensity, Residual, ExpResidual float64
}

// Residuals calls found for each event whose wait has a known start, type by
// type. event is its place among all events.
func Residuals(j parallel.Job, p *process.Process, ev *events.Series, found func(event int, r Residual)) {
	for typ := range p.Intensities {
		w := waits{ev: ev, intensity: p.Merged(typ), law: p.Law, hasDensity: p.Law.Scorer() != nil, found: found}
		AllEvents(ev).Each(j.Serial(), w.intensity, w.visit)
	}
}

// waits follows one type through the batches, in order.
type waits struct {
	ev         *events.Series
	intensity  *process.Intensity
	law        law.Law
	hasDensity bool
	found      func(event int, r Residual)

	sum      Residual
	counting bool
	session  int // the next to open
	events   int // of all types, so far
}

func (w *waits) visit(_ int, ws *column.Workspace, b *Batch) {
	typ := w.intensity.Type
	if b.Opens() {
		for opened := false; !opened; w.session++ { // sessions of one instant have no batch
			s := &w.ev.Sessions[w.session]
			w.events += len(w.ev.Members(s.Opening))
			opened = s == b.Session
		}
		w.sum, w.counting = Residual{}, w.ev.KnowsWait(b.Session, typ)
	}
	psi, phi := b.Psi(ws, w.intensity), b.Phi(ws, w.intensity)
	for i := range b.Len() {
		logS := math.NaN()
		if w.hasDensity {
			logS = w.law.LogSurvival(phi[i])
		}
		w.sum.Tau += b.Tau[i]
		w.sum.Residual += phi[i]
		w.sum.ExpResidual -= logS
		types := w.ev.Members(w.ev.Ending(b.Session, b.Lo+i))
		if place := slices.Index(types, uint8(typ)); place >= 0 {
			if event := w.events + place; w.counting {
				w.sum.Row, w.sum.Type = int(w.ev.Rows[event]), typ
				w.sum.Psi, w.sum.Intensity = psi[i], psi[i]*math.Exp(w.law.LogPDF(phi[i])-logS)
				w.found(event, w.sum)
			}
			w.sum, w.counting = Residual{}, true
		}
		w.events += len(types)
	}
}
