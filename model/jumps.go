// What the moves of a price say about its volatility, with no model.

package model

import "github.com/hxsql/hxsql/model/internal/price"

// Jumps are the signed sizes of a price's moves, in order, for each session:
// the Jump of each [Move] that [Sparse] gives.
type Jumps [][]float64

// RealizedVolatility returns the standard deviation of the change in price over
// the time that the moves span, and its standard error, by a realised kernel that
// withstands bid-ask bounce. It does best on every change, which is a dt of 0.
func (j Jumps) RealizedVolatility() (vol, se float64) { return price.Jumps(j).Realized() }

// Warning says why vol, a volatility over the time that the moves span, would
// mislead: a few of them make most of it, or they undo each other. It reads
// "code: finding; remedy", and is empty if all is well. A vol of NaN is
// checked for outliers alone.
func (j Jumps) Warning(vol float64) string {
	w, found := price.Jumps(j).Outlier()
	if !found { // the way back from a placeholder is no bounce
		w, found = price.Jumps(j).Bounce(vol)
	}
	if !found {
		return ""
	}
	return w.String()
}

// SampledWarning is [Jumps.Warning] for a vol from the moves at [SamplingInterval],
// which may be too few to show their bounce. The receiver holds every change.
func (j Jumps) SampledWarning(vol float64) string {
	if w, found := price.Jumps(j).Lingering(vol); found {
		return w.String()
	}
	return ""
}

// SamplingInterval returns the shortest dt for [Sparse] at which bid-ask bounce
// no longer matters, or else the longest that leaves enough moves for a fit.
// sample gives the moves at a dt, and span is the seconds that they cover.
func SamplingInterval(span float64, sample func(dt float64) (Jumps, error)) (float64, error) {
	return price.Interval(span, func(dt float64) (price.Jumps, error) {
		jumps, err := sample(dt)
		return price.Jumps(jumps), err
	})
}
