// The largest difference between two distribution functions, by branch and bound.

package ks

// A search holds the largest difference that has been seen.
type search struct {
	cdf     func(float64) float64
	share   float64 // of the sample, that one value is
	largest float64
}

// A mark is a numbered place on the axis, with the law's and the sample's share below it.
type mark struct {
	at          int
	law, sample float64
}

// narrow halves the stretch between two marks until it finds the single steps
// in which the difference could pass the largest one seen. It works level by
// level, so that the largest is nearly known before much is split.
func (s *search) narrow(first, last mark, measure func(at int) mark) (steps []int) {
	bound := func(r [2]mark) float64 { return max(r[1].sample-r[0].law, r[1].law-r[0].sample) }
	const usual = 256 // stretches, which then stay on the stack
	queue, single := append(make([][2]mark, 0, usual), [2]mark{first, last}), make([][2]mark, 0, usual/4)
	for next := 0; next < len(queue); next++ {
		switch r := queue[next]; {
		case r[0].sample == r[1].sample || bound(r) <= s.largest:
		case r[1].at-r[0].at <= 1:
			single = append(single, r)
		default:
			middle := measure((r[0].at + r[1].at) / 2)
			queue = append(queue, [2]mark{r[0], middle}, [2]mark{middle, r[1]})
		}
	}
	for _, r := range single {
		if bound(r) > s.largest {
			steps = append(steps, r[0].at)
		}
	}
	return steps
}

// suspects returns the buckets that could hold the largest difference.
func (s *search) suspects(h *histogram) []int {
	return s.narrow(mark{0, 0, 0}, mark{h.buckets(), 1, 1}, func(b int) mark {
		m := mark{b, s.cdf(h.edge(b)), float64(h.below[b]) * s.share}
		s.largest = max(s.largest, m.law-m.sample, m.sample-m.law)
		return m
	})
}

// sorted takes the differences at sorted values, of the given ranks, into account.
func (s *search) sorted(values []float64, rank func(int) int) {
	if len(values) == 0 {
		return
	}
	measure := func(i int) mark {
		m := mark{i, s.cdf(values[i]), float64(rank(i)) * s.share}
		s.largest = max(s.largest, m.law-m.sample, m.sample+s.share-m.law)
		return m
	}
	s.narrow(measure(0), measure(len(values)-1), measure)
}
