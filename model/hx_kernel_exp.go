// One exponential or a few, whose rates are fitted and shared by all types.

package model

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/hxfit"
)

var (
	hxExp      = fittedRates("exp", func(hxfit.Reach) int { return 1 })
	hxMultiExp = fittedRates("multiexp", func(r hxfit.Reach) int { return r.Scales })
)

// fittedRates returns a kernel whose coordinates are the logarithms of so many rates.
func fittedRates(name string, scales func(hxfit.Reach) int) hxKernel {
	rates := func(eta []float64) (rates []float64) {
		for _, log := range slices.Backward(slices.Sorted(slices.Values(eta))) {
			rates = append(rates, math.Exp(log))
		}
		return rates
	}
	return exponentialSum(hxfit.Kernel{
		Name:  name,
		Shape: func(eta []float64, r hxfit.Reach) hx.Shape { return exponentials(rates(eta), r.Hats) },
		Coordinates: func(r hxfit.Reach) (all []hxfit.Coordinate) {
			for k, n := 0, scales(r); k < n; k++ {
				c := logGrid("beta", 1/r.Memory, 2*r.Fastest)
				c.Start = c.Lower + (c.Upper-c.Lower)*float64(n-k)/float64(n+1)
				all = append(all, c)
			}
			return all
		},
		Params: func(eta []float64, _ hxfit.Reach) (params []hxfit.Param) {
			for k, rate := range rates(eta) {
				if params = append(params, hxfit.Param{Name: "beta", Value: rate}); len(eta) > 1 {
					params[k].Name = coord.Numbered("beta", k)
				}
			}
			return params
		},
	})
}

// gridStep is a factor of 3, within which a profile in a rate of decay seldom has two maxima.
const gridStep = 1.1

// logGrid returns the logarithm of a rate or a time as a coordinate, with a grid over its whole range.
func logGrid(name string, lowest, highest float64) hxfit.Coordinate {
	c := hxfit.Coordinate{Coordinate: coord.Positive(name, lowest, math.Sqrt(lowest)*math.Sqrt(highest), highest)}
	for log := c.Lower; log < c.Upper; log += gridStep {
		c.Grid = append(c.Grid, log)
	}
	return c
}
