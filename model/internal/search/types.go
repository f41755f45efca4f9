// Several types, searched one at a time and then together.

package search

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
)

// typeByType profiles each type's beta. Types meet only in the law, and in alpha
// when that is symmetric; otherwise each is profiled on its own likelihood.
func (s *Search) typeByType(x []float64) []Maximum {
	l, types := s.Layout, s.types()
	if l.Symmetric {
		maxima := s.profileAll(x, 0)
		for _, typ := range types {
			maxima = s.profile(maxima[0].X, []int{typ}, 0, types, l.Free(), maxima[0])
		}
		return maxima
	}
	alone := func(x []float64, typ int, free []int, known ...Maximum) []float64 {
		return s.profile(x, []int{typ}, 0, []int{typ}, free, known...)[0].X
	}
	shared := l.Free(coord.Law)
	if l.Law.Pilot != nil {
		shared = nil // the law is already near its maximum, and one type's events might lead it astray
	}
	joint, counts, total := slices.Clone(x), s.Events.Counts(), 0
	for _, typ := range types {
		own := alone(x, typ, append(l.OwnedBy(typ), shared...))
		for _, i := range l.OwnedBy(typ) {
			joint[i] = own[i]
		}
		total += counts[typ]
		for _, i := range shared {
			joint[i] += (own[i] - joint[i]) * float64(counts[typ]) / float64(max(total, 1))
		}
	}
	top := s.convergeAll(joint)
	if len(shared) == 0 {
		return []Maximum{top}
	}
	// Under the law that they share, a type may prefer another beta.
	x = top.X
	for _, typ := range types {
		here := s.maximizer([]int{typ}, nil).converge(x, precisely)
		x = alone(x, typ, l.OwnedBy(typ), here)
	}
	if slices.Equal(x, top.X) {
		return []Maximum{top}
	}
	return ranked([]Maximum{top, s.convergeAll(x)})
}
