// The shortest interval of sampling at which bounce no longer matters.

package price

import (
	"iter"
	"math"
)

const (
	// harmlessBounce is the factor by which noise may raise a volatility and not matter.
	harmlessBounce = 1.1
	// fewestMoves is the least that a longer interval must leave for a fit.
	fewestMoves = 30
	// finestShare is the shortest interval tried after 0, as a share of the mean gap between moves.
	finestShare = 0.01
)

// Interval returns the shortest sampling interval at which bounce no longer
// matters: where the root of the sum of the squared moves has come down to the
// realised volatility. Failing that, it is the longest that leaves enough moves.
// sample gives the moves at an interval, and span is the seconds that they cover.
func Interval(span float64, sample func(dt float64) (Jumps, error)) (float64, error) {
	every, err := sample(0)
	if err != nil || every.Len() < fewestMoves {
		return 0, err
	}
	vol, se := every.Realized()
	enough := harmlessBounce*vol + se
	if !(every.naive() > enough) {
		return 0, nil
	}
	longest := 0.0
	for dt := range roundNumbers(finestShare*span/float64(every.Len()), span) {
		jumps, err := sample(dt)
		if err != nil || jumps.Len() < fewestMoves {
			return longest, err
		}
		if longest = dt; jumps.naive() <= enough {
			break
		}
	}
	return longest, nil
}

// roundNumbers yields 1, 2 and 5 times the powers of ten, from lo up to hi.
func roundNumbers(lo, hi float64) iter.Seq[float64] {
	return func(yield func(float64) bool) {
		if !(lo > 0) || math.IsInf(hi, 0) {
			return
		}
		for power := int(math.Floor(math.Log10(lo))); ; power++ {
			for _, digit := range []float64{1, 2, 5} {
				if x := digit * math.Pow10(power); x > hi || x >= lo && !yield(x) {
					return
				}
			}
		}
	}
}
