// One pass of a known process over the events: its log-likelihood, its fit and the excitation that is
// left.

package likelihood

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/ks"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
)

// An Evaluation is what one pass of a known process over the events finds.
type Evaluation struct {
	LogLik     float64   // NaN when the law has no density
	Excitation []float64 // just after the last event
	// Residuals are phi at each event of a process with one type, or else the
	// exponential residuals: with several types phi follows no known law.
	Residuals []float64
}

// Check returns an error unless the process can make a pass over the events.
func Check(p *process.Process, ev *events.Series) error {
	if ev.Types != p.Types() {
		return fmt.Errorf("the model has %d types of event and the events have %d", p.Types(), ev.Types)
	}
	return p.Kernel().NeedRecursion()
}

// A Watcher sees each batch of an evaluation, with the derivatives of its rows'
// terms in psi and in phi. Under a law with no density they are those of the
// exponential law. Types and parts are seen side by side, and each in order.
type Watcher func(part int, ws *column.Workspace, b *Batch, in *process.Intensity, rows Rows)

// Rows are the columns that a [Watcher] sees.
type Rows struct{ LogPsi, Phi, InPsi, InPhi []float64 }

// An evaluator says what a pass is to find.
type evaluator struct {
	room        []float64 // for a residual at each gap, if they are wanted
	exponential bool      // they are to be the exponential residuals
	watch       Watcher
}

// Evaluate makes the pass. It finds residuals when it is given room for one at each gap.
func Evaluate(j parallel.Job, p *process.Process, ev *events.Series, room []float64) Evaluation {
	return evaluator{room: room, exponential: ev.Types > 1}.run(j, p, ev)
}

// ExponentialResiduals returns the sums of -log(S(phi)) from each event to the
// next of its type, which are independent and unit exponential however short the
// sessions are. The law must have a density.
func ExponentialResiduals(j parallel.Job, p *process.Process, ev *events.Series) []float64 {
	return evaluator{room: make([]float64, len(ev.Gaps)), exponential: true}.run(j, p, ev).Residuals
}

func (v evaluator) run(j parallel.Job, p *process.Process, ev *events.Series) Evaluation {
	e := Evaluation{Excitation: make([]float64, p.Types()*p.Scales())}
	if ev.Types > 1 {
		e.LogLik, e.Residuals = v.runTypes(j, p, ev, e.Excitation)
	} else {
		e.LogLik = v.runType(j, p, ev, 0, e.Excitation)
		switch {
		case v.room == nil || j.Stopped():
		case v.exponential:
			e.Residuals = ev.SumBetweenEvents(v.room[:0], v.room, 0)
		default:
			e.Residuals = ev.Uncensored(v.room)
		}
	}
	return e
}

// runTypes makes the passes of several types side by side, each in a room of its own.
func (v evaluator) runTypes(j parallel.Job, p *process.Process, ev *events.Series, excitation []float64) (logLik float64, residuals []float64) {
	sums, waits := make([]float64, ev.Types), make([][]float64, ev.Types)
	spare := sync.Pool{New: func() any { return &evaluator{slices.Clone(v.room), v.exponential, v.watch} }}
	j.Share(ev.Types, func(j parallel.Job, typ int) {
		own := spare.Get().(*evaluator)
		defer spare.Put(own)
		if sums[typ] = own.runType(j, p, ev, typ, excitation[typ*p.Scales():]); own.room != nil && !j.Stopped() {
			waits[typ] = slices.Clone(ev.SumBetweenEvents(own.room[:0], own.room, typ))
		}
	})
	return floats.Sum(sums), slices.Concat(waits...)
}

