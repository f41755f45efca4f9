// The sums that the pass leaves for the tests.
//
// s and u are the derivatives of a gap's log-likelihood in the base rate, and in a
// factor on the slowest excitation. t is the number of the gap's cell.
//
// Their products estimate the information, but s is very skewed, and a cell that
// lacks its rare large values would seem to have none. So the products are averaged
// with those of v and w, the parts of s and u that come from log(psi).

package drift

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A stretch holds sums over one cell, or over several in a row.
type stretch struct {
	events, seconds    float64
	s, ss, su          float64
	vv, vw             float64
	st, sst, sstt, sut float64
}

func (a *stretch) add(b *stretch) {
	a.events, a.seconds = a.events+b.events, a.seconds+b.seconds
	a.s, a.ss, a.su = a.s+b.s, a.ss+b.ss, a.su+b.su
	a.st, a.sst, a.sstt, a.sut = a.st+b.st, a.sst+b.sst, a.sstt+b.sstt, a.sut+b.sut
}

// sums are those of one type, over one part of the events or over all.
type sums struct {
	cells     []stretch
	whole     stretch // all cells, once the parts are merged
	u, uu, ww float64
	// These are kept for a slow excitation alone. The first two are over the type's events.
	logPsi, firedPhi float64
	phi, phiSquares  float64
}

// emptySums returns those of each part, with room for cells of so many rows.
func emptySums(ev *events.Series, rows int) []sums {
	parts := make([]sums, len(ev.Chunks))
	for i, chunk := range ev.Chunks {
		gaps := chunk.Blocks[len(chunk.Blocks)-1].Hi - chunk.Blocks[0].Lo
		parts[i].cells = make([]stretch, 0, gaps/rows+min(len(chunk.Blocks), len(ev.Sessions)))
	}
	return parts
}

func (a *sums) add(t *test, ws *column.Workspace, b *likelihood.Batch, in *process.Intensity, rows likelihood.Rows) {
	ones, observed := ws.Ones(), b.Fired
	if b.Censored != nil {
		observed = ws.Combine(1, b.Fired, 1, b.Censored)
	}
	psi, weight := excitation(ws, b, in, t.scale, kernel.Psi)
	phi, _ := excitation(ws, b, in, t.scale, kernel.Phi)
	v, w := rows.InPsi, ws.Mul(rows.InPsi, psi)
	s, u := ws.Blend(v, ones, rows.InPhi, b.Tau), ws.Blend(w, ones, rows.InPhi, phi)

	ofU := dots(u, ones, u, u)
	a.u, a.uu, a.ww = a.u+weight*ofU[0], a.uu+weight*weight*ofU[1], a.ww+weight*weight*vec.Dot(w, w)
	if t.slow() {
		ofPhi := dots(ws.Mul(observed, rows.Phi), b.Fired, ones, rows.Phi)
		a.logPsi += vec.Dot(b.Fired, rows.LogPsi)
		a.firedPhi, a.phi, a.phiSquares = a.firedPhi+ofPhi[0], a.phi+ofPhi[1], a.phiSquares+ofPhi[2]
	}
	for lo := 0; lo < ws.Width; lo += t.rows {
		hi := min(lo+t.rows, ws.Width)
		ofS, ofV := dots(s[lo:hi], ones[lo:hi], s[lo:hi], u[lo:hi]), dots(v[lo:hi], v[lo:hi], w[lo:hi], w[lo:hi])
		cell := stretch{events: float64(hi - lo), s: ofS[0], ss: ofS[1], su: weight * ofS[2], vv: ofV[0], vw: weight * ofV[1]}
		if t.slow() || !column.IsOnes(b.Fired) {
			counts := dots(observed[lo:hi], b.Fired[lo:hi], b.Tau[lo:hi], b.Tau[lo:hi])
			cell.events, cell.seconds = counts[0], counts[1]
		}
		a.cells = append(a.cells, cell)
	}
}

// dots returns the products of w with three columns.
func dots(w, x, y, z []float64) (products [3]float64) {
	vec.AddDots(products[:], w, [][]float64{x, y, z})
	return products
}

// excitation returns a scale's part of psi or of phi, as a column and its weight.
func excitation(ws *column.Workspace, b *likelihood.Batch, in *process.Intensity, scale, side int) (sum []float64, weight float64) {
	alphas := in.Scales[scale].Alpha
	responses := b.Responses[scale*len(alphas):]
	sum, weight = responses[0][side][jet.Value], alphas[0]
	for j := 1; j < len(alphas); j++ {
		sum, weight = ws.Combine(weight, sum, alphas[j], responses[j][side][jet.Value]), 1
	}
	return sum, weight
}

// merge returns the sums over all parts, with the products averaged and the cells numbered.
func merge(parts []sums, rejected bool) *sums {
	all := &parts[0]
	for _, p := range parts[1:] {
		all.cells = append(all.cells, p.cells...)
		all.u, all.uu, all.ww, all.logPsi = all.u+p.u, all.uu+p.uu, all.ww+p.ww, all.logPsi+p.logPsi
		all.firedPhi, all.phi, all.phiSquares = all.firedPhi+p.firedPhi, all.phi+p.phi, all.phiSquares+p.phiSquares
	}
	dispersion := dispersionOf(all.cells, rejected)
	all.uu = (all.uu + dispersion*all.ww) / 2
	for i := range all.cells {
		c, t := &all.cells[i], float64(i)
		c.ss, c.su = (c.ss+dispersion*c.vv)/2, (c.su+dispersion*c.vw)/2
		c.st, c.sst, c.sstt, c.sut = c.s*t, c.ss*t, c.ss*t*t, c.su*t
		all.whole.add(c)
	}
	return all
}

// dispersionOf returns the ratio of ss to vv, which is 1 under the exponential law.
// Thin hours can have nearly all of ss, and would hide themselves and all else. So in a
// rejected model a ratio that is far over the median cell's gives way to that. In a
// true one, a bursty law's skew could do the same.
func dispersionOf(cells []stretch, rejected bool) float64 {
	const sample, farOver, skew = 15, 8, 1.5
	var ss, vv float64
	for i := range cells {
		ss, vv = ss+cells[i].ss, vv+cells[i].vv
	}
	if len(cells) < sample || !rejected {
		return ss / vv
	}
	var ratios [sample]float64
	for k := range ratios {
		c := &cells[(2*k+1)*len(cells)/(2*sample)]
		ratios[k] = c.ss / c.vv
	}
	slices.Sort(ratios[:])
	if typical := ratios[sample/2]; ss/vv > farOver*typical {
		return skew * typical
	}
	return ss / vv
}

// pool returns what the steps need of several types as one, when each keeps its share of the events.
func pool(types []*sums) *sums {
	all := &sums{cells: make([]stretch, len(types[0].cells)), whole: stretch{seconds: types[0].whole.seconds}}
	for _, t := range types {
		all.whole.events += t.whole.events
	}
	for _, t := range types {
		for i := range t.cells {
			all.cells[i].events += t.cells[i].events
			all.cells[i].seconds = t.cells[i].seconds
		}
		all.logPsi += t.logPsi - t.whole.events*math.Log(max(t.whole.events, 1)/all.whole.events)
		all.firedPhi, all.phi, all.phiSquares = all.firedPhi+t.firedPhi, all.phi+t.phi, all.phiSquares+t.phiSquares
	}
	return all
}
