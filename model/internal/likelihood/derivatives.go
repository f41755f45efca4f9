// The gradient and the Hessian of one type's log-likelihood. They are taken in
// these parameters, in this order:
//
//	mu
//	the alphas of every scale
//	the variables of every scale whose decay is free to move
//	the law's parameters
//
// psi and phi are linear in the first two groups.

package likelihood

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// derivatives are the sums of a log-likelihood, its gradient and its Hessian.
type derivatives struct {
	value    float64
	gradient []float64
	hessian  []float64 // of which the lower triangle counts
}

func newDerivatives(n int) derivatives {
	sums := make([]float64, n+n*n)
	return derivatives{gradient: sums[:n], hessian: sums[n:]}
}

func (d *derivatives) reset() {
	d.value = 0
	clear(d.gradient)
	clear(d.hessian)
}

func (d *derivatives) merge(other *derivatives) {
	d.value += other.value
	vec.Combine(d.gradient, 1, d.gradient, 1, other.gradient)
	vec.Combine(d.hessian, 1, d.hessian, 1, other.hessian)
}

// A pass is one type's intensity under a law.
type pass struct {
	*process.Intensity
	scorer law.Scorer
}

// terms returns the terms of the likelihood in psi and in phi, already weighted.
func (ps *pass) terms(ws *column.Workspace, b *Batch) (sides [2]law.Terms) {
	sides[kernel.Psi], sides[kernel.Phi] = b.Terms(ws, ps.scorer, b.Psi(ws, ps.Intensity), b.Phi(ws, ps.Intensity))
	return sides
}

// slopes returns the first derivatives of psi or phi in the intensity's parameters.
func (ps *pass) slopes(ws *column.Workspace, b *Batch, side int) [][]float64 {
	slopes := append(ws.List(1+len(b.Responses)+2*len(ps.Scales)), b.baseline(side))
	for i := range b.Responses {
		slopes = append(slopes, b.Responses[i][side][jet.Value])
	}
	for i, s := range ps.Scales {
		if !s.Moving {
			continue
		}
		responses := b.Responses[i*len(s.Alpha):]
		for _, part := range jet.First[:s.Variables()] {
			sum := ws.Affine(s.Alpha[0], responses[0][side][part], 0)
			for j := 1; j < len(s.Alpha); j++ {
				vec.Combine(sum, 1, sum, s.Alpha[j], responses[j][side][part])
			}
			slopes = append(slopes, sum)
		}
	}
	return slopes
}

// add adds a batch to the sums, and returns the two columns whose sum is each row's term.
func (ps *pass) add(ws *column.Workspace, b *Batch, sum *derivatives) (psi, phi []float64) {
	n, sides := len(sum.gradient), ps.terms(ws, b)
	inPhi := &sides[kernel.Phi]
	own := n - len(inPhi.DP) // the intensity's parameters, as against the law's
	for side := range sides {
		if b.lacks(side) {
			continue
		}
		t, slopes := &sides[side], ps.slopes(ws, b, side)
		ps.addSlopes(ws, b, side, t.DX, sum)
		if t.DXX != nil {
			vec.AddGram(sum.hessian, n, t.DXX, slopes)
		}
		for j, dpx := range t.DPX {
			vec.AddDots(sum.hessian[(own+j)*n:], dpx, slopes)
		}
	}
	totals := ws.Sums(2 + len(inPhi.DP))
	vec.AddDots(totals, ws.Ones(), append(append(ws.List(len(totals)), sides[kernel.Psi].Value, inPhi.Value), inPhi.DP...))
	sum.value += totals[0] + totals[1]
	for j, total := range totals[2:] {
		sum.gradient[own+j] += total
		for k := range j + 1 {
			sum.hessian[(own+j)*n+own+k] += inPhi.DPP[j*len(inPhi.DP)+k]
		}
	}
	return sides[kernel.Psi].Value, inPhi.Value
}

// addSlopes adds dx times the first and second derivatives of psi or phi.
func (ps *pass) addSlopes(ws *column.Workspace, b *Batch, side int, dx []float64, sum *derivatives) {
	columns := append(ws.List(1+len(jet.Jet{})*len(b.Responses)), b.baseline(side))
	sources := len(b.Responses) / len(ps.Scales)
	for i := range b.Responses {
		columns = append(columns, b.Responses[i][side][:ps.Scales[i/sources].JetParts()]...)
	}
	dots := ws.Sums(len(columns))
	vec.AddDots(dots, dx, columns)

	n := len(sum.gradient)
	sum.gradient[0] += dots[0]
	dots, alphaAt, decayAt := dots[1:], 1, 1+len(b.Responses)
	for _, s := range ps.Scales {
		variables := s.JetParts() / 3
		for _, alpha := range s.Alpha {
			sum.gradient[alphaAt] += dots[jet.Value]
			for v := range variables {
				row := sum.hessian[(decayAt+v)*n:]
				sum.gradient[decayAt+v] += alpha * dots[jet.First[v]]
				row[alphaAt] += dots[jet.First[v]]
				for w := range v + 1 {
					row[decayAt+w] += alpha * dots[jet.Second[v][w]]
				}
			}
			dots, alphaAt = dots[s.JetParts():], alphaAt+1
		}
		decayAt += variables
	}
}
