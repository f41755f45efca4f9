// Package baseline holds a base rate that moves: a curve that is straight
// between knots and can jump, and the search for those knots.
package baseline

import (
	"math"
	"sort"
)

// A Curve is a sum of hat functions, one for each knot, and of a last one that
// is 1 outside the knots. A knot that is given twice is a jump, at which the
// curve still has its earlier level. With no knots the curve is constant.
type Curve struct {
	Knots  []float64 // in seconds, ascending
	Levels []float64 // one for each hat
	Period float64   // with which the curve repeats, or 0
}

// Outside returns the number of the hat that lies outside the knots.
func (c *Curve) Outside() int { return len(c.Knots) }

// Phase returns a time's place in a period, or the time when the period is 0.
func Phase(t, period float64) float64 {
	if period == 0 {
		return t
	}
	return min(max(t-period*math.Floor(t/period), 0), period)
}

// A Cursor reads a curve, fastest at times that lie near each other.
type Cursor struct {
	*Curve
	next int // the first knot that is not before the last time read
}

// seek finds the piece that holds the phase x, and reports whether it lies between knots.
func (c *Cursor) seek(x float64) bool {
	if k := c.next; k > 0 && k < len(c.Knots) && c.Knots[k-1] < x && x <= c.Knots[k] {
		return true
	}
	c.next = sort.SearchFloat64s(c.Knots, x)
	if c.next == 0 && len(c.Knots) > 1 && x == c.Knots[0] && x < c.Knots[1] {
		c.next = 1
	}
	return c.next > 0 && c.next < len(c.Knots)
}

// Hats returns the first of the two hats that are not 0 at a time, and the
// value of the second, with which it sums to 1.
func (c *Cursor) Hats(t float64) (first int, second float64) { return c.hats(Phase(t, c.Period)) }

func (c *Cursor) hats(x float64) (first int, second float64) {
	if !c.seek(x) {
		return c.Outside(), 0
	}
	from, to := c.Knots[c.next-1], c.Knots[c.next]
	return c.next - 1, (x - from) / (to - from)
}

// At returns the curve's level at a time.
func (c *Cursor) At(t float64) float64 { return c.level(c.Hats(t)) }

func (c *Cursor) level(first int, second float64) float64 {
	if second == 0 {
		return c.Levels[first]
	}
	return c.Levels[first] + second*(c.Levels[first+1]-c.Levels[first])
}

// Integral returns the curve's integral over so many seconds from a time.
func (c *Cursor) Integral(from, seconds float64) (sum float64) {
	if len(c.Knots) == 0 {
		return seconds * c.Levels[0]
	}
	x := Phase(from, c.Period)
	if c.seek(x) && x+seconds <= c.Knots[c.next] { // so that the bits do not depend on what was read before
		return seconds * c.level(c.hats(x+seconds/2))
	}
	c.Areas(from, seconds, func(hat int, area float64) { sum += area * c.Levels[hat] })
	return sum
}

// Span returns [Cursor.Integral], and the level so much later than its end, in one look where it can.
func (c *Cursor) Span(from, seconds, later float64) (integral, level float64) {
	if x := Phase(from, c.Period); len(c.Knots) > 0 && c.seek(x) && x+seconds+later <= c.Knots[c.next] {
		k := c.next - 1
		slope := (c.Levels[k+1] - c.Levels[k]) / (c.Knots[k+1] - c.Knots[k])
		if x -= c.Knots[k]; c.Levels[k] < steepest*c.Levels[k+1] {
			return seconds * (c.Levels[k] + slope*(x+seconds/2)), c.Levels[k] + slope*(x+seconds+later)
		}
	}
	return c.Integral(from, seconds), c.At(from + seconds + later)
}

// A piece that falls by more than a factor of steepest could be taken below 0 by rounding in its slope.
const steepest = 1e9

// Areas calls add with the parts of each hat's integral over so many seconds from a time.
func (c *Cursor) Areas(from, seconds float64, add func(hat int, area float64)) {
	x := Phase(from, c.Period)
	if c.Period > 0 && x+seconds > c.Period {
		c.areas(x, c.Period-x, 1, add)
		x, seconds = 0, seconds-(c.Period-x)
		if whole := math.Floor(seconds / c.Period); whole > 0 {
			c.areas(0, c.Period, whole, add)
			seconds = Phase(seconds, c.Period)
		}
	}
	c.areas(x, seconds, 1, add)
}

func (c *Cursor) areas(x, seconds, times float64, add func(hat int, area float64)) {
	c.seek(x)
	for k := c.next; seconds > 0; k++ {
		part := seconds
		if k < len(c.Knots) {
			part = min(part, c.Knots[k]-x)
		}
		switch {
		case part <= 0:
			continue
		case k == 0 || k == len(c.Knots):
			add(c.Outside(), times*part)
		default:
			second := (x - c.Knots[k-1] + part/2) / (c.Knots[k] - c.Knots[k-1])
			add(k-1, times*part*(1-second))
			add(k, times*part*second)
		}
		if seconds -= part; seconds > 0 {
			x = c.Knots[k]
		}
	}
}
