// The profile likelihood over the grid of betas, and the maxima that it points to.

package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A profile finds the maxima of the likelihood over one beta, or over several
// that move together, in three steps.
//
//  1. At every point of the grid it maximises over the other parameters, on a sample.
//  2. It drops the points that are worse than the best by more than sampling
//     error and the coarseness of the grid can explain. While many are left it
//     maximises at them again on a larger sample, and in the end on all events.
//  3. From those that are left it maximises on all events, with beta free.
type profile struct {
	*Search
	betas, ratios []int // the coordinates of the profiled scales
	free          []int
	held, joint   *maximiser // with all decays held, and with them free
	points        []point
}

// A point is the profile at one beta of the grid.
type point struct {
	x       []float64
	value   float64
	terms   []float64 // each sampled row's part of value
	round   int       // in which it was last maximised
	deficit float64   // below the best point of that round
	margin  float64   // the deficit that it could have and still hold the maximum
	excited bool      // its alphas are not all zero
	peak    bool      // it is no lower than its neighbours
}

func (p *point) candidate() bool { return p.deficit <= p.margin }

// profile returns maxima of the likelihood of the types, best first. It moves
// the given scale of the profiled types, and the other coordinates in free with
// it. Known maxima are not sought again.
func (s *Search) profile(x []float64, profiled []int, scale int, types, free []int, known ...Maximum) []Maximum {
	pr := profile{Search: s, free: free, joint: s.maximiser(types, free), points: make([]point, s.Grid.Points)}
	for _, typ := range profiled {
		at := s.Layout.Types[typ].Scales[scale]
		if slices.Contains(free, at.Beta()) {
			pr.betas = append(pr.betas, at.Beta())
		}
		for _, a := range at.Alphas {
			pr.ratios = append(pr.ratios, a.Ratio)
		}
	}
	if len(pr.betas) == 0 {
		return []Maximum{pr.joint.converge(x, precisely)}
	}
	pr.held = s.maximiser(types, s.Layout.WithoutDecays(free))
	pr.screen(x, types)
	return pr.refine(known)
}

// screen narrows the grid down to a few candidates, on ever larger samples.
func (pr *profile) screen(x []float64, types []int) {
	size := pr.sampleSize()
	for round, left := 1, params.Indices(len(pr.points)); ; round, size = round+1, size*sampleGrowth {
		data := pr.dataset(types, size)
		pr.sweep(data, left, x, round)
		top := pr.compare(data, left)
		candidates := slices.DeleteFunc(slices.Clone(left), func(i int) bool { return !pr.points[i].candidate() })
		if data == pr.all || len(candidates) <= mostCandidates || pr.Stopped() {
			return
		}
		x = top.x
		left = slices.DeleteFunc(left, func(i int) bool {
			return !slices.Contains(candidates, i-1) && !slices.Contains(candidates, i) && !slices.Contains(candidates, i+1)
		})
	}
}

// sweep maximises at each of the points, outwards from the one nearest to x, starting each from the last.
func (pr *profile) sweep(data likelihood.Dataset, points []int, x []float64, round int) {
	var terms [][]float64
	if s, ok := data.(*sample); ok {
		terms = pr.Grid.columns(len(points), s.rows)
	}
	highest, tolerance := math.Inf(-1), roughGain*data.Weight()
	enough := func(at *newton.Point, gain, _ float64) bool {
		return gain < tolerance || hopeless*gain < highest-at.Value
	}
	visit := func(k int, from []float64) []float64 {
		p := &pr.points[points[k]]
		if p.x != nil {
			from = p.x
		}
		if p.terms = nil; terms != nil {
			p.terms = terms[k]
		}
		pr.held.RowTerms = p.terms
		m := pr.held.maximise(data, pr.startAt(pr.Grid.LogBeta(points[k]), from), enough)
		p.x, p.value, p.round, highest = m.X, m.Value, round, max(highest, m.Value)
		p.excited = slices.ContainsFunc(pr.ratios, func(i int) bool { return m.X[i] > 0 })
		if m.Outcome == newton.Undefined {
			return from
		}
		return m.X
	}
	first, _ := slices.BinarySearch(points, pr.Grid.nearest(x[pr.betas[0]]))
	middle := visit(first, x)
	for k, from := first+1, middle; k < len(points); k++ {
		from = visit(k, from)
	}
	for k, from := first-1, middle; k >= 0; k-- {
		from = visit(k, from)
	}
}

