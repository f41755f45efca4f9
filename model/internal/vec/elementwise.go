// Arithmetic on columns, element by element.

package vec

import "math"

// expLimit keeps Exp's results finite and normal.
const expLimit = 700

// Exp sets dst to exp(x), with x clamped to ±700.
func Exp(dst, x []float64) {
	if vectored(dst, x) {
		expVector(dst, x)
		return
	}
	for i := range dst {
		dst[i] = math.Exp(min(max(x[i], -expLimit), expLimit))
	}
}

// Log sets dst to log(x). Every x must be positive, finite and not subnormal.
func Log(dst, x []float64) {
	if vectored(dst, x) {
		logVector(dst, x)
		return
	}
	for i := range dst {
		dst[i] = math.Log(x[i])
	}
}

// Mul sets dst to x*y.
func Mul(dst, x, y []float64) {
	if vectored(dst, x, y) {
		mulVector(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

// Max sets dst to the greater of x and y, which hold no NaN.
func Max(dst, x, y []float64) {
	if vectored(dst, x, y) {
		maxVector(dst, x, y)
		return
	}
	for i := range dst {
		dst[i] = max(x[i], y[i])
	}
}

// Combine sets dst to a*x + b*y.
func Combine(dst []float64, a float64, x []float64, b float64, y []float64) {
	if vectored(dst, x, y) {
		combineVector(dst, x, y, a, b)
		return
	}
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

// Blend sets dst to v*x + w*y.
func Blend(dst, v, x, w, y []float64) {
	if vectored(dst, v, x, w, y) {
		blendVector(dst, v, x, w, y)
		return
	}
	for i := range dst {
		dst[i] = v[i]*x[i] + w[i]*y[i]
	}
}

// Coefficients are those of a polynomial, the constant first.
type Coefficients = [32]float64

// Polynomial sets dst to c[0] + c[1]*x + c[2]*x*x + ...
func Polynomial(dst, x []float64, c *Coefficients) {
	if vectored(dst, x) {
		polynomialVector(dst, x, c)
		return
	}
	for i := range dst {
		sum := 0.0
		for k := len(c) - 1; k >= 0; k-- {
			sum = sum*x[i] + c[k]
		}
		dst[i] = sum
	}
}
