package model

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// The paper's three conditions say that epsilon - 1 is uncorrelated with the
// last gap's epsilon, psi and tau. With A and B the responses of psi and phi,
// epsilon = mu*tau + alpha*B and psi = mu + alpha*A. So at a given beta the
// first and third are two linear equations in mu and alpha, and the second is
// left as one equation in beta, whose roots are found by its changes of sign.
// Three conditions settle three parameters, so at a root the weights of the
// two-step estimator do not matter.

// lagged calls visit for each block, with the columns 1, tau, A and B of its
// gaps and of the gaps before them. w is 1 where both exist and end in events.
func (s *search) lagged(beta float64, visit func(ws *column.Workspace, w []float64, now, before [][]float64)) {
	var last [4]float64
	allEvents{s.ev}.each(s.Serial(), &track{scales: []scale{expScale(beta)}}, func(_ int, ws *column.Workspace, p *page) {
		now, before := ws.ListOf(ws.Ones(), p.tau, p.responses[0][psiSide][0], p.responses[0][phiSide][0]), ws.List(len(last))
		for i, col := range now {
			shifted := ws.Column()
			copy(shifted[1:], col)
			shifted[0], last[i] = last[i], col[p.Len()-1]
			before = append(before, shifted)
		}
		w := ws.Affine(1, p.Fired, 0)
		if p.Opens() {
			w[0] = 0
		}
		visit(ws, w, now, before)
	})
}

// The columns that lagged gives.
const unitColumn, tauColumn, psiColumn, phiColumn = 0, 1, 2, 3

// A trial is the solution of the linear conditions at one beta.
type trial struct {
	mu, alpha, beta float64
	miss            float64 // the second condition, as a share of the mean of psi
}

func (t trial) valid() bool { return t.mu > 0 && t.alpha > 0 && t.alpha < t.beta*mostBranching }

func (s *search) try(logBeta float64) trial {
	var m [4][4]float64 // the sums of before[i]*now[j]
	t := trial{beta: math.Exp(logBeta)}
	s.lagged(t.beta, func(ws *column.Workspace, w []float64, now, before [][]float64) {
		for i, col := range before {
			vec.AddDots(m[i][:], ws.Mul(w, col), now)
		}
	})
	p, q := &m[tauColumn], &m[phiColumn]
	determinant := p[tauColumn]*q[phiColumn] - p[phiColumn]*q[tauColumn]
	t.mu = (p[unitColumn]*q[phiColumn] - p[phiColumn]*q[unitColumn]) / determinant
	t.alpha = (p[tauColumn]*q[unitColumn] - p[unitColumn]*q[tauColumn]) / determinant
	condition := func(row *[4]float64) float64 { return t.mu*row[tauColumn] + t.alpha*row[phiColumn] - row[unitColumn] }
	t.miss = (t.mu*condition(&m[unitColumn]) + t.alpha*condition(&m[psiColumn])) /
		(math.Abs(t.mu)*m[unitColumn][unitColumn] + math.Abs(t.alpha)*m[psiColumn][unitColumn])
	return t
}

// conditions returns the sums of the paper's conditions, and of their products.
func (s *search) conditions(t trial) (sums []float64, products *mat.SymDense) {
	sums, lower := make([]float64, 3), make([]float64, 9)
	s.lagged(t.beta, func(ws *column.Workspace, w []float64, now, before [][]float64) {
		surprise := ws.Mul(w, ws.Affine(1, ws.Combine(t.mu, now[tauColumn], t.alpha, now[phiColumn]), -1))
		instruments := ws.ListOf(
			ws.Combine(t.mu, before[tauColumn], t.alpha, before[phiColumn]),
			ws.Affine(t.alpha, before[psiColumn], t.mu),
			before[tauColumn])
		vec.AddDots(sums, surprise, instruments)
		vec.AddGram(lower, 3, ws.Mul(surprise, surprise), instruments)
	})
	lower[1], lower[2], lower[5] = lower[3], lower[6], lower[7]
	return sums, mat.NewSymDense(3, lower)
}

// misfit sums the squares of the conditions, each in its own standard errors.
func (s *search) misfit(t trial) float64 {
	sums, products := s.conditions(t)
	total := 0.0
	for i, sum := range sums {
		total += sum * sum / products.At(i, i)
	}
	return total
}

