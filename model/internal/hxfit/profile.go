// The kernel's own parameters, on the likelihood with the weights and the law profiled out.
//
// Derivatives are central differences of that profile, so a kernel needs to give only its shape.

package hxfit

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/qp"
)

// A profile describes the likelihood around a maximum in eta.
type profile struct {
	below, above []*estimate // a step to either side in each coordinate
	information  []float64
	free         []bool // the coordinate is off its bounds, and the likelihood depends on it
}

func (f *fitter) coordinates(r Reach) []Coordinate {
	if f.Kernel.Coordinates == nil {
		return nil
	}
	return f.Kernel.Coordinates(r)
}

// shifted returns the maximum at another eta.
func (e *estimate) shifted(eta []float64) *estimate {
	d := e.newDesign(e.hats, e.reach, eta, e.Kernel.Shape(eta, e.reach))
	if e.family.Memoryless && !e.near(eta) {
		return d.fitConcave(e.support, nil, 0)
	}
	return e.refit(d, e.support)
}

func (e *estimate) near(eta []float64) bool {
	return slices.EqualFunc(e.eta, eta, func(a, b float64) bool { return math.Abs(a-b) < nearEta })
}

// searchKernel looks along the grid of each coordinate in turn, and climbs
// from the best place. Where the last grid has a second peak, it climbs from that too.
func (e *estimate) searchKernel() *estimate {
	coordinates := e.coordinates(e.reach)
	var rival *estimate
	for sweep := range min(len(coordinates), kernelSweeps) {
		before := e
		for i, c := range coordinates {
			if peaks := e.scan(i, c.Grid); len(peaks) > 0 {
				if rival = nil; len(peaks) > 1 {
					rival = peaks[1]
				}
				if peaks[0].logLik > e.logLik {
					e = peaks[0]
				}
			}
		}
		if e == before && sweep > 0 {
			break
		}
	}
	best := e.climbKernel()
	if rival != nil && best.logLik-rival.logLik < 2*(best.logLik-e.logLik)+rivalGain {
		if other := rival.climbKernel(); other.logLik > best.logLik {
			return other
		}
	}
	return best
}

// scan returns the peaks along a grid of one coordinate, best first.
func (e *estimate) scan(i int, grid []float64) (peaks []*estimate) {
	var last *estimate
	rising := true
	for _, value := range grid {
		eta := slices.Clone(e.eta)
		eta[i] = value
		here := e.shifted(eta)
		if last != nil && here.logLik < last.logLik && rising {
			peaks = append(peaks, last)
		}
		rising, last = last == nil || here.logLik >= last.logLik, here
	}
	if last != nil && rising {
		peaks = append(peaks, last)
	}
	slices.SortStableFunc(peaks, byLikelihood)
	return peaks
}

// climbKernel returns the nearest maximum in eta.
func (e *estimate) climbKernel() *estimate {
	coordinates := e.coordinates(e.reach)
	if len(coordinates) == 0 || !(e.logLik > math.Inf(-1)) {
		return e
	}
	var best *estimate
	problem := newton.Problem{Negligible: lastGain / 10}
	problem.Enough = func(_ *newton.Point, gain, _ float64) bool { return gain < lastGain/10 }
	problem.Evaluate = func(at *newton.Point) {
		from := e
		if best != nil {
			from = best
		}
		here := from.shifted(at.X)
		// A place that is lower is turned down whatever its derivatives are.
		if at.Value = here.logLik; best == nil || here.logLik > best.logLik {
			here.differentiate(at, coordinates)
			best = here
		}
	}
	for _, c := range coordinates {
		problem.Ranges = append(problem.Ranges, c.Range)
	}
	r := problem.Maximize(e.eta)
	best.converged = best.converged && r.Outcome != newton.Undefined && r.Gain < stalledGain
	return best
}

// differentiate sets the derivatives of the profile at an estimate, and keeps them with it.
func (e *estimate) differentiate(at *newton.Point, coordinates []Coordinate) {
	n := len(coordinates)
	step := func(sign float64, along ...int) *estimate {
		eta := slices.Clone(e.eta)
		for _, i := range along {
			eta[i] += sign * etaStep
		}
		s := e.shifted(eta)
		s.quadratics, s.built = nil, make([]*columns, e.NumTypes) // only its values are needed
		return s
	}
	p := &profile{information: make([]float64, n*n)}
	for i, c := range coordinates {
		below, above := step(-1, i), step(1, i)
		p.below, p.above = append(p.below, below), append(p.above, above)
		at.Gradient[i] = (above.logLik - below.logLik) / (2 * etaStep)
		at.Hessian[i*n+i] = (above.logLik - 2*e.logLik + below.logLik) / (etaStep * etaStep)
		for j := range i {
			both := (step(1, i, j).logLik - 2*e.logLik + step(-1, i, j).logLik) / (etaStep * etaStep)
			at.Hessian[i*n+j] = (both - at.Hessian[i*n+i] - at.Hessian[j*n+j]) / 2
			at.Hessian[j*n+i] = at.Hessian[i*n+j]
		}
		p.free = append(p.free, !c.OnBound(e.eta[i]) && -at.Hessian[i*n+i] > flatCurvature)
	}
	for k, h := range at.Hessian {
		p.information[k] = -h
	}
	e.profile = p
}

// slopes returns the derivatives in eta of a function of the estimate.
func (p *profile) slopes(value func(*estimate) float64) (slopes []float64) {
	for i := range p.below {
		slopes = append(slopes, (value(p.above[i])-value(p.below[i]))/(2*etaStep))
	}
	return slopes
}

// covariance returns that of eta, times a vector.
func (p *profile) covariance(v []float64) []float64 {
	lower := make([]float64, len(v))
	for i, free := range p.free {
		if free {
			lower[i] = math.Inf(-1)
		}
	}
	solver, _ := qp.New(p.information, lower)
	return solver.Response(v)
}
