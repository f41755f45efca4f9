// Package price measures the variance of a price from its moves alone, with no
// model, and finds what in those moves would mislead a model.
//
// A recorded price is the efficient price plus noise, such as the bounce of
// trades between bid and ask. Noise adds to every squared move, but cancels in
// the sum of neighbouring moves, and all that follows rests on that.
package price

import "math"

// Jumps are the signed sizes of a price's moves, in order, for each session.
type Jumps [][]float64

// Len returns the number of moves.
func (j Jumps) Len() (n int) {
	for _, session := range j {
		n += len(session)
	}
	return n
}

// largest returns the size of the largest move. Sums take it as their unit, so that no power overflows.
func (j Jumps) largest() (size float64) {
	for _, session := range j {
		for _, jump := range session {
			if math.Abs(jump) > size {
				size = math.Abs(jump)
			}
		}
	}
	return size
}

// naive returns the root of the sum of the squared moves, which counts noise as volatility.
func (j Jumps) naive() float64 {
	unit, squares := j.largest(), 0.0
	for _, session := range j {
		for _, jump := range session {
			squares += (jump / unit) * (jump / unit)
		}
	}
	return unit * math.Sqrt(squares)
}
