package model

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A track is one type's psi.
type track struct {
	typ    int
	mu     float64
	scales []scale
	reader *reader // the last one that read it, for the next pass to use again
}

// A page is a block of gaps, made ready for one track's likelihood.
type page struct {
	events.Block
	tau []float64
	law.Exact
	responses []response // by scale, then by the type that causes them
}

// level returns psi or phi at the end of each gap.
func (p *page) level(ws *column.Workspace, t *track, side int) []float64 {
	sum, factor := ws.Ones(), t.mu
	if side == phiSide {
		sum = p.tau
	}
	next, out := 0, ws.Column()
	for _, s := range t.scales {
		for _, alpha := range s.alpha {
			vec.Combine(out, factor, sum, alpha, p.responses[next][side][0])
			sum, factor, next = out, 1, next+1
		}
	}
	return out
}

// A dataset is the events, or a sample that stands for them.
type dataset interface {
	// parts is the number of parts that may be visited at once.
	parts() int
	// each visits the pages of a track, in order within each part. It stops
	// early when the job is cancelled.
	each(j parallel.Job, t *track, visit func(part int, ws *column.Workspace, p *page))
}

type allEvents struct{ ev *events.Series }

func (a allEvents) parts() int { return len(a.ev.Chunks) }

func (a allEvents) each(j parallel.Job, t *track, visit func(part int, ws *column.Workspace, p *page)) {
	ev := a.ev
	if len(ev.Chunks) == 1 || t.scales[0].form != &exponentialForm {
		if !t.reader.retune(ev, t) {
			t.reader = newReader(ev, t)
		}
		for part := range ev.Chunks {
			t.reader.visit(j, part, visit)
		}
		return
	}
	carries := make([][][]float64, len(t.scales))
	for i, s := range t.scales {
		carries[i] = expCarries(j, ev, s)
	}
	parallel.For(j.Workers, len(ev.Chunks), func(part int) {
		r := newReader(ev, t)
		for i, f := range r.filters {
			copy(f.(*expFilter).state, carries[i][part])
		}
		r.visit(j, part, visit)
	})
}

// A reader turns consecutive blocks into pages.
type reader struct {
	ev      *events.Series
	typ     int
	filters []filter
	page    page
}

func newReader(ev *events.Series, t *track) *reader {
	r := &reader{ev: ev, typ: t.typ, filters: make([]filter, len(t.scales))}
	r.page.responses = make([]response, len(t.scales)*ev.Types)
	for i, s := range t.scales {
		r.filters[i] = s.filter(s, ev)
	}
	return r
}

// retune moves a reader to a track's present betas, and reports whether it could.
func (r *reader) retune(ev *events.Series, t *track) bool {
	if r == nil || r.ev != ev || t.scales[0].form != &exponentialForm {
		return false
	}
	for i, s := range t.scales {
		r.filters[i].(*expFilter).beta = s.beta
	}
	return true
}

func (r *reader) visit(j parallel.Job, part int, visit func(part int, ws *column.Workspace, p *page)) {
	ws := column.NewWorkspace()
	defer ws.Release()
	blocks := r.ev.Chunks[part].Blocks
	for i := 0; i < len(blocks) && !j.Stopped(); i++ {
		ws.Reset(blocks[i].Len())
		visit(part, ws, r.read(ws, &blocks[i]))
	}
}

func (r *reader) read(ws *column.Workspace, b *events.Block) *page {
	ev, p := r.ev, &r.page
	p.Block, p.tau, p.Exact = *b, ev.Tau(ws, b), law.Exact{Fired: ev.Fired(ws, b, r.typ)}
	if ev.Types > 1 || ev.Ending(b.Session, b.Hi-1) == 0 {
		p.Censored = ws.Affine(-1, p.Fired, 1)
		clear(p.Censored[b.Len():])
	}
	jumps := ev.Jumps(ws, b)
	for i, f := range r.filters {
		if b.Opens() {
			f.forget()
		}
		f.respond(ws, p.tau, jumps, p.responses[i*ev.Types:])
	}
	return p
}
