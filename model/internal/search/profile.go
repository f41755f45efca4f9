// The profile likelihood over the grid of betas, and the maxima that it points to.

package search

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A profile finds the maxima of the likelihood over one beta, or over several
// that move together, in four steps.
//
//  1. At every point of the grid it maximises over the other parameters, on a sample.
//  2. It drops the points that are worse than the best by more than sampling
//     error and the coarseness of the grid can explain. While many are left it
//     maximises at them again on a larger sample, and in the end on all events.
//  3. From those that are left it maximises on all events, with beta free.
//  4. Unless the best maximum is sharp and alone, it looks between the points.
//     Where the profile is plainly flat, it does so before step 3.
type profile struct {
	*Search
	betas, ratios []int // the coordinates of the profiled scales
	free          []int
	types         []int
	held, joint   *maximizer         // with all decays held, which is nil until it is needed, and with them free
	points        []point            // of the grid
	round         int                // of sweeps, so far
	data          likelihood.Dataset // of the last sweep
	highest       float64            // value of that sweep, so far

	// The points between those of the grid, and the memory of every x and list.
	between []point
	numbers []float64
	indices []int
}

var profiles = sync.Pool{New: func() any { return new(profile) }}

// A point is the profile at one beta.
type point struct {
	logBeta float64
	x       []float64
	value   float64
	terms   []float64 // each sampled row's part of value
	round   int       // in which it was last maximised
	deficit float64   // below the best point of that round
	bend    float64   // minus the second difference of value, where that is positive
	margin  float64   // the deficit that it could have and still hold the maximum
	excited bool      // its alphas are not all zero
	peak    bool      // it is no lower than its neighbours
}

// profile returns maxima of the likelihood of the types, best first. It moves
// the given scale of the profiled types, and the other coordinates in free with
// it. Known maxima are not sought again.
func (s *Search) profile(x []float64, profiled []int, scale int, types, free []int, known ...Maximum) []Maximum {
	pr := profiles.Get().(*profile)
	defer pr.release()
	pr.Search, pr.types, pr.free, pr.joint = s, types, free, s.maximizer(types, free)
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
	for i := range s.Grid.Points {
		pr.points = append(pr.points, point{logBeta: s.Grid.LogBeta(i)})
	}
	pr.screen(x)
	if pr.flat() { // the closer look is sure to come, and gives better starts
		return pr.refine(pr.subdivide(slices.Clone(known)), true)
	}
	maxima := pr.refine(slices.Clone(known), false)
	if pr.looksCloser(maxima) {
		return pr.subdivide(maxima)
	}
	return maxima
}

// release passes the profile's memory on to a later one.
func (pr *profile) release() {
	pr.held.release()
	pr.joint.release()
	*pr = profile{
		betas: pr.betas[:0], ratios: pr.ratios[:0], points: pr.points[:0],
		between: pr.between[:0], numbers: pr.numbers[:0], indices: pr.indices[:0],
	}
	profiles.Put(pr)
}

// clone returns a copy of x, which is good until the profile is released.
func (pr *profile) clone(x []float64) []float64 {
	return append(column.Carve(&pr.numbers, len(x))[:0], x...)
}

// where returns likewise the points that pass a test.
func (pr *profile) where(test func(i int, p *point) bool) []int {
	list := column.Carve(&pr.indices, len(pr.points))[:0]
	for i := range pr.points {
		if test(i, &pr.points[i]) {
			list = append(list, i)
		}
	}
	return list
}

func every(int, *point) bool { return true }

// screen narrows the grid down to a few candidates, on ever larger samples.
func (pr *profile) screen(x []float64) {
	for size, left := pr.sampleSize(), pr.where(every); ; size *= sampleGrowth {
		pr.sweep(pr.dataset(pr.types, size), left, x)
		top, candidates := pr.compare(left), pr.candidates(0)
		if pr.data == pr.all || len(candidates) <= mostCandidates || pr.Stopped() {
			return
		}
		x, left = top.x, pr.around(candidates)
	}
}

// candidates returns the points of the last sweep that could hold the maximum, were their margins wider by extra.
func (pr *profile) candidates(extra float64) []int {
	return pr.where(func(_ int, p *point) bool { return p.round == pr.round && p.deficit <= p.margin+extra })
}

// around returns the given points, and their neighbours in the last sweep.
func (pr *profile) around(points []int) []int {
	return pr.where(func(i int, p *point) bool {
		return p.round == pr.round && slices.ContainsFunc(points, func(j int) bool { return i-1 <= j && j <= i+1 })
	})
}

