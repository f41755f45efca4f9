// A baseline without the news of the day that it was fitted to.

package outlook

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/baseline"
)

// smooth returns the running median of a curve. That drops what is brief, and
// keeps steps and ramps, such as those of the open and the close.
func smooth(c baseline.Curve) baseline.Curve {
	if len(c.Knots) < 3 || c.Knots[0] == c.Knots[len(c.Knots)-1] {
		return c
	}
	first, last := c.Knots[0], c.Knots[len(c.Knots)-1]
	cursor, width := baseline.Cursor{Curve: &baseline.Curve{Knots: c.Knots, Levels: c.Levels}}, (last-first)/smoothPoints
	samples := make([]float64, smoothPoints+1)
	out := baseline.Curve{Period: c.Period}
	for i := range samples {
		at := min(first+float64(i)*width, last)
		samples[i], out.Knots = cursor.At(at), append(out.Knots, at)
	}
	var window []float64
	for i := range samples {
		reach := min(smoothReach, i, smoothPoints-i)
		window = append(window[:0], samples[i-reach:i+reach+1]...)
		slices.Sort(window)
		out.Levels = append(out.Levels, window[reach])
	}
	out.Levels = append(out.Levels, c.Levels[c.Outside()])
	return out
}
