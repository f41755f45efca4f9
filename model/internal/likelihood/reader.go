// All the events as a dataset: the kernel's recursions turn their blocks into batches.

package likelihood

import (
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
)

// AllEvents returns the dataset of every gap, whose parts are the chunks.
func AllEvents(ev *events.Series) Dataset { return allEvents{ev} }

type allEvents struct{ ev *events.Series }

func (a allEvents) Parts() int      { return len(a.ev.Chunks) }
func (a allEvents) Weight() float64 { return 1 }

func (a allEvents) Each(j parallel.Job, in *process.Intensity, visit Visitor) {
	ev, r := a.ev, newReader(a.ev, in)
	defer r.release()
	if len(ev.Chunks) == 1 || !r.splittable() {
		for part := range ev.Chunks {
			r.visit(j, part, visit)
		}
		return
	}
	carries := make([][][]float64, len(in.Scales))
	for i, s := range in.Scales {
		carries[i] = enteringStates(j, ev, s)
	}
	parallel.For(j.Workers, len(ev.Chunks), func(part int) {
		r := newReader(ev, in)
		defer r.release()
		for i, recursion := range r.recursions {
			copy(recursion.(kernel.Splittable).State(), carries[i][part])
		}
		r.visit(j, part, visit)
	})
}

// enteringStates returns the state of a scale's splittable recursion on entering each chunk.
func enteringStates(j parallel.Job, ev *events.Series, s kernel.Scale) [][]float64 {
	own := func(c *events.Chunk) []float64 {
		ws, r := column.NewWorkspace(), newReader(ev, &process.Intensity{Scales: []kernel.Scale{s}})
		defer ws.Release()
		recursion := r.recursions[0].(kernel.Splittable)
		first := len(c.Blocks) - 1 // what lies before it is forgotten by the chunk's end
		for elapsed := c.Blocks[first].Duration; first > 0 && elapsed < recursion.Memory(); elapsed += c.Blocks[first].Duration {
			first--
		}
		for i := first; i < len(c.Blocks); i++ {
			r.read(ws, &c.Blocks[i])
		}
		return recursion.State()
	}
	return ev.Carries(j, own, s.Recursion(s, ev).(kernel.Splittable).Age)
}

// A reader turns consecutive blocks into batches.
type reader struct {
	ev         *events.Series
	typ, types int
	family     *kernel.Family
	scales     []kernel.Scale
	recursions []kernel.Recursion // by scale
	batch      Batch
}

// readers holds those that are done with, since making one costs more than a pass over a small group.
var readers sync.Pool

// newReader returns one that has seen no events.
func newReader(ev *events.Series, in *process.Intensity) *reader {
	_, columns := in.Scales[0].Sources(ev)
	r, _ := readers.Get().(*reader)
	if r != nil && r.family == in.Scales[0].Family && r.types == ev.Types && len(r.recursions) == len(in.Scales) {
		for i, s := range in.Scales {
			r.recursions[i].(kernel.Splittable).Retune(s)
			r.recursions[i].Forget()
		}
	} else {
		r = &reader{types: ev.Types, family: in.Scales[0].Family}
		for _, s := range in.Scales {
			r.recursions = append(r.recursions, s.Recursion(s, ev))
		}
	}
	r.ev, r.typ, r.scales = ev, in.Type, in.Scales
	r.batch.Responses = slices.Grow(r.batch.Responses[:0], len(in.Scales)*columns)[:len(in.Scales)*columns]
	return r
}

func (r *reader) release() {
	if r.splittable() {
		readers.Put(r)
	}
}

func (r *reader) splittable() bool {
	_, ok := r.recursions[0].(kernel.Splittable)
	return ok
}

func (r *reader) visit(j parallel.Job, part int, visit Visitor) {
	ws := column.NewWorkspace()
	defer ws.Release()
	blocks := r.ev.Chunks[part].Blocks
	for i := 0; i < len(blocks) && !j.Stopped(); i++ {
		visit(part, ws, r.read(ws, &blocks[i]))
	}
}

// read resets the workspace, and makes a block's batch in it.
func (r *reader) read(ws *column.Workspace, block *events.Block) *Batch {
	ws.Reset(block.Len())
	ev, b := r.ev, &r.batch
	b.Block, b.Tau, b.Exact = *block, ev.Tau(ws, block), law.Exact{Fired: ev.Fired(ws, block, r.typ)}
	if ev.Types > 1 || ev.Ending(block.Session, block.Hi-1) == 0 {
		b.Censored = ws.Affine(-1, b.Fired, 1)
		clear(b.Censored[block.Len():])
	}
	for i, recursion := range r.recursions {
		if block.Opens() {
			recursion.Forget()
		}
		shares, columns := r.scales[i].Sources(ev)
		recursion.Respond(ws, b.Tau, ev.Jumps(ws, block, shares, columns), b.Responses[i*columns:])
	}
	return b
}
