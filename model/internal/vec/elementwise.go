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

// AddWeighted adds to dst each column times its weight. No column may be dst itself.
func AddWeighted(dst, weights []float64, columns [][]float64) {
	k := 0
	for quick := vectored(dst, columns...); quick && k+4 <= len(columns); k += 4 {
		x, w := columns[k:k+4], weights[k:k+4]
		addFourVector(dst, x[0], x[1], x[2], x[3], w[0], w[1], w[2], w[3])
	}
	for ; k < len(columns); k++ {
		Combine(dst, 1, dst, weights[k], columns[k])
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
