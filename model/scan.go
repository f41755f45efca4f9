package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// A scan finds the maxima of the likelihood over one beta, or over several
// that move together, in three steps.
//
//  1. It profiles the likelihood on a sample: at every rung of the ladder it
//     maximises over the other parameters.
//  2. It drops the rungs that are worse than the best by more than sampling
//     error and the coarseness of the ladder can explain. While many are left it
//     profiles them again on a larger sample, and in the end on all events.
//  3. It climbs on all events from those that are left, with beta free.
type scan struct {
	*search
	betas, ratios []int      // the coordinates of the scanned scales
	inner, outer  *objective // with all fades held, and with them free
	rungs         []rung
}

type rung struct {
	x        []float64
	value    float64
	terms    []float64 // each sampled row's part of value
	round    int       // in which it was last profiled
	deficit  float64   // below the best rung of that round
	leeway   float64   // the deficit that it could have and still hold the maximum
	excited  bool      // its alphas are not all zero
	standing bool      // it is no lower than its neighbours
}

func (r *rung) contends() bool { return r.deficit <= r.leeway }

const (
	mostContenders = 5
	mostRivals     = 2
	sampleGrowth   = 5
	largestSample  = 60_000
)

// scan returns maxima, best first. It moves the given scale of some tracks,
// and the other coordinates in free with it; known maxima are not sought again.
func (s *search) scan(x []float64, scanned []int, scale int, types, free []int, known ...peak) []peak {
	sc := scan{search: s, rungs: make([]rung, s.ladder.rungs), outer: newObjective(s.Job, s.chart, types, free)}
	for _, typ := range scanned {
		c := s.chart.tracks[typ].scales[scale]
		if slices.Contains(free, c.fade[0]) {
			sc.betas = append(sc.betas, c.fade[0])
		}
		for _, a := range c.alphas {
			sc.ratios = append(sc.ratios, a.ratio)
		}
	}
	if len(sc.betas) == 0 {
		return []peak{sc.outer.polish(s.ev, x, precisely)}
	}
	sc.inner = newObjective(s.Job, s.chart, types, s.chart.withoutFades(free))
	sc.race(x, types)
	return sc.finish(known)
}

func (sc *scan) race(x []float64, types []int) {
	size := sc.sampleSize()
	for round, field := 1, upTo(len(sc.rungs)); ; round, size = round+1, size*sampleGrowth {
		data, weight := sc.dataset(sc.Job, types, size)
		sc.profile(data, weight, field, x, round)
		best := sc.compare(data, weight, field)
		contenders := slices.DeleteFunc(slices.Clone(field), func(i int) bool { return !sc.rungs[i].contends() })
		if weight == 1 || len(contenders) <= mostContenders || sc.Stopped() {
			return
		}
		x = sc.rungs[best].x
		field = slices.DeleteFunc(field, func(i int) bool {
			return !slices.Contains(contenders, i-1) && !slices.Contains(contenders, i) && !slices.Contains(contenders, i+1)
		})
	}
}

// profile maximises at each rung of the field, outwards from the one nearest to
// x, starting each from the last. weight is the gaps that a row stands for.
func (sc *scan) profile(data dataset, weight float64, field []int, x []float64, round int) {
	var terms [][]float64
	if s, ok := data.(*sample); ok {
		terms = sc.ladder.columns(len(field), s.rows)
	}
	best := math.Inf(-1)
	enough := func(p *newton.Point, gain, _ float64) bool { return gain < 0.1*weight || 8*gain < best-p.Value }
	visit := func(k int, from []float64) []float64 {
		r := &sc.rungs[field[k]]
		if r.x != nil {
			from = r.x
		}
		if r.terms = nil; terms != nil {
			r.terms = terms[k]
		}
		sc.inner.rowTerms = r.terms
		p := sc.inner.climb(data, sc.at(field[k], from), enough)
		r.x, r.value, r.round, best = p.x, p.value, round, max(best, p.value)
		r.excited = slices.ContainsFunc(sc.ratios, func(i int) bool { return p.x[i] > 0 })
		if p.outcome == newton.Undefined {
			return from
		}
		return p.x
	}
	first, _ := slices.BinarySearch(field, sc.ladder.nearest(x[sc.betas[0]]))
	middle := visit(first, x)
	for k, from := first+1, middle; k < len(field); k++ {
		from = visit(k, from)
	}
	for k, from := first-1, middle; k >= 0; k-- {
		from = visit(k, from)
	}
}

