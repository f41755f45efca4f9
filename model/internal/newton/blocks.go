// The step's algebra for a Hessian that is held in blocks.

package newton

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/arrow"
)

// A blockAlgebra is what a stepper needs besides for a problem with Blocks.
type blockAlgebra struct {
	factor            *arrow.Factor
	diagonal, scratch []float64
	chosen            []bool
}

func newBlockAlgebra(shape *arrow.Shape, n int) *blockAlgebra {
	return &blockAlgebra{shape.NewFactor(), make([]float64, n), make([]float64, n), make([]bool, n)}
}

func (s *stepper) factorizeBlocks(at *Point, damping float64) bool {
	b := s.blocks
	clear(b.chosen)
	for _, i := range s.free {
		b.chosen[i] = true
	}
	return b.factor.Factorize(at.Hessian, b.chosen,
		func(i int) float64 { return damping * s.dampingUnit(at, i) },
		func(i int) float64 { return leastPivot * math.Abs(b.diagonal[i]) })
}

func (s *stepper) solveBlocks(rhs []float64) {
	all := s.blocks.scratch
	for j, i := range s.free {
		all[i] = rhs[j]
	}
	s.blocks.factor.Solve(all)
	for j, i := range s.free {
		rhs[j] = all[i]
	}
}
