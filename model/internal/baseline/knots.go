// The knots of a baseline: found from the events, or evenly spaced.

package baseline

import (
	"math"
	"slices"
)

// A Sample is the events of one type, as the search for knots sees them.
type Sample struct {
	Exposure
	// Phases are those of the events, ascending.
	Phases []float64
	// Memory is the time over which events excite each other, in seconds.
	// Changes that are not much slower than that are left to the kernel.
	Memory float64
}

// Find returns the knots and jumps that the events' counts call for, or none when their rate is flat.
func (sample Sample) Find() []float64 {
	n, total := len(sample.Phases), sample.Total()
	if n < leastEvents {
		return nil
	}
	window := int(min(max(windowMemories*sample.Memory*float64(n)/sample.Extent(), leastWindow), float64(n/leastWindows)))
	s := newSegmenter(sample.cumulative(sample.Phases), total, min(pieceMemories*sample.Memory, total), window)
	cuts := s.partition()
	if len(cuts) == 2 && s.piece(cuts[0], cuts[1]).slopeGain() < leastSlopeGain*s.dispersion {
		return nil
	}
	var knots []float64
	for i, from := range cuts[:len(cuts)-1] {
		p := s.piece(from, cuts[i+1])
		if i > 0 && s.jumps(s.piece(cuts[i-1], from), p) {
			knots = append(knots, sample.phase(from.at))
		}
		for part, parts := 0, s.parts(p); part < parts; part++ {
			knots = append(knots, sample.phase(from.at+p.length*float64(part)/float64(parts)))
		}
	}
	return sample.closeHoles(append(knots, sample.steps[len(sample.steps)-1].To))
}

// closeHoles puts a jump at both ends of each long stretch that was not observed.
func (e Exposure) closeHoles(knots []float64) []float64 {
	covered := e.Covered(e.Extent() * longHole)
	if len(covered) > mostHoles {
		return knots
	}
	for i := 1; i < len(covered); i++ {
		from, to := covered[i-1].To, covered[i].From
		knots = slices.DeleteFunc(knots, func(k float64) bool { return k >= from && k <= to })
		knots = append(knots, from, from, to, to)
	}
	slices.Sort(knots)
	return knots
}

// Spaced returns knots at the multiples of a spacing, but for those within a
// quarter of it of where the observation begins or ends. It gives up, and
// returns false, when there would be more than most.
func (e Exposure) Spaced(spacing float64, most int) (knots []float64, ok bool) {
	for i, c := range e.Covered(spacing) {
		first, last := math.Ceil(c.From/spacing+0.25), math.Floor(c.To/spacing-0.25)
		if !(float64(len(knots))+last-first < float64(most)) {
			return nil, false
		}
		if i > 0 {
			knots = append(knots, knots[len(knots)-1], c.From)
		}
		knots = append(knots, c.From)
		for k := range int(last-first) + 1 {
			knots = append(knots, (first+float64(k))*spacing)
		}
		knots = append(knots, c.To)
	}
	return knots, true
}
