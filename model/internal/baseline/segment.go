// The places at which the rate of events changes its course.

package baseline

import (
	"cmp"
	"math"
	"slices"
	"sort"
)

// A segmenter cuts a series into pieces in each of which the logarithm of the
// event rate is a straight line, by optimal partitioning (Jackson and others,
// 2005). The pieces' likelihood is Poisson's, divided by the dispersion that
// self-excitation gives to counts.
type segmenter struct {
	times      []float64 // ascending from 0, on the clock of exposure
	sums       []float64 // of the times before each
	end        float64
	shortest   float64 // piece
	dispersion float64
}

// A cut is a place between pieces.
type cut struct {
	events int // before it
	at     float64
}

func newSegmenter(times []float64, end, shortest float64, window int) *segmenter {
	s := &segmenter{times, make([]float64, len(times)+1), end, shortest, dispersion(times, window)}
	for i, t := range times {
		s.sums[i+1] = s.sums[i] + t
	}
	return s
}

// dispersion estimates the variance of long counts over their mean, from the
// second differences of the log of the time that a window of events takes.
// Those ignore a trend, and the few that straddle a jump are capped.
func dispersion(times []float64, window int) float64 {
	var squares []float64
	for i := 0; i+3*window < len(times); i += max(window/4, 1) {
		t := times[i:]
		first, second, third := t[window]-t[0], t[2*window]-t[window], t[3*window]-t[2*window]
		if d := math.Log(first / second * third / second); d-d == 0 {
			squares = append(squares, d*d)
		}
	}
	if len(squares) == 0 {
		return 1
	}
	slices.Sort(squares)
	limit, sum := outlierSquare*squares[len(squares)/2], 0.0
	for _, square := range squares {
		sum += min(square, limit)
	}
	return max(sum/float64(len(squares))*float64(window)/6, 1)
}

// A piece is the events between two cuts.
type piece struct {
	count, length float64
	// lean is the events' mean place, from -1 at the start to 1 at the end.
	lean float64
}

func (s *segmenter) piece(from, to cut) piece {
	p := piece{count: float64(to.events - from.events), length: to.at - from.at}
	if p.count > 0 {
		mean := (s.sums[to.events] - s.sums[from.events]) / p.count
		p.lean = min(max(2*(mean-from.at)/p.length-1, -steepestLean), steepestLean)
	}
	return p
}

// slopeGain is what the best slope adds to the log-likelihood of a flat rate.
// It is the integral of rise, by Cohen's approximation of the inverse Langevin function.
func (p piece) slopeGain() float64 { return p.count * (p.lean*p.lean/2 - math.Log(1-p.lean*p.lean)) }

// rise is the change in the logarithm of the rate over the piece.
func (p piece) rise() float64 { return 2 * p.lean * (3 - p.lean*p.lean) / (1 - p.lean*p.lean) }

// edges returns the rate at the piece's start and at its end.
func (p piece) edges() (start, end float64) {
	rate, rise := p.count/p.length, p.rise()
	if rise == 0 {
		return rate, rate
	}
	return rate * rise / math.Expm1(rise), rate * rise / -math.Expm1(-rise)
}

// logLik is that of a piece, up to a constant, and -Inf for one that is too short.
func (s *segmenter) logLik(from, to cut) float64 {
	switch p := s.piece(from, to); {
	case !(p.length >= s.shortest):
		return math.Inf(-1)
	case p.count == 0:
		return 0
	default:
		return (p.count*math.Log(p.count/p.length) + p.slopeGain()) / s.dispersion
	}
}

// before and after return the cuts that have k events before them, and lie
// next to the following event and to the preceding one.
func (s *segmenter) before(k int) cut {
	return cut{k, s.times[k] - (s.times[k]-s.times[k-1])*cutMargin}
}

func (s *segmenter) after(k int) cut {
	return cut{k, s.times[k-1] + (s.times[k]-s.times[k-1])*cutMargin}
}

