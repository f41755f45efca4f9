// The buckets that could hold the largest difference, by branch and bound.

package ks

import "slices"

// A mark is a bucket's lower edge, with the law's share and the sample's count below it.
type mark struct {
	bucket, below int
	law           float64
}

// A stretch is the buckets between two marks.
type stretch struct{ from, to mark }

func (r stretch) count() int { return r.to.below - r.from.below }

// ways is the parts that a stretch is cut into. Fewer would call the law more often, and more at more places.
const ways = 4

// cleared reports whether no difference in a stretch can pass the largest one seen.
func (s *search) cleared(r stretch) bool {
	return r.count() == 0 || max(float64(r.to.below)/s.size-r.from.law, r.to.law-float64(r.from.below)/s.size) <= s.largest
}

// suspects cuts the stretches that are not cleared until they are single buckets.
// It works level by level, so that the largest is nearly known before much is cut.
func (s *search) suspects() []stretch {
	s.open, s.single = append(s.open[:0], stretch{mark{}, mark{s.buckets(), int(s.size), 1}}), s.single[:0]
	for len(s.open) > 0 {
		s.next = s.next[:0]
		for _, r := range s.open {
			switch {
			case s.cleared(r):
			case r.to.bucket-r.from.bucket == 1:
				s.single = append(s.single, r)
			default:
				s.next = append(s.next, r)
			}
		}
		s.cut()
	}
	return slices.DeleteFunc(s.single, s.cleared)
}

// cut makes the parts of the next stretches the open ones.
func (s *search) cut() {
	stride := func(r stretch) int { return (r.to.bucket - r.from.bucket + ways - 1) / ways }
	s.values = s.values[:0]
	for _, r := range s.next {
		for b := r.from.bucket + stride(r); b < r.to.bucket; b += stride(r) {
			s.values = append(s.values, s.edge(b))
		}
	}
	s.cdf(s.values)
	law := s.values
	s.open = s.open[:0]
	for _, r := range s.next {
		from := r.from
		for b := r.from.bucket + stride(r); b < r.to.bucket; b += stride(r) {
			m, sample := mark{b, int(s.below[b]), law[0]}, float64(s.below[b])/s.size
			s.largest = max(s.largest, m.law-sample, sample-m.law)
			s.open, from, law = append(s.open, stretch{from, m}), m, law[1:]
		}
		s.open = append(s.open, stretch{from, r.to})
	}
}
