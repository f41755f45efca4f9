package model

import "slices"

// typeByType scans each type's beta. Types meet only in the law, and in alpha
// when that is symmetric; otherwise each is scanned on its own likelihood.
func (s *search) typeByType(x []float64) []peak {
	c := s.chart
	types := upTo(len(c.tracks))
	if c.Symmetric {
		peaks := s.scanAll(x, 0)
		for _, typ := range types {
			peaks = s.scan(peaks[0].x, types[typ:typ+1], 0, types, c.free(), peaks[0])
		}
		return peaks
	}
	alone := func(x []float64, typ int, free []int, known ...peak) []float64 {
		return s.scan(x, types[typ:typ+1], 0, types[typ:typ+1], free, known...)[0].x
	}
	dist := slices.DeleteFunc(c.free(), func(i int) bool { return i < c.lawAt })
	if c.family.Pilot != nil {
		dist = nil // it is already near its maximum, and one type's events might lead it astray
	}
	joint, counts, total := slices.Clone(x), s.ev.Counts(), 0
	for _, typ := range types {
		own := alone(x, typ, append(c.ownedBy(typ), dist...))
		for _, i := range c.ownedBy(typ) {
			joint[i] = own[i]
		}
		total += counts[typ]
		for _, i := range dist {
			joint[i] += (own[i] - joint[i]) * float64(counts[typ]) / float64(max(total, 1))
		}
	}
	top := s.climbAll(joint)
	if len(dist) == 0 {
		return []peak{top}
	}
	// Under the law that they share, a type may prefer another beta.
	x = top.x
	for _, typ := range types {
		here := newObjective(s.Job, c, types[typ:typ+1], nil).polish(s.ev, x, precisely)
		x = alone(x, typ, c.ownedBy(typ), here)
	}
	if slices.Equal(x, top.x) {
		return []peak{top}
	}
	return ranked([]peak{top, s.climbAll(x)})
}
