package arrow

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestAgainstDenseAlgebra(t *testing.T) {
	blockOf := []int{-1, 0, 0, 2, -1, 2, 0, 2, -1} // block 1 is empty
	chosen := []bool{true, true, false, true, false, true, true, true, true}
	n, shape, random := len(blockOf), NewShape(3, blockOf), rand.New(rand.NewPCG(1, 2))
	matrix := make([]float64, shape.Len())
	for b := range 3 {
		m := len(shape.Variables(b))
		root := mat.NewDense(m, m, nil)
		root.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, root)
		mat.NewDense(m, m, shape.Square(matrix, b)).Mul(root, root.T())
	}
	floats.Scale(-1, matrix)
	dense, v := mat.NewDense(n, n, shape.Dense(matrix)), []float64{1, 0, 0, -2, 0, 3, 0, 0.5, 4}

	product, want := make([]float64, n), mat.NewVecDense(n, nil)
	shape.Times(product, matrix, v)
	if want.MulVec(dense, mat.NewVecDense(n, v)); !floats.EqualApprox(product, want.RawVector().Data, 1e-12) {
		t.Errorf("the product is %v, not %v", product, want.RawVector().Data)
	}

	const ridge = 0.25
	factor, zero := shape.NewFactor(), func(int) float64 { return 0 }
	if !factor.Factorize(matrix, chosen, func(int) float64 { return ridge }, zero) {
		t.Fatal("a definite matrix has no factor")
	}
	solved := slices.Clone(v)
	factor.Solve(solved)
	for i := range n {
		if back := ridge*solved[i] - floats.Dot(dense.RawRowView(i), solved); chosen[i] && math.Abs(back-v[i]) > 1e-10 {
			t.Errorf("the solution gives %v in row %d, not %v", back, i, v[i])
		}
	}
	if got, want := factor.InverseForm(2, v), floats.Dot(v, solved); math.Abs(got-want) > 1e-10 {
		t.Errorf("the form is %v, not %v", got, want)
	}
	if floats.Scale(-1, matrix); factor.Factorize(matrix, chosen, zero, zero) {
		t.Error("a matrix of the wrong sign has a factor")
	}
}
