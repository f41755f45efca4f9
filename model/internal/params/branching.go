// The branching ratio as a function of the coordinates, and its limit of 1.

package params

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/perron"
	"github.com/hxsql/hxsql/model/internal/process"
)

// Branching returns the branching ratio at x as the search bounds it, which is
// less than the reported one under a decay that restarts.
func (l *Layout) Branching(x []float64) float64 {
	if l.Boxed() {
		return x[l.Types[0].Scales[0].Alphas[0].Ratio]
	}
	return process.Branching(l.Intensities(x))
}

// ReportedBranching returns the branching ratio at x as a fit reports it.
func (l *Layout) ReportedBranching(x []float64) float64 {
	if !l.Kernel.Restarts {
		return l.Branching(x)
	}
	return l.Process(x).Branching()
}

// ExcessBranching must not be positive. Well inside that limit it takes an
// upper bound for the spectral radius, which is far quicker to find.
func (l *Layout) ExcessBranching(x []float64) float64 {
	const wellInside = 0.99
	n := len(l.Types)
	if n <= 2 {
		return l.Branching(x) - MostBranching
	}
	offspring, bound := process.Offspring(l.Intensities(x)), 0.0
	for row := range slices.Chunk(offspring, n) {
		bound = max(bound, floats.Sum(row))
	}
	if bound < wellInside {
		return bound - MostBranching
	}
	return perron.Radius(offspring, n) - MostBranching
}

// Boxed reports whether the coordinates' ranges alone keep the branching ratio under 1.
func (l *Layout) Boxed() bool {
	return len(l.Types) == 1 && len(l.Present) == 1 && l.Types[0].Scales[0].Alphas[0].logs != nil
}

// BranchingNear returns a function whose slope at x is the reported branching ratio's,
// and which needs no eigenvalues.
func (l *Layout) BranchingNear(x []float64) func(x []float64) float64 {
	n := len(l.Types)
	if n <= 2 {
		return l.ReportedBranching
	}
	weights := perron.Slopes(process.Offspring(l.Intensities(x)), n)
	return func(x []float64) float64 { return floats.Dot(weights, process.Offspring(l.Intensities(x))) }
}

// BranchingSlopes returns the derivative of the branching ratio in each coordinate.
func (l *Layout) BranchingSlopes(x []float64) []float64 {
	n, intensities, slopes := len(l.Types), l.Intensities(x), make([]float64, len(x))
	weights := perron.Slopes(process.Offspring(intensities), n)
	for typ, t := range l.Types {
		for k, at := range t.Scales {
			s, inMass := &intensities[typ].Scales[k], at.Decay[:1]
			if s.Shape != nil && s.Shape.InMass {
				inMass = at.Decay
			}
			for source, a := range at.Alphas {
				weight := weights[typ*n+source] * s.Mass()
				slopes[a.Ratio] += weight * a.factor(x)
				for _, i := range a.logs {
					slopes[i] += weight * s.Alpha[source]
				}
				for _, i := range inMass {
					slopes[i] -= weight * s.Alpha[source]
				}
			}
		}
	}
	return slopes
}
