// Several types, searched one at a time and then together.

package search

import (
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/parallel"
	"github.com/hxsql/hxsql/model/internal/params"
)

// typeByType profiles each type's beta. Types meet only in the law, and in alpha
// when that is symmetric; otherwise each is profiled on its own likelihood.
func (s *Search) typeByType(x []float64) []Maximum {
	l := s.Layout
	if l.Symmetric {
		return s.symmetric(x)
	}
	shared := l.Free(coord.Law)
	if l.Law.Pilot != nil {
		shared = nil // the law is already near its maximum, and one type's events might lead it astray
	}
	apart := s.eachType(x, shared, func(own *Search, typ int, free []int) Maximum { return own.profileType(x, typ, free) })
	top := s.convergeAll(s.unscaled(apart, precisely))
	if len(shared) == 0 {
		return []Maximum{top}
	}
	return s.reconsider(top)
}

// symmetric profiles all betas together, and then each alone.
func (s *Search) symmetric(x []float64) []Maximum {
	l, types := s.Layout, s.types()
	maxima := s.profileAll(x, 0)
	if !s.settlesAlphas(maxima[0]) {
		for _, typ := range types {
			maxima = s.profile(maxima[0].X, []int{typ}, 0, types, l.Free(), maxima[0])
		}
		return maxima
	}
	for range mostReconsiderations {
		before := maxima[0].Value
		if maxima = s.reconsider(maxima[0]); !(maxima[0].Value > before+fineMargin) {
			break
		}
	}
	// The first type's beta is the alphas' unit, so it cannot move alone.
	return s.profile(maxima[0].X, types[:1], 0, types, l.Free(), maxima[0])
}

// settlesAlphas reports whether symmetric alphas may be held while one type's beta moves.
func (s *Search) settlesAlphas(top Maximum) bool {
	types := len(s.Layout.Types)
	settled := settlingGain * float64(types)
	return types > mostJointTypes || s.Layout.Many() && s.GainOverNull(top, settled) > settled
}

// reconsider profiles each type again under what the types share, where it may prefer another beta.
func (s *Search) reconsider(top Maximum) []Maximum {
	x := s.eachType(top.X, nil, func(own *Search, typ int, free []int) Maximum {
		return own.profileType(top.X, typ, free, own.maximizer([]int{typ}, nil).converge(top.X, precisely))
	})
	if slices.Equal(x, top.X) {
		return []Maximum{top}
	}
	return ranked([]Maximum{top, s.convergeAll(x)})
}

func (s *Search) profileType(x []float64, typ int, free []int, known ...Maximum) Maximum {
	return s.profile(x, []int{typ}, 0, []int{typ}, free, known...)[0]
}

// eachType maximises for the types side by side, each in its own coordinates and the
// shared ones. It returns x with their results, and the shared ones averaged over the events.
func (s *Search) eachType(x []float64, shared []int, maximize func(own *Search, typ int, free []int) Maximum) []float64 {
	l, joint := s.Layout, slices.Clone(x)
	if s.apart == nil {
		s.apart = make([]*cache, len(l.Types))
	}
	votes := make([][]float64, len(l.Types))
	s.Share(len(l.Types), func(j parallel.Job, typ int) {
		found := x
		if !j.Stopped() {
			found = s.alone(j, typ, func(own *Search) Maximum { return maximize(own, typ, append(l.OwnedBy(typ), shared...)) }).X
		}
		for _, i := range l.OwnedBy(typ) {
			joint[i] = found[i]
		}
		for _, i := range shared {
			votes[typ] = append(votes[typ], found[i])
		}
	})
	total := 0
	for typ, count := range s.Events.Counts() {
		total += count
		for k, i := range shared {
			joint[i] += (votes[typ][k] - joint[i]) * float64(count) / float64(max(total, 1))
		}
	}
	return joint
}

// alone runs a search with one type's own cache, which is kept if its samples are small.
func (s *Search) alone(j parallel.Job, typ int, run func(own *Search) Maximum) Maximum {
	if needsOnlyFirings(s.Layout) || len(s.apart) > mostKeptTypes {
		c := newCache(s.Events)
		defer c.release()
		return run(c.search(j, s.Layout, true))
	}
	if s.apart[typ] == nil {
		s.apart[typ] = newCache(s.Events)
	}
	return run(s.apart[typ].search(j, s.Layout, true))
}

// search returns the search of the cache's events in a layout. Alone says that it is of one type.
func (c *cache) search(j parallel.Job, l *params.Layout, alone bool) *Search {
	if !needsOnlyFirings(l) {
		return &Search{Job: j, cache: c, Layout: l, all: c.everyGap}
	}
	if alone {
		c.memory = column.NewArena()
	}
	return &Search{Job: j, cache: c, Layout: l, all: likelihood.Firings(c.Events, c.memory)}
}

// needsOnlyFirings reports whether [likelihood.Firings] is the dataset of all events, and quicker than any sample.
func needsOnlyFirings(l *params.Layout) bool {
	return l.Many() && l.Law.Memoryless && l.Kernel.ConstantRate && l.Scales == 1
}
