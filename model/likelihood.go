package model

import (
	"github.com/hxsql/hxsql/model/internal/jet"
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
	law scorer
}

// pageTerms returns the terms of the likelihood in psi and in phi, already weighted.
func (ps *pass) pageTerms(sh *sheet, p *page) (sides [2]terms) {
	psi := &sides[psiSide]
	psi.value, psi.dx, psi.dxx = sh.log(p.level(sh, ps.track, psiSide))
	if !p.plain() {
		vec.Mul(psi.value, psi.value, p.fired)
		vec.Mul(psi.dx, psi.dx, p.fired)
		vec.Mul(psi.dxx, psi.dxx, p.fired)
	}
	sides[phiSide] = weigh(sh, ps.law, p, p.level(sh, ps.track, phiSide))
	return sides
}

// slopes returns the first derivatives of psi or phi in the track's parameters.
func (ps *pass) slopes(sh *sheet, p *page, side int) [][]float64 {
	slopes := append(sh.list(1+len(p.responses)+2*len(ps.scales)), sh.ones())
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
			sum := sh.affine(s.alpha[0], responses[0][side][part], 0)
			for j := 1; j < len(s.alpha); j++ {
				vec.Combine(sum, 1, sum, s.alpha[j], responses[j][side][part])
			}
			slopes = append(slopes, sum)
		}
	}
	return slopes
}

// add adds a page to a tally, and returns the two columns whose sum is each row's term.
func (ps *pass) add(sh *sheet, p *page, sum *tally) (psi, phi []float64) {
	n, sides := len(sum.gradient), ps.pageTerms(sh, p)
	law := &sides[phiSide]
	own := n - len(law.dp) // the track's parameters, as against the law's
	for side := range sides {
		t, slopes := &sides[side], ps.slopes(sh, p, side)
		ps.addSlopes(sh, p, side, t.dx, sum)
		if t.dxx != nil {
			vec.AddGram(sum.hessian, n, t.dxx, slopes)
		}
		for j, dpx := range t.dpx {
			vec.AddDots(sum.hessian[(own+j)*n:], dpx, slopes)
		}
	}
	totals := sh.sums(2 + len(law.dp))
	vec.AddDots(totals, sh.ones(), append(append(sh.list(len(totals)), sides[psiSide].value, law.value), law.dp...))
	sum.value += totals[0] + totals[1]
	for j, total := range totals[2:] {
		sum.gradient[own+j] += total
		for k := range j + 1 {
			sum.hessian[(own+j)*n+own+k] += law.dpp[j*len(law.dp)+k]
		}
	}
	return sides[psiSide].value, law.value
}

// addSlopes adds dx times the first and second derivatives of psi or phi.
func (ps *pass) addSlopes(sh *sheet, p *page, side int, dx []float64, sum *tally) {
	columns := append(sh.list(1+len(jet.Jet{})*len(p.responses)), sh.ones())
	if side == phiSide {
		columns[0] = p.tau
	}
	sources := len(p.responses) / len(ps.scales)
	for i := range p.responses {
		columns = append(columns, p.responses[i][side][:ps.scales[i/sources].jetParts()]...)
	}
	dots := sh.sums(len(columns))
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
func (ps *pass) scores(sh *sheet, p *page) [][]float64 {
	sides := ps.pageTerms(sh, p)
	psi, phi := ps.slopes(sh, p, psiSide), ps.slopes(sh, p, phiSide)
	scores := sh.list(len(psi) + len(sides[phiSide].dp))
	for i := range psi {
		scores = append(scores, sh.blend(sides[psiSide].dx, psi[i], sides[phiSide].dx, phi[i]))
	}
	return append(scores, sides[phiSide].dp...)
}
