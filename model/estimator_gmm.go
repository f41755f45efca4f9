// The generalised method of moments, which assumes no law.
//
// The paper's three conditions say that epsilon - 1 is uncorrelated with the
// last gap's epsilon, psi and tau. With A and B the responses of psi and phi,
// epsilon = mu*tau + alpha*B and psi = mu + alpha*A. So at a given beta the
// first and third are two linear equations in mu and alpha, and the second is
// left as one equation in beta, whose roots are found by its changes of sign.
// Three conditions settle three parameters, so at a root the weights of the
// two-step estimator do not matter.

package model

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/infer"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/search"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

var gmmEstimator = estimator{name: "gmm", prepare: prepareGMM, fit: fitGMM, law: Empirical{}}

func prepareGMM(o Options, p *plan) error {
	switch {
	case o.Dist != "" && o.Dist != Empirical{}.Name():
		return fmt.Errorf("method 'gmm' assumes no law, so it cannot go with dist '%s': leave dist out, or use method 'mle'", o.Dist)
	case p.kind != &exponentialKind:
		return fmt.Errorf("method 'gmm' has conditions for kernel 'exp' alone: fit kernel '%s' with method 'mle'", p.kind.name)
	case len(o.Fix) > 0:
		return errors.New("method 'gmm' solves for all three parameters: to use fix, fit with method 'mle'")
	}
	p.Law = &expFamily // which adds no parameters
	return nil
}

// A gmm solves the conditions on the events of a search, over its grid of betas.
type gmm struct{ *search.Search }

// lagged calls visit for each block, with the columns 1, tau, A and B of its
// gaps and of the gaps before them. w is 1 where both exist and end in events.
func (g gmm) lagged(beta float64, visit func(ws *column.Workspace, w []float64, now, before [][]float64)) {
	var last [4]float64
	likelihood.AllEvents(g.Events).Each(g.Serial(), &process.Intensity{Scales: []kernel.Scale{expScale(beta)}}, func(_ int, ws *column.Workspace, b *likelihood.Batch) {
		now, before := ws.ListOf(ws.Ones(), b.Tau, b.Responses[0][kernel.Psi][0], b.Responses[0][kernel.Phi][0]), ws.List(len(last))
		for i, col := range now {
			shifted := ws.Column()
			copy(shifted[1:], col)
			shifted[0], last[i] = last[i], col[b.Len()-1]
			before = append(before, shifted)
		}
		w := ws.Affine(1, b.Fired, 0)
		if b.Opens() {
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

func (t trial) valid() bool { return t.mu > 0 && t.alpha > 0 && t.alpha < t.beta*params.MostBranching }

func (g gmm) try(logBeta float64) trial {
	var m [4][4]float64 // the sums of before[i]*now[j]
	t := trial{beta: math.Exp(logBeta)}
	g.lagged(t.beta, func(ws *column.Workspace, w []float64, now, before [][]float64) {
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

// conditions returns the sums of the paper'g conditions, and of their products.
func (g gmm) conditions(t trial) (sums []float64, products *mat.SymDense) {
	sums, lower := make([]float64, 3), make([]float64, 9)
	g.lagged(t.beta, func(ws *column.Workspace, w []float64, now, before [][]float64) {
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
func (g gmm) misfit(t trial) float64 {
	sums, products := g.conditions(t)
	total := 0.0
	for i, sum := range sums {
		total += sum * sum / products.At(i, i)
	}
	return total
}

// roots returns the valid roots, and the valid trials on the way to them.
func (g gmm) roots() (roots, trials []trial) {
	const step = search.GridStep / 4
	var last trial
	for logBeta := g.Grid.LogBeta(0); logBeta <= g.Grid.LogBeta(g.Grid.Points-1) && !g.Stopped(); logBeta += step {
		t := g.try(logBeta)
		if t.valid() {
			trials = append(trials, t)
		}
		if (t.valid() || last.valid()) && t.miss*last.miss < 0 {
			r := g.try(special.Root(func(b float64) float64 { return g.try(b).miss }, logBeta-step, logBeta))
			if r.valid() && math.Abs(r.miss) < 1e-9 { // a change of sign may also be a pole
				roots = append(roots, r)
			}
		}
		last = t
	}
	return roots, trials
}

func (t trial) process(l Law) *process.Process {
	return &process.Process{Intensities: Model{Mu: t.mu, Alpha: t.alpha, Beta: t.beta}.intensities(), Law: toEngine(l)}
}

func fitGMM(s *search.Search, _ plan) infer.Fit {
	g := gmm{s}
	roots, trials := g.roots()
	found := len(roots) > 0
	// Of several roots, the one that explains the gaps best under the exponential law is taken.
	score := func(t trial) float64 { return -likelihood.Evaluate(g.Job, t.process(Exp{}), g.Events, nil).LogLik }
	if !found {
		roots, score = trials, g.misfit
	}
	rate := float64(g.Events.Terms()) / g.Events.Span
	chosen, least := trial{mu: rate, beta: rate}, math.Inf(1)
	for _, t := range roots {
		if value := score(t); value < least {
			chosen, least = t, value
		}
	}
	fit := infer.Measure(g.Job, chosen.process(Empirical{}), g.Events, 3)
	fit.SE = g.sandwich(chosen, found)
	switch {
	case !found || g.Events.EvenlySpaced():
		fit.Status = infer.NotConverged
		fit.Message = "the moment conditions have no root with 0 < alpha < beta, and this is only their nearest miss: use method 'mle'"
	case !(chosen.alpha/chosen.beta > 2*fit.SE[3].Value):
		fit.Status = infer.Boundary
		fit.Message = "alpha cannot be told from 0, so beta means nothing: use more events, or method 'mle'"
	case len(roots) > 1:
		others := slices.DeleteFunc(roots, func(t trial) bool { return t == chosen })
		fit.Message = fmt.Sprintf("the moment conditions have another root at beta %.3g, branching %.3g", others[0].beta, others[0].alpha/others[0].beta)
	}
	return fit
}

// sandwich returns the standard errors at a root, from the covariance
// G^-1 * products * G^-T of the parameters' logarithms.
func (g gmm) sandwich(t trial, atRoot bool) []infer.StandardError {
	const h = 1e-5
	_, products := g.conditions(t)
	slopes, scaled := mat.NewDense(3, 3, nil), mat.NewDense(3, 3, nil)
	for j := range 3 {
		moved := func(factor float64) []float64 {
			params := [3]float64{t.mu, t.alpha, t.beta}
			params[j] *= factor
			sums, _ := g.conditions(trial{mu: params[0], alpha: params[1], beta: params[2]})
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
	return []infer.StandardError{
		{Name: "mu", Value: t.mu * deviation(1, 0, 0)},
		{Name: "alpha", Value: t.alpha * deviation(0, 1, 0)},
		{Name: "beta", Value: t.beta * deviation(0, 0, 1)},
		{Name: "branching", Value: t.alpha / t.beta * deviation(0, 1, -1)},
	}
}