// sweep maximises at each of the points, outwards from the one nearest to x, starting each from the last.
func (pr *profile) sweep(data likelihood.Dataset, points []int, x []float64) {
	pr.data, pr.round, pr.highest = data, pr.round+1, math.Inf(-1)
	tolerance := roughGain * data.Weight()
	enough := func(at *newton.Point, gain, _ float64) bool {
		return gain < tolerance || hopeless*gain < pr.highest-at.Value
	}
	visit := func(k int, from []float64) []float64 {
		p := &pr.points[points[k]]
		if p.x != nil {
			from = p.x
		}
		p.terms = nil
		if s, ok := data.(*sample); ok {
			p.terms = pr.arena().Zeros(s.rows)
		}
		if !pr.solve(p, pr.clone(from), enough) {
			return from
		}
		pr.highest = max(pr.highest, p.value)
		return p.x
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

// solve maximises at a point's beta, from x with any alpha of zero revived, and
// reports whether the likelihood has a value there. It keeps x.
func (pr *profile) solve(p *point, x []float64, enough stopRule) bool {
	for _, i := range pr.betas {
		x[i] = p.logBeta
	}
	for _, i := range pr.ratios {
		if pr.joint.Position(i) >= 0 && x[i] == 0 {
			x[i] = pr.Layout.Coordinates[i].Start / revival
		}
	}
	m := Maximum{X: x}
	if solved := pr.concentrated() && pr.concentrator().maximize(&m, enough); !solved {
		if pr.held == nil {
			pr.held = pr.maximizer(pr.types, pr.Layout.WithoutDecays(pr.free))
		}
		pr.held.RowTerms = p.terms
		m = pr.held.maximize(pr.data, x, enough)
	}
	p.x, p.value, p.round = m.X, m.Value, pr.round
	p.excited = slices.ContainsFunc(pr.ratios, func(i int) bool { return m.X[i] > 0 })
	return m.Outcome != newton.Undefined
}

// concentrated reports whether the points of the last sweep are for the concentrator to solve.
func (pr *profile) concentrated() bool { return pr.data == pr.all && pr.concentrates() }

// compare sets the deficit and the margin of each of the points, and returns the best.
func (pr *profile) compare(points []int) *point {
	top := &pr.points[slices.MaxFunc(points, func(i, j int) int { return cmp.Compare(pr.points[i].value, pr.points[j].value) })]
	for _, i := range points {
		p, below, above := &pr.points[i], pr.neighbour(i, -1), pr.neighbour(i, 1)
		p.peak = p.value >= max(below.value, above.value)
		if p.bend = max(2*p.value-below.value-above.value, 0); !verify.Finite(p.bend) {
			p.bend = 0
		}
		p.deficit, p.margin = top.value-p.value, pr.data.Weight()+bendShare*p.bend
		if s, ok := pr.data.(*sample); ok {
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

// refine adds the maxima of the candidates, unless they have been looked into
// already, and of other peaks that may be close enough to mention.
func (pr *profile) refine(maxima []Maximum, lookedInto bool) []Maximum {
	order := pr.where(every)
	slices.SortFunc(order, func(i, j int) int {
		a, b := &pr.points[i], &pr.points[j]
		return cmp.Or(b.round-a.round, cmp.Compare(a.deficit, b.deficit), i-j)
	})
	rivals, meaningful := 0, pr.gainOverNull()-LeastGain // the deficit of a peak that chance could raise
	near := func(logBeta, steps float64) bool {
		return slices.ContainsFunc(maxima, func(m Maximum) bool { return pr.stepsFrom(m, logBeta) < steps })
	}
	for _, i := range order {
		p := &pr.points[i]
		switch {
		case len(maxima) == 0:
		case !p.excited || near(p.logBeta, sameHill) || !p.peak && near(p.logBeta, sameSlope):
			continue
		case p.deficit <= p.margin && !lookedInto:
		case p.peak && rivals < mostRivals && p.deficit-p.margin < min(RivalMargin(maxima[0].Value), meaningful):
			rivals++
		default:
			continue
		}
		repeats := false
		m := pr.joint.converge(pr.vertex(pr.neighbour(i, -1), p, pr.neighbour(i, 1)), func(at *newton.Point, gain, length float64) bool {
			repeats = len(maxima) > 0 && at.Value+repeatSafety*gain < maxima[0].Value+repeatMargin && near(at.X[pr.joint.Position(pr.betas[0])], sameTop)
			onlyRival := (lookedInto || p.deficit > p.margin) && len(maxima) > 0 && at.Value+bump < maxima[0].Value
			return repeats || onlyRival && gain < rivalGain || precisely(at, gain, length)
		})
		if !repeats {
			maxima = ranked(append(maxima, m))
		}
	}
	return maxima
}

// gainOverNull returns the most by which the best point may lead a fit with no excitation, or +Inf if that is unknown.
func (pr *profile) gainOverNull() float64 {
	if pr.concentrated() {
		if null, ok := pr.concentrator().Null(); ok {
			return pr.highest - null
		}
	}
	gain := math.Inf(1)
	for i := range pr.points {
		if p := &pr.points[i]; !p.excited && p.deficit+p.margin < gain {
			gain = p.deficit + p.margin
		}
	}
	return gain
}

// vertex returns the top of the parabola through a point and its neighbours, if it is the highest of them.
func (pr *profile) vertex(below, p, above *point) []float64 {
	down, up := below.logBeta-p.logBeta, above.logBeta-p.logBeta
	// parabola returns the coefficients of t and t², where t is the distance from the point.
	parabola := func(atBelow, at, atAbove float64) (slope, curve float64) {
		left, right := (atBelow-at)/down, (atAbove-at)/up
		curve = (right - left) / (up - down)
		return right - curve*up, curve
	}
	slope, curve := parabola(below.value, p.value, above.value)
	t := -slope / (2 * curve)
	if p.value < max(below.value, above.value) || !below.excited || !above.excited || !verify.Finite(t) {
		return p.x
	}
	x := pr.clone(p.x)
	for _, k := range pr.free {
		slope, curve := parabola(below.x[k], p.x[k], above.x[k])
		x[k] += t * (slope + t*curve)
	}
	return x
}

// RivalMargin is how far below the best value another maximum is still worth a word.
func RivalMargin(best float64) float64 { return max(rivalGap, rivalShare*math.Abs(best)) }

// stepsFrom returns the distance of a beta from that of a maximum, in steps of the grid.
func (pr *profile) stepsFrom(m Maximum, logBeta float64) float64 {
	return math.Abs(m.X[pr.betas[0]]-logBeta) / GridStep
}
