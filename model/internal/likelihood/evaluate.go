// One pass of a known process over the events: its log-likelihood, its fit and the excitation that is
// left.

package likelihood

import (
	"fmt"
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/ks"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
)

// An Evaluation is what one pass of a known process over the events finds.
type Evaluation struct {
	LogLik     float64   // NaN when the law has no density
	Excitation []float64 // just after the last event
	// Residuals are phi at each event of a process with one type. With several
	// types they are the exponential residuals, since phi follows no known law.
	Residuals []float64
}

// Check returns an error unless the process can make a pass over the events.
func Check(p *process.Process, ev *events.Series) error {
	if ev.Types != p.Types() {
		return fmt.Errorf("the model has %d types of event and the events have %d", p.Types(), ev.Types)
	}
	return p.Kernel().NeedRecursion()
}

// Evaluate makes the pass. It finds residuals when it is given room for one at each gap.
func Evaluate(j parallel.Job, p *process.Process, ev *events.Series, room []float64) Evaluation {
	scorer, data, sums := p.Law.Scorer(), AllEvents(ev), make([]float64, len(ev.Chunks))
	e := Evaluation{Excitation: make([]float64, p.Types()*p.Scales())}
	last, final := ev.LastEvent()
	for typ := range p.Intensities {
		in, excitation := &p.Intensities[typ], e.Excitation[typ*p.Scales():]
		data.Each(j, in, func(part int, ws *column.Workspace, b *Batch) {
			phi := b.Phi(ws, in)
			if scorer != nil {
				if logS := b.AddValue(&sums[part], ws, scorer, b.Psi(ws, in), phi); ev.Types > 1 {
					phi = ws.Affine(-1, logS, 0)
				}
			}
			if room != nil {
				copy(room[b.Lo:b.Hi], phi)
			}
			if b.Lo <= last && last < b.Hi {
				b.addExcitation(excitation, in, last-b.Lo)
			}
		})
		addJumps(excitation, in, final)
		if room != nil && !j.Stopped() {
			e.Residuals = ev.SumBetweenEvents(e.Residuals, room, typ)
		}
	}
	if e.LogLik = floats.Sum(sums); scorer == nil {
		e.LogLik = math.NaN()
	}
	return e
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
func addJumps(excitation []float64, in *process.Intensity, types events.TypeSet) {
	for i, s := range in.Scales {
		for j, alpha := range s.Alpha {
			excitation[i] += alpha * s.Initial() * types.Indicator(j)
		}
	}
}

var rooms = sync.Pool{New: func() any { return new([]float64) }}

// EvaluateKS is [Evaluate] with the residuals' Kolmogorov-Smirnov distance from
// their law in place of the residuals. That is NaN when the law has no density.
func EvaluateKS(j parallel.Job, p *process.Process, ev *events.Series) (e Evaluation, distance float64) {
	room := rooms.Get().(*[]float64)
	if cap(*room) < len(ev.Gaps) {
		*room = make([]float64, len(ev.Gaps))
	}
	if cap(*room) <= events.ChunkLen {
		defer rooms.Put(room)
	}
	e = Evaluate(j, p, ev, (*room)[:len(ev.Gaps)])
	residuals, cdf := e.Residuals, p.Law.CDF
	if e.Residuals = nil; j.Stopped() || p.Law.Scorer() == nil {
		return e, math.NaN()
	}
	if ev.Types > 1 {
		cdf = func(x float64) float64 { return -math.Expm1(-max(x, 0)) }
	}
	return e, ks.Distance(residuals, cdf, j.Workers)
}
