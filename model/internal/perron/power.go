// The power method, which is far quicker than a full decomposition for a large matrix.

package perron

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// Up to smallOrder, a full decomposition is as quick.
	smallOrder = 8
	// mostPowers reach full precision when the second eigenvalue is up to 97% of the first.
	mostPowers = 1000
	precision  = 1e-14
)

// dominant returns the radius and the right Perron vector, if the power method finds
// them. The radius lies between the least and the most that a step multiplies an entry by.
func dominant(a []float64, n int) (radius float64, vector []float64, ok bool) {
	if n <= smallOrder {
		return 0, nil, false
	}
	vector, next := slices.Repeat([]float64{1}, n), make([]float64, n)
	for range mostPowers {
		least, most := math.Inf(1), 0.0
		for i, v := range vector {
			if next[i] = floats.Dot(a[i*n:][:n], vector); v > 0 {
				least, most = min(least, next[i]/v), max(most, next[i]/v)
			}
		}
		if !(most > 0) {
			break
		}
		if most-least < precision*most {
			return (least + most) / 2, vector, true
		}
		floats.ScaleTo(vector, 1/floats.Max(next), next)
	}
	return 0, nil, false
}

// slopesByPowers is [Slopes], if the power method finds both vectors.
func slopesByPowers(a []float64, n int) (slopes []float64, ok bool) {
	_, right, ok := dominant(a, n)
	if !ok {
		return nil, false
	}
	slopes = make([]float64, n*n) // at first the transpose
	for k, v := range a {
		slopes[k%n*n+k/n] = v
	}
	_, left, ok := dominant(slopes, n)
	for i, u := range left {
		floats.ScaleTo(slopes[i*n:][:n], u/floats.Dot(left, right), right)
	}
	return slopes, ok
}