// startAt moves x to a beta, and revives any alpha of zero.
func (pr *profile) startAt(logBeta float64, x []float64) []float64 {
	x = slices.Clone(x)
	for _, i := range pr.betas {
		x[i] = logBeta
	}
	for _, i := range pr.ratios {
		if pr.held.Position(i) >= 0 && x[i] == 0 {
			x[i] = pr.Layout.Coordinates[i].Start / revival
		}
	}
	return x
}

// compare sets the deficit and the margin of each of the points, and returns the best.
func (pr *profile) compare(data likelihood.Dataset, points []int) *point {
	top := &pr.points[slices.MaxFunc(points, func(i, j int) int { return cmp.Compare(pr.points[i].value, pr.points[j].value) })]
	for _, i := range points {
		p, below, above := &pr.points[i], pr.neighbour(i, -1), pr.neighbour(i, 1)
		p.peak = p.value >= max(below.value, above.value)
		p.deficit, p.margin = top.value-p.value, data.Weight()
		if bend := 2*p.value - below.value - above.value; verify.Finite(bend) {
			p.margin += bendShare * max(bend, 0)
		}
		if s, ok := data.(*sample); ok {
			p.margin += s.weight + noiseDeviations*s.noise(p.terms, top.terms)
		}
	}
	return top
}

// neighbour returns the next point up or down, or the point itself when no value of that one compares.
func (pr *profile) neighbour(i, direction int) *point {
	if j := i + direction; j >= 0 && j < len(pr.points) && pr.points[j].round == pr.points[i].round {
		return &pr.points[j]
	}
	return &pr.points[i]
}

// refine maximises from the candidates, and from other peaks that may be close enough to mention.
func (pr *profile) refine(known []Maximum) []Maximum {
	order := params.Indices(len(pr.points))
	slices.SortFunc(order, func(i, j int) int {
		a, b := &pr.points[i], &pr.points[j]
		return cmp.Or(b.round-a.round, cmp.Compare(a.deficit, b.deficit), i-j)
	})
	maxima, rivals := slices.Clone(known), 0
	if slices.ContainsFunc(pr.points, func(p point) bool { return !p.excited && p.deficit+p.margin < LeastGain }) {
		rivals = mostRivals // even the best maximum means nothing
	}
	near := func(logBeta, steps float64) bool {
		return slices.ContainsFunc(maxima, func(m Maximum) bool { return math.Abs(m.X[pr.betas[0]]-logBeta) < steps*GridStep })
	}
	for _, i := range order {
		p, logBeta := &pr.points[i], pr.Grid.LogBeta(i)
		switch {
		case len(maxima) == 0:
		case !p.excited || near(logBeta, sameHill) || !p.peak && near(logBeta, sameSlope):
			continue
		case p.candidate():
		case p.peak && rivals < mostRivals && p.deficit-p.margin < RivalMargin(maxima[0].Value):
			rivals++
		default:
			continue
		}
		repeats := false
		m := pr.joint.converge(pr.vertex(i), func(at *newton.Point, gain, length float64) bool {
			repeats = len(maxima) > 0 && at.Value+repeatSafety*gain < maxima[0].Value+repeatMargin && near(at.X[pr.joint.Position(pr.betas[0])], sameTop)
			return repeats || precisely(at, gain, length)
		})
		if !repeats {
			maxima = ranked(append(maxima, m))
		}
	}
	return maxima
}

// vertex returns the top of the parabola through a point and its neighbours, if it is the highest of them.
func (pr *profile) vertex(i int) []float64 {
	p, below, above := &pr.points[i], pr.neighbour(i, -1), pr.neighbour(i, 1)
	t := (above.value - below.value) / (2 * (2*p.value - below.value - above.value))
	if !p.peak || below == p || above == p || !below.excited || !above.excited || !verify.Finite(t) {
		return p.x
	}
	x := slices.Clone(p.x)
	for _, k := range pr.free {
		x[k] += t*(above.x[k]-below.x[k])/2 + t*t*(above.x[k]-2*p.x[k]+below.x[k])/2
	}
	return x
}

// RivalMargin is how far below the best value another maximum is still worth a word.
func RivalMargin(best float64) float64 { return max(rivalGap, rivalShare*math.Abs(best)) }
