// How long each phase of a baseline was observed.

package baseline

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// An Interval is the time from From to To.
type Interval struct{ From, To float64 }

// Exposure says how long each phase was observed. Its cumulative form is a
// clock that runs as many times as fast as there are sessions, and stands still
// between them. On that clock the events of all sessions are one series.
type Exposure struct {
	Period float64
	steps  []step
}

// A step is a stretch of phases that the same number of sessions cover.
type step struct {
	Interval
	sessions float64
	before   float64 // the exposure of all earlier phases
}

// NewExposure folds the sessions' windows into a period, if that is not 0.
func NewExposure(windows []Interval, period float64) Exposure {
	type edge struct{ at, change float64 }
	var edges []edge
	cover := func(from, to, times float64) { edges = append(edges, edge{from, times}, edge{to, -times}) }
	for _, w := range windows {
		from, to := Phase(w.From, period), Phase(w.To, period)
		if turns := math.Round((w.To - to - w.From + from) / period); period > 0 && turns > 0 {
			cover(from, period, 1)
			cover(0, period, turns-1)
			from = 0
		}
		cover(from, to, 1)
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	e, sessions, before := Exposure{Period: period}, 0.0, 0.0
	for i := 1; i < len(edges); i++ {
		from, to := edges[i-1].at, edges[i].at
		if sessions += edges[i-1].change; sessions > 0 && from < to {
			e.steps = append(e.steps, step{Interval{from, to}, sessions, before})
			before += sessions * (to - from)
		}
	}
	return e
}

// Total returns the seconds observed, in all sessions.
func (e Exposure) Total() float64 {
	if len(e.steps) == 0 {
		return 0
	}
	return e.upTo(math.Inf(1), len(e.steps)-1)
}

// Extent returns the length of the phases that were observed at all.
func (e Exposure) Extent() (seconds float64) {
	for _, s := range e.steps {
		seconds += s.To - s.From
	}
	return seconds
}

// Covered returns the stretches of phases that were observed, joined across holes of up to the given length.
func (e Exposure) Covered(hole float64) (covered []Interval) {
	for _, s := range e.steps {
		if last := len(covered) - 1; last >= 0 && s.From-covered[last].To <= hole {
			covered[last].To = s.To
		} else {
			covered = append(covered, s.Interval)
		}
	}
	return covered
}

func (e Exposure) upTo(phase float64, step int) float64 {
	s := &e.steps[step]
	return s.before + s.sessions*(min(max(phase, s.From), s.To)-s.From)
}

// cumulative returns the exposure up to each of the ascending phases.
func (e Exposure) cumulative(phases []float64) []float64 {
	out, step := make([]float64, len(phases)), 0
	for i, phase := range phases {
		for step < len(e.steps)-1 && phase > e.steps[step].To {
			step++
		}
		out[i] = e.upTo(phase, step)
	}
	return out
}

// phase is the inverse of cumulative.
func (e Exposure) phase(exposure float64) float64 {
	s := e.steps[sort.Search(len(e.steps)-1, func(i int) bool { return e.steps[i+1].before >= exposure })]
	return min(s.From+(exposure-s.before)/s.sessions, s.To)
}
