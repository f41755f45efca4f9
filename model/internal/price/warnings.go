// Prices whose volatility would mislead: bounce and outliers.

package price

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hxsql/hxsql/model/internal/warning"
)

const (
	// harmfulBounce is the factor by which a volatility must be too high for a warning.
	harmfulBounce = 1.25
	// bounceLevel is the size of the test at each bandwidth, of which a day has about five.
	bounceLevel = 2e-4
	// A move is an outlier at so many times the ninth decile of the sizes, which
	// an ordinary heavy tail does not reach. The multiple of the median is for
	// placeholders so frequent that they are that decile.
	beyondDecile, beyondMedian = 20, 100
)

// Bounce warns if the moves undo each other, and a model that gives them the
// volatility vol over their span has not allowed for it.
//
// Noise can only raise a realised kernel. So at any bandwidth, one that lies far
// below both vol and the squared moves shows that vol is too high. Without noise
// it is about chi-square, with a degree of freedom for each window.
func (j Jumps) Bounce(vol float64) (w warning.Warning, found bool) {
	n, unit := j.Len(), j.largest()
	claimed := math.Pow(min(vol, j.naive())/unit, 2)
	for halfWidth := 2; halfWidth <= n/fewestWindows && !found; halfWidth *= 4 {
		variance, _ := j.kernel(halfWidth, unit)
		law := distuv.ChiSquared{K: float64(n) / (parzenOverlap * float64(halfWidth))}
		found = variance*harmfulBounce*harmfulBounce < claimed && law.CDF(law.K*variance/claimed) < bounceLevel
	}
	if !found {
		return w, false
	}
	realized, _ := j.Realized()
	return warning.Warning{
		Code:    warning.Bounce,
		Finding: fmt.Sprintf("the price's moves undo each other, as between bid and ask, so vol is about %.1f times too high", vol/realized),
		Remedy:  "use realized_vol, mid-prices, or a longer dt, which dt: 'auto' chooses",
	}, true
}

// Lingering warns if vol, from a sample of these moves, is still far above their realised volatility.
func (j Jumps) Lingering(vol float64) (w warning.Warning, found bool) {
	realized, se := j.Realized()
	return warning.Warning{
		Code:    warning.Bounce,
		Finding: fmt.Sprintf("the bounce has outlasted the interval, so vol is about %.1f times too high", vol/realized),
		Remedy:  "use realized_vol, or mid-prices",
	}, vol > max(harmfulBounce*realized, realized+2*se)
}

// Outlier warns if moves far larger than the rest make most of the sum of squares.
func (j Jumps) Outlier() (w warning.Warning, found bool) {
	n, unit := j.Len(), j.largest()
	sizes := make([]float64, 0, n)
	var all, fourth float64
	for _, session := range j {
		for _, jump := range session {
			size := math.Abs(jump) / unit
			sizes, all, fourth = append(sizes, size), all+size*size, fourth+size*size*size*size
		}
	}
	// Moves beyond a limit can make half of the squares only if it is under
	// highest. Most series have too high a median for that, and are spared the sort.
	highest, small := math.Sqrt(2*fourth/all), 0
	for _, size := range sizes {
		if size*beyondDecile < highest {
			small++
		}
	}
	if small == 0 || small < n/2 {
		return w, false
	}
	slices.Sort(sizes)
	limit := min(beyondDecile*sizes[(n-1)*9/10], beyondMedian*sizes[(n-1)/2])
	count, theirs := 0, 0.0
	for _, size := range sizes {
		if size > limit {
			count, theirs = count+1, theirs+size*size
		}
	}
	if !(theirs > all/2) {
		return w, false
	}
	return warning.Warning{
		Code:    warning.Outlier,
		Finding: fmt.Sprintf("%.0f%% of the moves' variance comes from %d of the %d, of up to %.4g in size", 100*theirs/all, count, n, unit),
		Remedy:  "filter out placeholder prices such as 0, or mark nights with session",
	}, true
}