// runType returns one type's log-likelihood, and adds the excitation that it is left with.
func (v evaluator) runType(j parallel.Job, p *process.Process, ev *events.Series, typ int, excitation []float64) float64 {
	in, scorer, sums := p.Merged(typ), p.Law.Scorer(), make([]float64, len(ev.Chunks))
	last, final := ev.LastEvent()
	AllEvents(ev).Each(j, in, func(part int, ws *column.Workspace, b *Batch) {
		residuals := v.score(&sums[part], part, ws, b, in, scorer)
		if v.room != nil {
			copy(v.room[b.Lo:b.Hi], residuals)
		}
		if b.Lo <= last && last < b.Hi {
			b.addExcitation(excitation, in, last-b.Lo)
		}
	})
	addJumps(excitation, &p.Intensities[typ], ev.Members(final))
	if scorer == nil {
		return math.NaN()
	}
	return floats.Sum(sums)
}

// score adds a batch's terms to the sum, shows it to the watcher, and returns its rows' residuals.
func (v evaluator) score(sum *float64, part int, ws *column.Workspace, b *Batch, in *process.Intensity, scorer law.Scorer) []float64 {
	phi := b.Phi(ws, in)
	if scorer == nil {
		if v.watch != nil {
			logPsi, overPsi, _ := ws.Log(b.Psi(ws, in))
			inPhi := ws.Affine(0, b.Fired, -1)
			clear(inPhi[b.Len():])
			v.watch(part, ws, b, in, Rows{logPsi, phi, ws.Mul(b.Fired, overPsi), inPhi})
		}
		return phi
	}
	parts := b.AddValue(sum, ws, scorer, b.Psi(ws, in), phi)
	if v.watch != nil {
		inPsi, inPhi := b.Slopes(ws, &parts)
		v.watch(part, ws, b, in, Rows{parts.LogPsi, phi, inPsi, inPhi})
	}
	if !v.exponential {
		return phi
	}
	if b.Censored == nil {
		parts.Tail = scorer.Tail(ws, phi, ws.Ones(), parts.Density)
	}
	return ws.Affine(-1, parts.Tail.Value, 0)
}

// addExcitation adds what is left of each scale's excitation at the end of a row.
func (b *Batch) addExcitation(excitation []float64, in *process.Intensity, row int) {
	for i, s := range in.Scales {
		for j, alpha := range s.Alpha {
			excitation[i] += alpha * max(b.Responses[i*len(s.Alpha)+j][kernel.Psi][jet.Value][row], 0)
		}
	}
}

// addJumps adds what events of the given types add at once.
func addJumps(excitation []float64, in *process.Intensity, types []uint8) {
	for i, s := range in.Scales {
		for _, typ := range types {
			excitation[i] += s.Alpha[typ] * s.Initial()
		}
	}
}

var rooms = sync.Pool{New: func() any { return new([]float64) }}

// EvaluateKS is [Evaluate] with the residuals' Kolmogorov-Smirnov distance from
// their law in place of the residuals. That is NaN when the law has no density.
func EvaluateKS(j parallel.Job, p *process.Process, ev *events.Series) (e Evaluation, distance float64) {
	return Watch(j, p, ev, nil)
}

// Watch is [EvaluateKS] with a watcher.
func Watch(j parallel.Job, p *process.Process, ev *events.Series, watch Watcher) (e Evaluation, distance float64) {
	room := rooms.Get().(*[]float64)
	if cap(*room) < len(ev.Gaps) {
		*room = make([]float64, len(ev.Gaps))
	}
	if cap(*room) <= events.ChunkLen {
		defer rooms.Put(room)
	}
	v := evaluator{(*room)[:len(ev.Gaps)], ev.Types > 1 || ev.Interrupted(), watch}
	e = v.run(j, p, ev)
	residuals, scorer := e.Residuals, p.Law.Scorer()
	if e.Residuals = nil; j.Stopped() || scorer == nil {
		return e, math.NaN()
	}
	if v.exponential || p.Law.Memoryless() {
		return e, ks.Distance(residuals, ks.Exponential, j.Workers)
	}
	return e, ks.Distance(residuals, func(x []float64) { law.CDF(scorer, x) }, j.Workers)
}
