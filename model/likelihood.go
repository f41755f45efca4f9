package model

import (
	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A track's log-likelihood is the sum over gaps of log(psi), where its type
// fired, and of the law's term in phi. Its derivatives are taken in these
// parameters, in this order:
//
//	mu
//	the alphas of every scale
//	the variables of every scale whose fade is free to move
//	the law's parameters
//
// psi and phi are linear in the first two groups.

// A tally sums a log-likelihood and its derivatives.
type tally struct {
	value    float64
	gradient []float64
	hessian  []float64 // of which the lower triangle counts
}

func newTally(n int) tally {
	sums := make([]float64, n+n*n)
	return tally{gradient: sums[:n], hessian: sums[n:]}
}

func (t *tally) reset() {
	t.value = 0
	clear(t.gradient)
	clear(t.hessian)
}

func (t *tally) merge(other *tally) {
	t.value += other.value
	vec.Combine(t.gradient, 1, t.gradient, 1, other.gradient)
	vec.Combine(t.hessian, 1, t.hessian, 1, other.hessian)
}

// A pass is a track under a law.
type pass struct {
	*track
	law law.Scorer
}

// pageTerms returns the terms of the likelihood in psi and in phi, already weighted.
func (ps *pass) pageTerms(ws *column.Workspace, p *page) (sides [2]law.Terms) {
	sides[psiSide], sides[phiSide] = p.Terms(ws, ps.law, p.level(ws, ps.track, psiSide), p.level(ws, ps.track, phiSide))
	return sides
}

// slopes returns the first derivatives of psi or phi in the track's parameters.
func (ps *pass) slopes(ws *column.Workspace, p *page, side int) [][]float64 {
	slopes := append(ws.List(1+len(p.responses)+2*len(ps.scales)), ws.Ones())
	if side == phiSide {
		slopes[0] = p.tau
	}
	for i := range p.responses {
		slopes = append(slopes, p.responses[i][side][jet.Value])
	}
	for i, s := range ps.scales {
		if !s.moving {
			continue
		}
		responses := p.responses[i*len(s.alpha):]
		for _, part := range jet.First[:s.variables()] {
			sum := ws.Affine(s.alpha[0], responses[0][side][part], 0)
			for j := 1; j < len(s.alpha); j++ {
				vec.Combine(sum, 1, sum, s.alpha[j], responses[j][side][part])
			}
			slopes = append(slopes, sum)
		}
	}
	return slopes
}

// add adds a page to a tally, and returns the two columns whose sum is each row's term.
func (ps *pass) add(ws *column.Workspace, p *page, sum *tally) (psi, phi []float64) {
	n, sides := len(sum.gradient), ps.pageTerms(ws, p)
	dist := &sides[phiSide]
	own := n - len(dist.DP) // the track's parameters, as against the law's
	for side := range sides {
		t, slopes := &sides[side], ps.slopes(ws, p, side)
		ps.addSlopes(ws, p, side, t.DX, sum)
		if t.DXX != nil {
			vec.AddGram(sum.hessian, n, t.DXX, slopes)
		}
		for j, dpx := range t.DPX {
			vec.AddDots(sum.hessian[(own+j)*n:], dpx, slopes)
		}
	}
	totals := ws.Sums(2 + len(dist.DP))
	vec.AddDots(totals, ws.Ones(), append(append(ws.List(len(totals)), sides[psiSide].Value, dist.Value), dist.DP...))
	sum.value += totals[0] + totals[1]
	for j, total := range totals[2:] {
		sum.gradient[own+j] += total
		for k := range j + 1 {
			sum.hessian[(own+j)*n+own+k] += dist.DPP[j*len(dist.DP)+k]
		}
	}
	return sides[psiSide].Value, dist.Value
}

// addSlopes adds dx times the first and second derivatives of psi or phi.
func (ps *pass) addSlopes(ws *column.Workspace, p *page, side int, dx []float64, sum *tally) {
	columns := append(ws.List(1+len(jet.Jet{})*len(p.responses)), ws.Ones())
	if side == phiSide {
		columns[0] = p.tau
	}
	sources := len(p.responses) / len(ps.scales)
	for i := range p.responses {
		columns = append(columns, p.responses[i][side][:ps.scales[i/sources].jetParts()]...)
	}
	dots := ws.Sums(len(columns))
	vec.AddDots(dots, dx, columns)

	n := len(sum.gradient)
	sum.gradient[0] += dots[0]
	dots, alphaAt, fadeAt := dots[1:], 1, 1+len(p.responses)
	for _, s := range ps.scales {
		variables := s.jetParts() / 3
		for _, alpha := range s.alpha {
			sum.gradient[alphaAt] += dots[jet.Value]
			for v := range variables {
				row := sum.hessian[(fadeAt+v)*n:]
				sum.gradient[fadeAt+v] += alpha * dots[jet.First[v]]
				row[alphaAt] += dots[jet.First[v]]
				for w := range v + 1 {
					row[fadeAt+w] += alpha * dots[jet.Second[v][w]]
				}
			}
			dots, alphaAt = dots[s.jetParts():], alphaAt+1
		}
		fadeAt += variables
	}
}

// scores returns each row's own gradient, as a column for each parameter.
func (ps *pass) scores(ws *column.Workspace, p *page) [][]float64 {
	sides := ps.pageTerms(ws, p)
	psi, phi := ps.slopes(ws, p, psiSide), ps.slopes(ws, p, phiSide)
	scores := ws.List(len(psi) + len(sides[phiSide].DP))
	for i := range psi {
		scores = append(scores, ws.Blend(sides[psiSide].DX, psi[i], sides[phiSide].DX, phi[i]))
	}
	return append(scores, sides[phiSide].DP...)
}
