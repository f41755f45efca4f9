// The logarithm of the normal law's upper tail, for a column at a time.

package model

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// With t = 1/(1 + z/tailScale), what is left of log(Q(z)) after log(t) - z²/2 is
// smooth in t for all z from 0 up. tailRest is its polynomial in 2t - 1, good to 1e-14.
const tailScale = 4

var tailRest = chebyshevFit(func(y float64) float64 {
	t := (y + 1) / 2
	z := tailScale * (1/t - 1)
	if z < 5 {
		return special.NormalLogSurvival(z) + z*z/2 - math.Log(t)
	}
	fraction := z // Laplace's, for the density over the tail
	for n := 60.0; n > 0; n-- {
		fraction = z + n/fraction
	}
	return -special.LogSqrt2Pi - math.Log(fraction*t)
})

// chebyshevFit returns the polynomial that interpolates f at Chebyshev's nodes from -1 to 1.
func chebyshevFit(f func(float64) float64) *vec.Coefficients {
	var sum, basis, before vec.Coefficients
	const n = len(sum)
	basis[0], before[1] = 1, 1 // T_0 and T_-1
	for degree := range n {
		weight := 0.0
		for k := range n {
			angle := math.Pi * (float64(k) + 0.5) / float64(n)
			weight += f(math.Cos(angle)) * math.Cos(float64(degree)*angle) * min(float64(degree+1), 2) / float64(n)
		}
		floats.AddScaled(sum[:], weight, basis[:])
		floats.Scale(-1, before[:])
		floats.AddScaled(before[1:], 2, basis[:n-1])
		basis, before = before, basis
	}
	return &sum
}

// normalLogSurvivals is [special.NormalLogSurvival] for a column.
func normalLogSurvivals(ws *column.Workspace, z []float64) []float64 {
	size, upper := ws.Column(), ws.Column()
	for i, z := range z {
		size[i], upper[i] = math.Abs(z), 0.5+math.Copysign(0.5, z)
	}
	logInverse, t, _ := ws.Log(ws.Affine(1.0/tailScale, size, 1))
	rest := ws.Affine(2, t, -1)
	vec.Polynomial(rest, rest, tailRest)
	logTail := ws.Combine(1, ws.Combine(1, rest, -1, logInverse), -0.5, ws.Mul(z, z))
	// Below 0 it is log(1 - Q(-z)), with the rounding of that difference made good.
	tail := ws.Exp(logTail)
	whole := ws.Affine(-1, tail, 1)
	logWhole, inverse, _ := ws.Log(whole)
	lost := ws.Combine(1, ws.Affine(-1, whole, 1), -1, tail)
	return ws.Blend(upper, logTail, ws.Affine(-1, upper, 1), ws.Blend(lost, inverse, logWhole, ws.Ones()))
}
