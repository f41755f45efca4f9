// Standard errors for many types, from a Hessian that is held in blocks.

package infer

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/arrow"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/search"
)

// MostDense is the most free parameters for which the products of all their scores can be had.
const MostDense = 2000

// A blockCovariance is the inverse of the observed information, as its factor.
type blockCovariance struct {
	layout   *params.Layout
	x        []float64
	factor   *arrow.Factor
	interior []bool    // by free coordinate
	slopes   []float64 // likewise, and zeros between calls
}

func newBlockCovariance(l *params.Layout, top search.Maximum) (c *blockCovariance, curved bool) {
	free := l.Free()
	c = &blockCovariance{l, top.X, top.Blocks.NewFactor(), make([]bool, len(free)), make([]float64, len(free))}
	for k, i := range free {
		c.interior[k] = l.Interior(i, top.X)
	}
	none := func(int) float64 { return 0 }
	return c, c.factor.Factorize(top.Hessian, c.interior, none, none)
}

func (c *blockCovariance) variance(p params.Sensitivity) float64 {
	free := c.layout.Free()
	for _, d := range p.Slopes {
		c.slopes[place(free, d.I)] += d.D
	}
	variance := c.factor.InverseForm(p.Type, c.slopes)
	for _, d := range p.Slopes {
		c.slopes[place(free, d.I)] = 0
	}
	return variance
}

func (c *blockCovariance) branchingVariance() float64 {
	all, slopes := c.layout.BranchingSlopes(c.x), make([]float64, len(c.interior))
	for k, i := range c.layout.Free() {
		if c.interior[k] {
			slopes[k] = all[i]
		}
	}
	solved := slices.Clone(slopes)
	c.factor.Solve(solved)
	return floats.Dot(slopes, solved)
}