// candidates returns cuts at even steps of count and of time, and at both ends of the gaps that hold the latter.
func (s *segmenter) candidates() []cut {
	n := len(s.times)
	cuts := []cut{{0, 0}, {n, s.end}}
	for i, cells := 1, min(countCells, n/leastCellEvents); i < cells; i++ {
		cuts = append(cuts, s.before(i*n/cells))
	}
	for i := 1; i < timeCells; i++ {
		switch k := sort.SearchFloat64s(s.times, s.end*float64(i)/timeCells); k {
		case 0:
			cuts = append(cuts, cut{0, s.times[0] * (1 - cutMargin)})
		case n:
			cuts = append(cuts, cut{n, s.times[n-1] + (s.end-s.times[n-1])*cutMargin})
		default:
			cuts = append(cuts, s.after(k), s.before(k))
		}
	}
	slices.SortFunc(cuts, func(a, b cut) int { return cmp.Or(a.events-b.events, cmp.Compare(a.at, b.at)) })
	return slices.Compact(cuts)
}

// partition returns the best cuts, with the two ends.
func (s *segmenter) partition() []cut {
	candidates := s.candidates()
	penalty := cutPenalty + math.Log(float64(len(s.times))/s.dispersion)/2
	best, previous := make([]float64, len(candidates)), make([]int, len(candidates))
	for j := 1; j < len(candidates); j++ {
		best[j] = math.Inf(-1)
		for i := range j {
			if value := best[i] + s.logLik(candidates[i], candidates[j]) - penalty; value > best[j] {
				best[j], previous[j] = value, i
			}
		}
	}
	var cuts []cut
	for j := len(candidates) - 1; j > 0; j = previous[j] {
		cuts = append(cuts, candidates[j])
	}
	cuts = append(cuts, candidates[0])
	slices.Reverse(cuts)
	for i := 1; i < len(cuts)-1; i++ {
		cuts[i], _ = s.refine(cuts[i-1], cuts[i], cuts[i+1])
	}
	return s.merge(cuts, penalty)
}

// merge puts one cut in place of two, where the piece between them only made up for a jump that lay off the first grid.
func (s *segmenter) merge(cuts []cut, penalty float64) []cut {
	for i := 1; i < len(cuts)-2; i++ {
		from, to := cuts[i-1], cuts[i+2]
		best := s.logLik(from, cuts[i]) + s.logLik(cuts[i], cuts[i+1]) + s.logLik(cuts[i+1], to) - penalty
		var single []cut
		for _, start := range cuts[i : i+2] {
			if c, value := s.refine(from, start, to); value > best {
				best, single = value, []cut{c}
			}
		}
		if single != nil {
			cuts = slices.Replace(cuts, i, i+2, single...)
			i--
		}
	}
	return cuts
}

// refine moves a cut to the best event near it, on ever finer grids, and returns the likelihood of its two pieces.
func (s *segmenter) refine(from, c, to cut) (cut, float64) {
	const reach = 8 // steps to either side
	best := s.logLik(from, c) + s.logLik(c, to)
	for step := len(s.times)/(countCells*reach) + 1; ; step = (step + 3) / 4 {
		centre := c.events
		for k := centre - reach*step; k <= centre+reach*step; k += step {
			if k <= from.events || k >= to.events {
				continue
			}
			for _, other := range [2]cut{s.after(k), s.before(k)} {
				if value := s.logLik(from, other) + s.logLik(other, to); value > best {
					best, c = value, other
				}
			}
		}
		if step == 1 {
			return c, best
		}
	}
}

// jumps reports whether the rates at the meeting of two pieces differ by more
// than they would by chance, if both were as high as the higher.
func (s *segmenter) jumps(left, right piece) bool {
	_, a := left.edges()
	b, _ := right.edges()
	high := max(a, b)
	variance := func(p piece) float64 { return 4 * s.dispersion / max(p.count, high*p.length) } // of the end of a line
	return math.Abs(a-b) > jumpDeviations*high*math.Sqrt(variance(left)+variance(right))
}

// parts returns the number of straight lines that a piece is drawn with.
func (s *segmenter) parts(p piece) int {
	evidence := p.count / s.dispersion
	wanted := math.Pow(evidence, 0.2)*partsForCurvature + math.Abs(p.rise())*partsForRise
	return int(max(min(math.Round(wanted), evidence/leastPartEvents, p.length/s.shortest), 1))
}
