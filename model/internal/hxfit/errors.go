// Standard errors.
//
// Many weights lie at 0 or near it, where the inverse Hessian misleads. So a
// standard error is taken from the width of the 95% interval of the profile
// likelihood, on its quadratic approximation and within the bounds. Away from
// the bounds that is the usual one.

package hxfit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/hx"
)

// The 95% interval reaches z95 standard errors, where the log-likelihood is lower by drop95.
const z95, drop95 = 1.959964, z95 * z95 / 2

// standardError returns that of a quantity, or NaN when the likelihood does not settle it.
func (e *estimate) standardError(of quantity, clusters []int) float64 {
	qs := e.quadratics()
	slopes, gradients, direction := make([][]float64, len(qs)), make([][]float64, len(qs)), make([][]float64, len(qs))
	variance := 0.0 // with the weights at 0 taken as known
	for i, q := range qs {
		for _, v := range q.variables {
			slopes[i] = append(slopes[i], of.slope(v))
		}
		q.Maximize(e.holding(q, func(l hx.Link) bool { return e.support.allows(l.Target, l) }))
		direction[i] = q.Response(slopes[i])
		variance += floats.Dot(slopes[i], direction[i])
		gradients[i] = e.holding(q, e.withinDoubt)
	}
	width := intervalWidth(qs, gradients, slopes, variance) / (2 * z95)
	var alongEta []float64
	etaVariance := 0.0
	if e.profile != nil {
		etaSlopes := e.profile.slopes(of.value)
		alongEta = e.profile.covariance(etaSlopes)
		etaVariance = floats.Dot(etaSlopes, alongEta)
	}
	se := math.Sqrt(width*width + etaVariance)
	if total := variance + etaVariance; clusters != nil && total > 0 {
		se *= math.Sqrt(e.clusteredVariance(clusters, direction, variance, alongEta) / total)
	}
	if !(se > 0) || math.IsInf(se, 1) {
		return math.NaN()
	}
	return se
}

// withinDoubt reports whether a link counts for the standard errors. Those just beyond a trimmed memory do.
func (e *estimate) withinDoubt(l hx.Link) bool {
	pairs := support{links: e.support.links}
	return pairs.allows(l.Target, l) && (e.support.scales == 0 || e.timeScale(l.Scale) <= doubtfulMemory*e.memory())
}

// intervalWidth returns the width of the 95% interval of a linear function.
// Each end is the maximum of the likelihood tilted by a multiple of that function.
func intervalWidth(qs []*quadratic, gradients, slopes [][]float64, variance float64) float64 {
	tilted := func(tilt float64) (value, logLik float64) {
		for i, q := range qs {
			step := q.Maximize(floats.AddScaledTo(make([]float64, len(slopes[i])), gradients[i], tilt, slopes[i]))
			value, logLik = value+floats.Dot(slopes[i], step), logLik+q.Gain(q.gradient, step)
		}
		return value, logLik
	}
	if !slices.ContainsFunc(slopes, func(s []float64) bool { return floats.Norm(s, 1) > 0 }) {
		return 0
	}
	centre, top := tilted(0)
	end := func(sign float64) (value float64) {
		low, high, tilt := 0.0, math.Inf(1), z95/math.Sqrt(max(variance, leastVariance))
		for range tiltSteps {
			var logLik float64
			value, logLik = tilted(sign * tilt)
			ratio := math.Sqrt(drop95 / max(top-logLik, 0))
			if math.Abs(ratio-1) < tiltTolerance {
				return centre + (value-centre)*ratio
			}
			if ratio > 1 {
				low = tilt
			} else {
				high = tilt
			}
			if tilt *= min(ratio, 4); tilt <= low || tilt >= high {
				tilt = (low + high) / 2
			}
		}
		return value
	}
	return max(end(1), 0) - min(end(-1), 0)
}

// clusters returns where each cluster of gaps ends, or nil when the standard errors rest on the model.
func (f *fitter) clusters() (ends []int) {
	if len(f.Windows) >= leastClusters {
		return f.Ends
	}
	for i, n := 1, min(robustClusters, f.Len()); i <= n && f.Robust; i++ {
		ends = append(ends, i*f.Len()/n)
	}
	return ends
}

// clusteredVariance is the sandwich estimate. A cluster's influence on a
// quantity is the slope of its own log-likelihood along the covariance of the parameters with that quantity.
func (e *estimate) clusteredVariance(clusters []int, direction [][]float64, variance float64, alongEta []float64) float64 {
	influences := make([]float64, len(clusters))
	add := func(at *estimate, factor float64) {
		floats.AddScaled(influences, factor, e.Score(e.ctx, e.Workers, at.model(), clusters).Parts)
	}
	for _, step := range []float64{-influenceStep / math.Sqrt(variance), influenceStep / math.Sqrt(variance)} {
		if !(variance > 0) {
			break
		}
		moved := e.clone()
		for i, q := range e.quadratics() {
			for k, v := range q.variables {
				*moved.at(v) += step * direction[i][k]
			}
		}
		add(moved, 1/(2*step))
	}
	for i, along := range alongEta {
		if along != 0 {
			add(e.profile.above[i], along/(2*etaStep))
			add(e.profile.below[i], -along/(2*etaStep))
		}
	}
	return stat.Variance(influences, nil) * float64(len(influences))
}
