// Weighted sums of columns and of their products.

package vec

import "math"

// Dot returns the sum of w*x.
func Dot(w, x []float64) float64 {
	if vectored(w, x) {
		var four [4]float64
		dotsVector(w, x, x, x, x, &four)
		return four[0]
	}
	return dots(w, x, x, x, x)[0]
}

// AddDots adds to sums[j] the sum of w*columns[j].
func AddDots(sums, w []float64, columns [][]float64) {
	var four [4]float64
	last, quick := len(columns)-1, vectored(w, columns...)
	for j := 0; j <= last; j += 4 {
		if x0, x1, x2, x3 := columns[j], columns[min(j+1, last)], columns[min(j+2, last)], columns[min(j+3, last)]; quick {
			dotsVector(w, x0, x1, x2, x3, &four)
		} else {
			four = dots(w, x0, x1, x2, x3)
		}
		for k := j; k <= min(j+3, last); k++ {
			sums[k] += four[k-j]
		}
	}
}

// AddGram adds to sums[j*stride+k], for k <= j, the sum of w*columns[j]*columns[k].
func AddGram(sums []float64, stride int, w []float64, columns [][]float64) {
	var nine [9]float64
	last, quick := len(columns)-1, vectored(w, columns...)
	for j := 0; j <= last; j += 3 {
		x0, x1, x2 := columns[j], columns[min(j+1, last)], columns[min(j+2, last)]
		for k := 0; k <= j; k += 3 {
			if y0, y1, y2 := columns[k], columns[min(k+1, last)], columns[min(k+2, last)]; quick {
				tileVector(w, x0, x1, x2, y0, y1, y2, &nine)
			} else {
				nine = tile(w, x0, x1, x2, y0, y1, y2)
			}
			for row := j; row <= min(j+2, last); row++ {
				for col := k; col <= min(k+2, row); col++ {
					sums[row*stride+col] += nine[3*(row-j)+col-k]
				}
			}
		}
	}
}

// productRows are so few that their product, without its powers of two, stays a normal number.
const productRows = 4096

// LogSums returns the sums of log(1 + r*x), of its derivative x/(1 + r*x), and
// of that derivative's square. r*x must lie from 0 to 1e150. The assembly takes
// the logarithm of a product, which costs a fraction of one for each row.
func LogSums(x []float64, r float64) (logs, ratios, squares float64) {
	if vectored(x) {
		for lo := 0; lo < len(x); lo += productRows {
			var sums [3]float64
			logSumsVector(x[lo:min(lo+productRows, len(x))], r, &sums)
			logs, ratios, squares = logs+sums[0], ratios+sums[1], squares+sums[2]
		}
		return logs, ratios, squares
	}
	for _, x := range x {
		ratio := x / (1 + r*x)
		logs, ratios, squares = logs+math.Log(1+r*x), ratios+ratio, squares+ratio*ratio
	}
	return logs, ratios, squares
}

// A LogJet is the sums that give the derivatives of a sum of log(z), where z =
// base + r*x[0], and x[1] and x[2] are the derivatives of x[0] in some variable.
type LogJet struct {
	Log      float64    // of z
	Ratios   [3]float64 // x[k]/z
	Products [3]float64 // of the first two ratios: 0 with 0, 0 with 1, and 1 with 1
}

// SumLogJet takes those sums over the rows where w is 1. In the others it must be 0.
func SumLogJet(w, base []float64, x *[3][]float64, r float64) (s LogJet) {
	if vectored(w, base, x[0], x[1], x[2]) && len(w) <= productRows {
		var sums [7]float64
		logJetVector(w, base, x[0], x[1], x[2], r, &sums)
		return LogJet{sums[0], [3]float64(sums[1:]), [3]float64(sums[4:])}
	}
	for i, w := range w {
		if w == 0 {
			continue
		}
		z := base[i] + r*x[0][i]
		q0, q1 := x[0][i]/z, x[1][i]/z
		s.Log += math.Log(z)
		s.Ratios = [3]float64{s.Ratios[0] + q0, s.Ratios[1] + q1, s.Ratios[2] + x[2][i]/z}
		s.Products = [3]float64{s.Products[0] + q0*q0, s.Products[1] + q0*q1, s.Products[2] + q1*q1}
	}
	return s
}

// Least returns the least of x, which holds no NaN, or +Inf if it is empty.
func Least(x []float64) float64 {
	if whole := len(x) &^ (Width - 1); whole > Width && vectored(x[:whole]) {
		var lanes [Width]float64
		leastVector(x[:whole], &lanes)
		return min(Least(lanes[:]), Least(x[whole:]))
	}
	least := math.Inf(1)
	for _, x := range x {
		least = min(least, x)
	}
	return least
}

func dots(w, x0, x1, x2, x3 []float64) [4]float64 {
	var s0, s1, s2, s3 float64
	for i, v := range w {
		s0, s1, s2, s3 = s0+v*x0[i], s1+v*x1[i], s2+v*x2[i], s3+v*x3[i]
	}
	return [4]float64{s0, s1, s2, s3}
}

// tile returns the sum of w*x[j]*y[k] at 3*j+k.
func tile(w, x0, x1, x2, y0, y1, y2 []float64) (sums [9]float64) {
	for j, column := range [3][]float64{x0, x1, x2} {
		var s0, s1, s2 float64
		for i, v := range w {
			v *= column[i]
			s0, s1, s2 = s0+v*y0[i], s1+v*y1[i], s2+v*y2[i]
		}
		sums[3*j], sums[3*j+1], sums[3*j+2] = s0, s1, s2
	}
	return sums
}
