package model

import (
	"context"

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
	block
	tau []float64
	// fired and censored weigh each row's density and survival terms. Padding
	// has neither, and censored is nil when no row has it.
	fired, censored []float64
	responses       []response // by scale, then by the type that causes them
}

// plain reports whether every row is a density term of weight 1.
func (p *page) plain() bool { return &p.fired[0] == &ones[0] }

// level returns psi or phi at the end of each gap.
func (p *page) level(sh *sheet, t *track, side int) []float64 {
	sum, factor := sh.ones(), t.mu
	if side == phiSide {
		sum = p.tau
	}
	next, out := 0, sh.column()
	for _, s := range t.scales {
		for _, alpha := range s.alpha {
			vec.Combine(out, factor, sum, alpha, p.responses[next][side][0])
			sum, factor, next = out, 1, next+1
		}
	}
	return out
}

// A job is a computation's means of being stopped, and its share of the cores.
type job struct {
	ctx     context.Context
	workers int
}

// A dataset is the events, or a sample that stands for them.
type dataset interface {
	// parts is the number of parts that may be visited at once.
	parts() int
	// each visits the pages of a track, in order within each part. It stops
	// early when the job is cancelled.
	each(j job, t *track, visit func(part int, sh *sheet, p *page))
}

func (ev *Events) parts() int { return len(ev.chunks) }

func (ev *Events) each(j job, t *track, visit func(part int, sh *sheet, p *page)) {
	if len(ev.chunks) == 1 || t.scales[0].form != &exponentialForm {
		if !t.reader.retune(ev, t) {
			t.reader = ev.reader(t)
		}
		for part := range ev.chunks {
			t.reader.visit(j, part, visit)
		}
		return
	}
	carries := make([][][]float64, len(t.scales))
	for i, s := range t.scales {
		carries[i] = ev.expCarries(j, s)
	}
	parallel.For(j.workers, len(ev.chunks), func(part int) {
		r := ev.reader(t)
		for i, f := range r.filters {
			copy(f.(*expFilter).state, carries[i][part])
		}
		r.visit(j, part, visit)
	})
}

// A reader turns consecutive blocks into pages.
type reader struct {
	ev      *Events
	typ     int
	filters []filter
	page    page
}

func (ev *Events) reader(t *track) *reader {
	r := &reader{ev: ev, typ: t.typ, filters: make([]filter, len(t.scales))}
	for i, s := range t.scales {
		r.filters[i] = s.filter(s, ev)
	}
	return r
}

// retune moves a reader to a track's present betas, and reports whether it could.
func (r *reader) retune(ev *Events, t *track) bool {
	if r == nil || r.ev != ev || t.scales[0].form != &exponentialForm {
		return false
	}
	for i, s := range t.scales {
		r.filters[i].(*expFilter).beta = s.beta
	}
	return true
}

func (r *reader) visit(j job, part int, visit func(part int, sh *sheet, p *page)) {
	sh := newSheet()
	defer sh.release()
	blocks := r.ev.chunks[part].blocks
	for i := 0; i < len(blocks) && j.ctx.Err() == nil; i++ {
		sh.turn(blocks[i].len())
		visit(part, sh, r.read(sh, &blocks[i]))
	}
}

func (r *reader) read(sh *sheet, b *block) *page {
	ev, p := r.ev, &r.page
	*p = page{block: *b, tau: ev.tau(sh, b), fired: ev.marks(sh, b, r.typ)}
	if ev.types > 1 || ev.ending(b.session, b.hi-1) == 0 {
		p.censored = sh.affine(-1, p.fired, 1)
		clear(p.censored[b.len():])
	}
	jumps := ev.jumps(sh, b)
	p.responses = carve(&sh.parts, len(r.filters)*ev.types)
	for i, f := range r.filters {
		if b.opens() {
			f.forget()
		}
		f.respond(sh, p.tau, jumps, p.responses[i*ev.types:])
	}
	return p
}
