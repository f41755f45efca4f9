// An excitation that decays at a constant rate, taken from each of a type's events to its next in one step.

package likelihood

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// The stretches of a block end at a type's events, and at the block's end.
type stretches struct {
	ends []uint16  // the last first
	ages []float64 // from the start of each gap to the end of its stretch
}

// cut returns a block's stretches, in the memory that it is given.
func cut(ev *events.Series, b *events.Block, typ int, ages []float64, ends []uint16) stretches {
	gaps, hi := ev.Gaps[b.Lo:b.Hi], b.Len()
	clear(ages[hi:])
	for _, gap := range slices.Backward(ev.Firings(b, typ)) {
		if lo := int(gap) + 1 - b.Lo; lo < hi {
			sumBackward(ages[lo:hi], gaps[lo:hi])
			ends, hi = append(ends, uint16(hi)), lo
		}
	}
	sumBackward(ages[:hi], gaps[:hi])
	return stretches{append(ends, uint16(hi)), ages}
}

// sumBackward sets each of the sums to that of the values from its place on.
func sumBackward(sums, values []float64) {
	sum, sums := 0.0, sums[:len(values)]
	for i := len(values) - 1; i >= 0; i-- {
		sum += values[i]
		sums[i] = sum
	}
}

// A follower holds the excitation that each type's events have left.
type follower struct {
	ev     *events.Series
	typ    int
	beta   float64
	shares []events.Share // nil when each source has its own column

	// By derivative in log(beta), and then by source:
	state [][]float64
	spent [][]float64 // beta times the integral of the state over all the time

	psi    table
	filled int
	flush  func(rows int)
}

// follow puts the excitation at each of a type's events in psi, and calls flush
// whenever that is full and at the end. It returns a row of the excitation's
// integral over all the time. The stretches of the blocks are optional.
func follow(j parallel.Job, ev *events.Series, in *process.Intensity, known []stretches, psi table, flush func(rows int)) (phi table) {
	ws, s := column.NewWorkspace(), &in.Scales[0]
	defer ws.Release()
	f := follower{
		ev: ev, typ: in.Type, beta: s.Beta, shares: s.Shares, psi: psi, flush: flush,
		state: column.Make(len(psi), vec.Pad(ev.Types)), spent: column.Make(len(psi), vec.Pad(ev.Types)),
	}
	ends := make([]uint16, 0, column.BlockLen)
	for i := 0; i < len(ev.Blocks) && !j.Stopped(); i++ {
		b := &ev.Blocks[i]
		if ws.Reset(b.Len()); known != nil {
			f.read(ws, b, known[i])
		} else {
			f.read(ws, b, cut(ev, b, f.typ, ws.Column(), ends))
		}
	}
	if f.filled > 0 {
		flush(f.filled)
	}
	return f.integral()
}

// read takes the state through a block.
func (f *follower) read(ws *column.Workspace, b *events.Block, s stretches) {
	left, endings := f.decays(ws, s.ages), f.ev.Endings(b)
	lo, last := 0, f.ev.Ending(b.Session, b.Lo-1)
	if b.Opens() {
		f.ev.Add(f.spent[0], last, 1)
	}
	for _, end := range slices.Backward(s.ends) {
		hi := int(end)
		f.age(left, lo)
		for part, state := range f.state {
			f.ev.Add(state, last, left[part][lo])
			f.ev.AddEach(state, endings[lo:hi-1], left[part][lo+1:hi])
		}
		if lo, last = hi, endings[hi-1]; f.ev.Has(last, f.typ) {
			f.record()
		}
	}
	if b.Hi == b.Session.Hi { // what is left is never spent
		f.ev.Add(f.state[0], last, 1)
		for part, state := range f.state {
			vec.Combine(f.spent[part], 1, f.spent[part], -1, state)
			clear(state)
		}
	}
}

// decays returns what is left of a jump at each age, with its derivatives in log(beta) if they are wanted.
func (f *follower) decays(ws *column.Workspace, ages []float64) [][]float64 {
	left := ws.Column()
	vec.Decay(left, ws.Column(), ages, f.beta)
	if len(f.state) == 1 {
		return ws.ListOf(left)
	}
	exponent := ws.Column() // unlike -beta*age, it stops where the decay does
	vec.Log(exponent, left)
	slope := ws.Mul(exponent, left)
	return ws.ListOf(left, slope, ws.Blend(exponent, slope, ws.Ones(), slope))
}

// age multiplies the state by row i of the decays.
func (f *follower) age(left [][]float64, i int) {
	s, e := f.state, left[0][i]
	if len(s) > 1 {
		vec.Combine(s[2], e, s[2], 2*left[1][i], s[1])
		vec.Combine(s[2], 1, s[2], left[2][i], s[0])
		vec.Combine(s[1], e, s[1], left[1][i], s[0])
	}
	vec.Combine(s[0], e, s[0], 0, s[0])
}

// record makes the state a row of psi.
func (f *follower) record() {
	for part, columns := range f.psi {
		f.put(columns, f.filled, f.state[part])
	}
	if f.filled++; f.filled == len(f.psi[0][0]) {
		f.flush(f.filled)
		f.filled = 0
	}
}

// put sets a row of the columns from a value for each source.
func (f *follower) put(columns [][]float64, row int, values []float64) {
	if f.shares == nil {
		for k, value := range values[:len(columns)] {
			columns[k][row] = value
		}
		return
	}
	for _, col := range columns {
		col[row] = 0
	}
	for source, share := range f.shares {
		columns[share.Column][row] += share.Weight * values[source]
	}
}

// integral returns the row of phi, once all blocks have been read.
func (f *follower) integral() table {
	s := f.spent
	for source := range f.ev.Types {
		s[0][source] = max(s[0][source]+float64(f.ev.Count(source)), 0)
	}
	if len(s) > 1 { // by the product rule, since 1/beta is exp(-log(beta))
		vec.Combine(s[2], 1, s[2], -1, s[1])
		vec.Combine(s[1], 1, s[1], -1, s[0])
		vec.Combine(s[2], 1, s[2], -1, s[1])
	}
	rows := make([]float64, 0, len(s)*len(f.psi[0])*vec.Width)
	phi := newTable(len(s), len(f.psi[0]), func() []float64 { return column.Carve(&rows, vec.Width) })
	for part, columns := range phi {
		vec.Combine(s[part], 1/f.beta, s[part], 0, s[part])
		f.put(columns, 0, s[part])
	}
	return phi
}
