// The events as a dataset for a memoryless law and a decay at a constant rate.
//
// The likelihood is then linear in phi, so only its sum over all gaps counts, and
// psi counts only where the type fires. A type's rows are its own events, with no
// phi, and one censored row with all of it. So the rows of all types together are
// as many as the events, however many types there are.

package likelihood

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// mostKept is the most numbers of a type's rows that are kept for later passes: 128 MB.
const mostKept = 1 << 24

// Firings returns that dataset, for several types with one scale each. Given an
// arena, it keeps there what a type's later passes can use again.
func Firings(ev *events.Series, arena *column.Arena) Dataset {
	return &firings{ev, arena, make([]*kept, ev.Types)}
}

type firings struct {
	ev    *events.Series
	arena *column.Arena
	kept  []*kept // by type
}

// kept holds a type's stretches, and if there is room its rows at the last beta, without derivatives.
type kept struct {
	stretches  []stretches // by block
	beta       float64
	psi, total table
}

// A table is rows of the responses, by derivative in log(beta) and then by column.
type table [][][]float64

func newTable(parts, columns int, newColumn func() []float64) table {
	t := make(table, parts)
	for part := range t {
		for range columns {
			t[part] = append(t[part], newColumn())
		}
	}
	return t
}

func (f *firings) Parts() int      { return 1 }
func (f *firings) Weight() float64 { return 1 }

func (f *firings) Each(j parallel.Job, in *process.Intensity, visit Visitor) {
	ws, page, s := column.NewWorkspace(), column.NewWorkspace(), &in.Scales[0]
	defer ws.Release()
	defer page.Release()
	_, columns := s.Sources(f.ev)
	out, k := presenter{ws, visit, Batch{Responses: make([]kernel.Response, columns)}}, f.keep(in.Type, columns)
	if k.psi == nil || s.Moving {
		page.Reset(column.BlockLen)
		psi := newTable(s.JetParts(), columns, page.Column)
		total := follow(j, f.ev, in, k.stretches, psi, func(rows int) { out.events(psi, 0, rows) })
		out.total(total, f.ev.Span)
		return
	}
	if k.beta != s.Beta {
		k.beta, k.total = s.Beta, follow(j, f.ev, in, k.stretches, k.psi, func(int) {})
	}
	for lo, count := 0, f.ev.Count(in.Type); lo < count && !j.Stopped(); lo += column.BlockLen {
		out.events(k.psi, lo, min(lo+column.BlockLen, count))
	}
	out.total(k.total, f.ev.Span)
}

// keep returns what is kept of a type, which without an arena is nothing.
func (f *firings) keep(typ, columns int) *kept {
	if f.kept[typ] != nil {
		return f.kept[typ]
	}
	k := new(kept)
	if f.kept[typ] = k; f.arena == nil {
		return k
	}
	ages, ends := f.arena.Zeros(len(f.ev.Gaps)+vec.Width), make([]uint16, 0, f.ev.Count(typ)+len(f.ev.Blocks))
	k.stretches = make([]stretches, len(f.ev.Blocks))
	for i := range f.ev.Blocks {
		b := &f.ev.Blocks[i]
		k.stretches[i] = cut(f.ev, b, typ, ages[b.Lo:][:vec.Pad(b.Len())], ends)
		ends = k.stretches[i].ends[len(k.stretches[i].ends):]
	}
	if rows := vec.Pad(f.ev.Count(typ) + 1); rows*columns <= mostKept {
		k.psi = newTable(1, columns, func() []float64 { return f.arena.Zeros(rows) })
	}
	return k
}

// A presenter shows rows of a table to a visitor, as batches.
type presenter struct {
	ws    *column.Workspace
	visit Visitor
	batch Batch
}

// events shows rows as psi at the type's events.
func (p *presenter) events(psi table, lo, hi int) {
	p.ws.Reset(hi - lo)
	p.batch.Tau, p.batch.Exact = zeros[:p.ws.Width], law.Exact{Fired: p.leading(1, hi-lo)}
	p.show(psi, kernel.Psi, lo, hi)
}

// total shows the one row of phi over all the time.
func (p *presenter) total(phi table, seconds float64) {
	p.ws.Reset(1)
	p.batch.Tau, p.batch.Exact = p.leading(seconds, 1), law.Exact{Fired: zeros[:p.ws.Width], Censored: p.leading(1, 1)}
	p.show(phi, kernel.Phi, 0, 1)
}

// show makes the rows one side of the responses, with zeros on the other.
func (p *presenter) show(t table, side, lo, hi int) {
	b, width := &p.batch, p.ws.Width
	for part, columns := range t {
		for k, col := range columns {
			clear(col[hi : lo+width])
			b.Responses[k][side][part], b.Responses[k][1-side][part] = col[lo:lo+width], zeros[:width]
		}
	}
	b.Lo, b.Hi = lo, hi
	p.visit(0, p.ws, b)
}

// leading returns a column with a value in its first n rows, and then zeros.
func (p *presenter) leading(value float64, n int) []float64 {
	if value == 1 && n == p.ws.Width {
		return p.ws.Ones()
	}
	col := p.ws.Affine(value, p.ws.Ones(), 0)
	clear(col[n:])
	return col
}
