package qp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// The conditions of Karush, Kuhn and Tucker prove a maximum of a concave problem.
func TestSolutionsMeetTheConditionsOfAMaximum(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		n := 1 + r.IntN(25)
		a, lower, x := make([]float64, n*n), make([]float64, n), make([]float64, n)
		for range n + 3 {
			for j := range x {
				x[j] = r.Float64() * math.Pow(3, float64(j%7))
			}
			x[n-1] = x[0] // two equal columns
			for j := range x {
				floats.AddScaled(a[j*n:][:n], x[j], x)
			}
		}
		for j := range lower {
			lower[j] = -float64(r.IntN(3)) * r.Float64()
		}
		solver, _ := New(a, lower)
		for range 3 {
			g := make([]float64, n)
			for j := range g {
				g[j] = r.NormFloat64() * math.Sqrt(a[j*n+j])
			}
			s := solver.Maximize(g)
			for j := range s {
				slope := (g[j] - floats.Dot(a[j*n:][:n], s)) / math.Sqrt(a[j*n+j])
				if s[j] < lower[j] || slope > 1e-5 || s[j] > lower[j] && slope < -1e-5 {
					t.Fatalf("trial %d: variable %d is at %g over a bound of %g, with a slope of %g", trial, j, s[j], lower[j], slope)
				}
			}
		}
	}
}