// at moves x to a rung. An alpha of zero is revived, since from there Newton's
// steps see little of what a few very short gaps have to give.
func (sc *scan) at(rung int, x []float64) []float64 {
	x = slices.Clone(x)
	for _, i := range sc.betas {
		x[i] = sc.ladder.logBeta(rung)
	}
	for _, i := range sc.ratios {
		if co := &sc.chart.coordinates[i]; sc.inner.position[i] >= 0 && x[i] == 0 {
			x[i] = co.Start / 20
		}
	}
	return x
}

// compare sets each rung's deficit and leeway, and returns the best.
func (sc *scan) compare(data dataset, weight float64, field []int) int {
	best := slices.MaxFunc(field, func(i, j int) int { return cmp.Compare(sc.rungs[i].value, sc.rungs[j].value) })
	for _, i := range field {
		r := &sc.rungs[i]
		below, above := sc.neighbour(i, -1), sc.neighbour(i, 1)
		r.standing = r.value >= max(below.value, above.value)
		r.deficit = sc.rungs[best].value - r.value
		// A parabola's top lies at most an eighth of the second difference above its best point.
		r.leeway = weight
		if bend := 2*r.value - below.value - above.value; verify.Finite(bend) {
			r.leeway += max(bend, 0) / 5
		}
		if s, ok := data.(*sample); ok {
			r.leeway += weight + 3.5*s.noise(r.terms, sc.rungs[best].terms)
		}
	}
	return best
}

// neighbour returns the next rung up or down, or the rung itself when no value of that one compares.
func (sc *scan) neighbour(i, direction int) *rung {
	if j := i + direction; j >= 0 && j < len(sc.rungs) && sc.rungs[j].round == sc.rungs[i].round {
		return &sc.rungs[j]
	}
	return &sc.rungs[i]
}

// finish climbs from the contenders, and from other maxima that may be close enough to mention.
func (sc *scan) finish(known []peak) []peak {
	order := events.SortedOrder(len(sc.rungs), func(i, j int32) int {
		a, b := &sc.rungs[i], &sc.rungs[j]
		return cmp.Or(b.round-a.round, cmp.Compare(a.deficit, b.deficit), int(i-j))
	})
	peaks, rivals := slices.Clone(known), 0
	if slices.ContainsFunc(sc.rungs, func(r rung) bool { return !r.excited && r.deficit+r.leeway < leastGain }) {
		rivals = mostRivals // even the best maximum means nothing
	}
	near := func(logBeta, distance float64) bool {
		return slices.ContainsFunc(peaks, func(p peak) bool { return math.Abs(p.x[sc.betas[0]]-logBeta) < distance*rungStep })
	}
	for _, i := range order {
		r, logBeta := &sc.rungs[i], sc.ladder.logBeta(int(i))
		switch {
		case len(peaks) == 0:
		case !r.excited || near(logBeta, 0.75) || !r.standing && near(logBeta, 1.3):
			continue
		case r.contends():
		case r.standing && rivals < mostRivals && r.deficit-r.leeway < rivalMargin(peaks[0].value):
			rivals++
		default:
			continue
		}
		repeats := false
		p := sc.outer.polish(sc.ev, sc.summit(int(i)), func(p *newton.Point, gain, length float64) bool {
			repeats = len(peaks) > 0 && p.Value+2*gain < peaks[0].value+1 && near(p.X[sc.outer.position[sc.betas[0]]], 0.3)
			return repeats || precisely(p, gain, length)
		})
		if !repeats {
			peaks = ranked(append(peaks, p))
		}
	}
	return peaks
}

// summit returns the top of the parabola through a rung and its neighbours, if it is the highest of them.
func (sc *scan) summit(i int) []float64 {
	r, below, above := &sc.rungs[i], sc.neighbour(i, -1), sc.neighbour(i, 1)
	t := (above.value - below.value) / (2 * (2*r.value - below.value - above.value))
	if !r.standing || below == r || above == r || !below.excited || !above.excited || !verify.Finite(t) {
		return r.x
	}
	x := slices.Clone(r.x)
	for _, k := range sc.outer.free {
		x[k] += t*(above.x[k]-below.x[k])/2 + t*t*(above.x[k]-2*r.x[k]+below.x[k])/2
	}
	return x
}

// rivalMargin is how far below the best another maximum is still worth a word.
func rivalMargin(best float64) float64 { return max(20, math.Abs(best)/100) }

// ranked sorts peaks, best first.
func ranked(peaks []peak) []peak {
	slices.SortStableFunc(peaks, func(a, b peak) int { return cmp.Compare(b.value, a.value) })
	return peaks
}
