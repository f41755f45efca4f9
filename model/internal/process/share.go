// The share of events that are triggered, under a decay that restarts at each event.
//
// The excitation E just after an event is a Markov chain. A gap's residual is mu*tau
// plus the excitation's part X, and its mean is 1. So the share 1 - mu/rate is the
// long-run mean of X, which is the number g in Poisson's equation
//
//	h(E) + g = mean over the residual of X + h(next E)
//
// That is solved for an h that is linear between the points of a grid.

package process

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/law"
)

const (
	// The grid has so many points in geometric progression, which gives the share to about 0.001.
	sharePoints = 48
	// It ends at gridReach times a typical excitation. Beyond that h is linear.
	gridReach = 20
	// The mean over the residual is a trapezoid rule in the logarithm of its cumulative hazard.
	firstLogHazard, lastLogHazard, logHazardStep = -8.0, 3.0, 0.5
)

// Branching returns the branching ratio that a fit reports. Under a decay that
// restarts, that is the share of events that are triggered.
func (p *Process) Branching() float64 {
	limit := Branching(p.Intensities)
	if !p.Kernel().Restarts || !(limit > 0 && limit < 1) {
		return limit
	}
	if p.Law.Validate() != nil || !(p.Intensities[0].Mu > 0) || p.Law.Scorer() == nil && len(p.Law.Atoms()) == 0 {
		return math.NaN()
	}
	return min(max(p.triggeredShare(limit), limit), 1)
}

// triggeredShare is for one type and one scale. The limit is the share under frequent events.
func (p *Process) triggeredShare(limit float64) float64 {
	in := &p.Intensities[0]
	scale, alpha := &in.Scales[0], in.Scales[0].Alpha[0]
	logStep := math.Log(gridReach*(1+in.Mu*scale.Mass())/(1-limit)) / (sharePoints - 1)
	var grid [sharePoints]float64 // in units of alpha
	for i := range grid {
		grid[i] = math.Exp(float64(i) * logStep)
	}
	residuals, weights := quadrature(p.Law)
	system, caused := mat.NewDense(sharePoints, sharePoints, nil), make([]float64, sharePoints)
	state := State{p.Intensities, []float64{0}}
	for i, e := range grid {
		row := system.RawRowView(i)
		row[i], state.Excitation[0] = 1, e*alpha
		for q, residual := range residuals {
			left, area := scale.At(scale.Decay, state.Wait(0, residual))
			caused[i] += weights[q] * e * alpha * area
			next := e*left + 1
			j := max(min(int(math.Log(next)/logStep), sharePoints-2), 0)
			above := (next - grid[j]) / (grid[j+1] - grid[j])
			row[j], row[j+1] = row[j]-weights[q]*(1-above), row[j+1]-weights[q]*above
		}
		row[0] = 1 // h is 0 at the first point, and g takes its place among the unknowns
	}
	var solution mat.VecDense
	_ = solution.SolveVec(system, mat.NewVecDense(sharePoints, caused)) // near the limit h is ill-conditioned, but g is not
	if solution.IsEmpty() {
		return limit
	}
	return solution.AtVec(0)
}

// quadrature returns residuals and weights that stand for a law, with a mean of exactly 1.
func quadrature(l law.Law) (residuals, weights []float64) {
	for logH := firstLogHazard; logH <= lastLogHazard; logH += logHazardStep {
		h := math.Exp(logH)
		residuals, weights = append(residuals, law.Beyond(l, 0, h)), append(weights, h*math.Exp(-h))
	}
	floats.Scale(1/floats.Sum(weights), weights)
	floats.Scale(1/floats.Dot(weights, residuals), residuals)
	return residuals, weights
}
