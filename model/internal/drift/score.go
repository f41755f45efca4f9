// A score test of the constant base rate.
//
// The alternative adds a straight line of its own to the base rate in each stretch
// of the series. The statistic is the sum of squares that regressing 1 on those
// lines' scores explains, and is chi-square under the model. A slow excitation
// follows the rate and leaves that test little to find, so u joins the regression in
// a second test. Both are made on stretches of every length, by doubling.

package drift

import "math"

const (
	// A stretch has shortestStretch events or more, for the chi-square law to hold.
	shortestStretch = 2 * smallestCell
	// A statistic must be as rare as so many standard deviations of a normal law.
	sureDeviations = 3.7
	// In stretches of m events, the skew of s makes the first up to 1 + skewEvents/m times too large.
	skewEvents = 16
	// Under a fast excitation it must also be over its mean by wideDrift an event,
	// which raises a branching ratio of 0.5 by about 0.05.
	wideDrift = 0.015
	// Lines take up some of a true excitation's swings, as they do of a random
	// walk's. That makes the second statistic up to so many times too large.
	walkInflation = 2.4
	// With the lines in place, the excitation must fall by leastFall of itself.
	leastFall = 0.1
)

// A regression is that of 1 on some columns, and then on what they leave of u.
type regression struct {
	explained          float64
	score, information float64 // of u
	columns            int
}

// add adds a column that is orthogonal to the others, from its sum, its sum of squares and its product with u.
func (r *regression) add(sum, squares, withU float64) {
	perSquare := 1 / squares
	r.explained += sum * sum * perSquare
	r.score -= sum * withU * perSquare
	r.information -= withU * withU * perSquare
	r.columns++
}

// addLine adds a stretch's level and, unless one cell has nearly all the weight, its slope.
func (r *regression) addLine(a *stretch) {
	const leastVariance = 0.01 // of t
	r.add(a.s, a.ss, a.su)
	centre := a.sst / a.ss
	if squares := a.sstt - centre*a.sst; squares > leastVariance*a.ss {
		r.add(a.st-centre*a.s, squares, a.sut-centre*a.su)
	}
}

// change is that of the factor on the excitation.
func (r *regression) change() float64 { return r.score / r.information }

func (r *regression) explainedWithU() float64 { return r.explained + r.score*r.change() }

// scoreTest asks for more evidence by chances, the logarithm of the number of such tests. It joins the cells in place.
func (t *test) scoreTest(all *sums, chances float64) verdict {
	// A model that is no maximum of this likelihood gains from another constant rate, and that is no drift.
	constant := regression{score: all.u, information: all.uu}
	constant.add(all.whole.s, all.whole.ss, all.whole.su)
	found, needed := steady, sureDeviations+chances/sureDeviations
	for stretches, events := all.cells, float64(shortestStretch); len(stretches) > 1; events *= 2 {
		before := len(stretches)
		if stretches = join(stretches, events); len(stretches) == before && events > shortestStretch {
			continue
		}
		r := regression{score: all.u, information: all.uu}
		for i := range stretches {
			r.addLine(&stretches[i])
		}
		degrees := float64(r.columns - 1)
		sure := func(statistic float64) bool { return degrees > 0 && statistic > chiSquareAt(needed, degrees) }
		falls := constant.change()-r.change() > leastFall
		switch statistic := r.explained - constant.explained; {
		case falls && sure((r.explainedWithU()-constant.explainedWithU())/walkInflation):
			return inflates
		case !sure(statistic / (1 + skewEvents*float64(len(stretches))/all.whole.events)):
		case falls && t.memory > smallestCell:
			return inflates
		case statistic-degrees > wideDrift*all.whole.events:
			found = varies
		}
	}
	return found
}

// join joins neighbours, in place, until each has so many events. The last takes what is left over.
func join(stretches []stretch, events float64) []stretch {
	last := 0
	for i := 1; i < len(stretches); i++ {
		if stretches[last].events < events {
			stretches[last].add(&stretches[i])
		} else {
			last++
			stretches[last] = stretches[i]
		}
	}
	if last > 0 && stretches[last].events < events/2 {
		stretches[last-1].add(&stretches[last])
		last--
	}
	return stretches[:last+1]
}

// chiSquareAt returns the chi-square number that is as rare as a normal one, by Wilson and Hilferty's cube.
func chiSquareAt(deviations, degrees float64) float64 {
	variance := 2 / (9 * degrees)
	root := 1 - variance + deviations*math.Sqrt(variance)
	return degrees * root * root * root
}