// roots returns the valid roots, and the valid trials on the way to them.
func (s *search) roots() (roots, trials []trial) {
	const step = rungStep / 4
	var last trial
	for logBeta := s.ladder.logBeta(0); logBeta <= s.ladder.logBeta(s.ladder.rungs-1) && !s.Stopped(); logBeta += step {
		t := s.try(logBeta)
		if t.valid() {
			trials = append(trials, t)
		}
		if (t.valid() || last.valid()) && t.miss*last.miss < 0 {
			r := s.try(special.Root(func(b float64) float64 { return s.try(b).miss }, logBeta-step, logBeta))
			if r.valid() && math.Abs(r.miss) < 1e-9 { // a change of sign may also be a pole
				roots = append(roots, r)
			}
		}
		last = t
	}
	return roots, trials
}

func (t trial) system(dist Law) *system {
	return &system{tracks: Model{Mu: t.mu, Alpha: t.alpha, Beta: t.beta}.tracks(), law: toEngine(dist)}
}

func estimateGMM(s *search, _ plan) (*system, Summary) {
	roots, trials := s.roots()
	found := len(roots) > 0
	// Of several roots, the one that explains the gaps best under the exponential law is taken.
	score := func(t trial) float64 { return -t.system(Exp{}).review(s.Job, s.ev, nil).logLik }
	if !found {
		roots, score = trials, s.misfit
	}
	rate := float64(s.ev.Terms()) / s.ev.Span
	chosen, least := trial{mu: rate, beta: rate}, math.Inf(1)
	for _, t := range roots {
		if value := score(t); value < least {
			chosen, least = t, value
		}
	}
	sys := chosen.system(Empirical{})
	summary := sys.summarize(s.Job, s.ev, methodGMM, 3)
	summary.SE = s.sandwich(chosen, found)
	switch {
	case !found || s.ev.EvenlySpaced():
		summary.Status = NotConverged
		summary.Message = "the moment conditions have no root with 0 < alpha < beta, and this is only their nearest miss: use method 'mle'"
	case !(chosen.alpha/chosen.beta > 2*summary.SE[3].Value):
		summary.Status = Boundary
		summary.Message = "alpha cannot be told from 0, so beta means nothing: use more events, or method 'mle'"
	case len(roots) > 1:
		others := slices.DeleteFunc(roots, func(t trial) bool { return t == chosen })
		summary.Message = fmt.Sprintf("the moment conditions have another root at beta %.3g, branching %.3g", others[0].beta, others[0].alpha/others[0].beta)
	}
	return sys, summary
}

// sandwich returns the standard errors at a root, from the covariance
// G^-1 * products * G^-T of the parameters' logarithms.
func (s *search) sandwich(t trial, atRoot bool) []Param {
	const h = 1e-5
	_, products := s.conditions(t)
	slopes, scaled := mat.NewDense(3, 3, nil), mat.NewDense(3, 3, nil)
	for j := range 3 {
		moved := func(factor float64) []float64 {
			params := [3]float64{t.mu, t.alpha, t.beta}
			params[j] *= factor
			sums, _ := s.conditions(trial{mu: params[0], alpha: params[1], beta: params[2]})
			return sums
		}
		above, below := moved(1+h), moved(1-h)
		for i := range 3 { // each condition in its own standard errors, whatever the unit of time
			slopes.Set(i, j, (above[i]-below[i])/(2*h)/math.Sqrt(products.At(i, i)))
			scaled.Set(i, j, products.At(i, j)/math.Sqrt(products.At(i, i)*products.At(j, j)))
		}
	}
	var inverse, covariance mat.Dense
	deviation := func(...float64) float64 { return math.NaN() }
	if atRoot && verify.Finite(mat.Sum(slopes)) && inverse.Inverse(slopes) == nil {
		covariance.Product(&inverse, scaled, inverse.T())
		deviation = func(direction ...float64) float64 {
			v := mat.NewVecDense(3, direction)
			return math.Sqrt(mat.Inner(v, &covariance, v))
		}
	}
	return []Param{
		{"mu", t.mu * deviation(1, 0, 0)},
		{"alpha", t.alpha * deviation(0, 1, 0)},
		{"beta", t.beta * deviation(0, 0, 1)},
		{"branching", t.alpha / t.beta * deviation(0, 1, -1)},
	}
}
