// Standard errors for many types, from a Hessian that is held in blocks.

package infer

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/arrow"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/search"
)

// MostDense is the most free parameters for which the products of all their scores can be had.
const MostDense = 2000

// blockErrors is [standardErrors] without the sandwich, for a maximum with Blocks.
func blockErrors(l *params.Layout, top search.Maximum) (all []StandardError, curved bool) {
	free := l.Free()
	interior, position := make([]bool, len(free)), make([]int, len(top.X))
	for k, i := range free {
		interior[k], position[i] = l.Interior(i, top.X), k
	}
	factor, none := top.Blocks.NewFactor(), func(int) float64 { return 0 }
	curved = factor.Factorize(top.Hessian, interior, none, none)
	add := func(name string, variance float64) {
		if !l.Holds(name) {
			all = append(all, StandardError{name, math.NaN()})
			if variance > 0 {
				all[len(all)-1].Value = math.Sqrt(variance)
			}
		}
	}
	slopes := make([]float64, len(free))
	for p := range l.Sensitivities(top.X) {
		variance := 0.0
		if curved {
			for _, d := range p.Slopes {
				slopes[position[d.I]] += d.D
			}
			variance = factor.InverseForm(p.Type, slopes)
			for _, d := range p.Slopes {
				slopes[position[d.I]] = 0
			}
		}
		add(p.Name, variance)
	}
	variance := 0.0
	if curved && l.ExcessBranching(top.X) <= -onLimit {
		variance = branchingVariance(l, top.X, factor, interior)
	}
	add(params.Branching, variance)
	return all, curved
}

func branchingVariance(l *params.Layout, x []float64, factor *arrow.Factor, interior []bool) float64 {
	all, slopes := l.BranchingSlopes(x), make([]float64, len(interior))
	for k, i := range l.Free() {
		if interior[k] {
			slopes[k] = all[i]
		}
	}
	solved := append([]float64(nil), slopes...)
	factor.Solve(solved)
	return floats.Dot(slopes, solved)
}
