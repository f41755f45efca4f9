// The free kernel: exponentials on a fixed grid of rates, whose weights alone are fitted.

package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/hxfit"
	"github.com/hxsql/hxsql/model/internal/marks"
	"github.com/hxsql/hxsql/model/internal/verify"
)

var hxFree = exponentialSum(hxfit.Kernel{Name: "free", Shape: gridOfRates, Refine: refineGrid})

func gridOfRates(_ []float64, r hxfit.Reach) hx.Shape {
	step := fineGrid
	if r.Types*r.Hats.Len() > fewSources {
		step = coarseGrid
	}
	var rates []float64
	for rate := 1 / r.Memory; rate <= r.Fastest; rate *= step {
		rates = append(rates, rate)
	}
	slices.Reverse(rates)
	return exponentials(rates, r.Hats)
}

// An exponential that lies between two rates of the grid is fitted by both,
// with up to 3% too much mass on the fine grid and 11% on the coarse one. Beyond
// fewSources of types times functions of the mark, the fine one costs too much time and noise.
const (
	fineGrid, coarseGrid = 2.0, 4.0
	fewSources           = 2
)

// peakShare of the excitation in two neighbouring scales makes the error of the grid larger than the standard error.
const peakShare = 0.6

// refineGrid takes steps of half the fine grid's around a peak, where the error is then under 1%.
func refineGrid(grid hx.Shape, caused []float64) (hx.Shape, bool) {
	rates := ratesOf(grid)
	for k := 1; k < len(caused); k++ {
		if caused[k-1]+caused[k] <= peakShare*floats.Sum(caused) {
			continue
		}
		for step := 1.0; step < math.Round(2*math.Log2(rates[k-1]/rates[k])); step++ {
			rates = append(rates, rates[k]*math.Exp2(step/2))
		}
	}
	slices.Sort(rates)
	slices.Reverse(rates)
	return exponentials(rates, grid.Marks), len(rates) > len(caused)
}

func ratesOf(shape hx.Shape) (rates []float64) {
	for _, s := range shape.Scales {
		rates = append(rates, s.Decays[0].Rate)
	}
	return rates
}

// exponentials returns a scale of mass 1 for each rate.
func exponentials(rates []float64, basis marks.Basis) hx.Shape {
	shape := hx.Shape{Marks: basis}
	for _, rate := range rates {
		shape.Scales = append(shape.Scales, hx.Scale{Decays: []hx.Decay{{Rate: rate, Height: rate}}, Mass: 1})
	}
	return shape
}

// mostRates is far beyond any fit, and keeps the state of a model that was typed in small.
const mostRates = 1024

// exponentialSum completes a kernel whose shapes are exponentials.
func exponentialSum(k hxfit.Kernel) hxKernel {
	return hxKernel{
		Kernel: k,
		record: func(m *HX, r hxfit.Result) { m.Rates, m.MarkKnots = ratesOf(r.Model.Shape), r.Hats },
		shapeOf: func(m HX) (hx.Shape, error) {
			err := cmp.Or(checkAll("a rate of decay", m.Rates, verify.Tiny), checkAll("a mark's knot", m.MarkKnots, -verify.Huge))
			if !slices.IsSorted(m.MarkKnots) {
				err = errors.New("the knots of the marks must be in order")
			}
			if len(m.Rates) > mostRates {
				return hx.Shape{}, fmt.Errorf("a model has at most %d rates of decay, not %d", mostRates, len(m.Rates))
			}
			return exponentials(m.Rates, marks.Hats(m.MarkKnots)), err
		},
	}
}
