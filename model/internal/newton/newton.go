// Package newton maximises a smooth function within bounds and under a few
// smooth constraints, which gonum's optimisers do not take.
package newton

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/arrow"
)

// A Point is a place and what the function does there.
type Point struct {
	X        []float64
	Value    float64
	Gradient []float64
	Hessian  []float64 // row by row, unless the problem has Blocks
}

// A Range is where one variable may lie.
type Range struct {
	Lower, Upper float64
	// Stride is the longest step. Tolerances are fractions of it.
	Stride float64
}

// A Problem is a function to maximise.
type Problem struct {
	// Evaluate sets the value at p.X, and adds the derivatives to zeroed
	// slices. A value of NaN or -Inf marks a place to avoid.
	Evaluate func(p *Point)
	Ranges   []Range
	Limits   []Limit
	// Blocks is optional: the shape of a Hessian that is mostly zeros.
	Blocks *arrow.Shape
	// Enough reports whether to stop at p, given the gain that one more step
	// promises and that step's length in strides.
	Enough func(p *Point, gain, length float64) bool
	// Negligible is a rise that is not worth a few more evaluations.
	Negligible float64

	memory *memory // made by the first search, for all that follow
}

// A memory is what a search works in.
type memory struct {
	points [2]Point
	stepper
}

// An Outcome says why the search ended.
type Outcome int

// The outcomes.
const (
	Converged Outcome = iota // Enough said so
	Stalled                  // the steps gain next to nothing, whatever they promise
	Exhausted                // the steps ran out
	Undefined                // the function has no value at the start
)

// A Result is the end of a search. Its slices are good until the problem's next search.
type Result struct {
	Point // the last place that was evaluated and accepted
	// Next is one Newton step on from it and Gain what that step promises.
	// Unless the search converged, Next is X.
	Next    []float64
	Gain    float64
	Outcome Outcome
}

const (
	maxSteps    = 150
	maxRetreats = 12
)

// Maximize climbs from start to a local maximum.
func (p *Problem) Maximize(start []float64) Result {
	if n := len(start); p.memory == nil {
		hessian, factor := n*n, n*n
		if p.Blocks != nil {
			hessian, factor = p.Blocks.Len(), 0
		}
		numbers := arena(make([]float64, 2*hessian+factor+8*n))
		p.memory = &memory{[2]Point{numbers.point(n, hessian), numbers.point(n, hessian)}, numbers.stepper(p, n, factor)}
	}
	here, there, s := &p.memory.points[0], &p.memory.points[1], &p.memory.stepper
	copy(here.X, start)
	if !p.visit(here) {
		return Result{Point: *here, Next: here.X, Outcome: Undefined}
	}
	for steps, milestone := 0, math.Inf(-1); ; steps++ {
		gain := s.plan(here)
		if gain == 0 || p.Enough(here, gain, s.length()) {
			if !p.move(there.X, here.X, s.step, 1) {
				copy(there.X, here.X)
			}
			return Result{*here, there.X, gain, Converged}
		}
		if steps == maxSteps {
			return Result{*here, here.X, gain, Exhausted}
		}
		if steps%4 == 0 {
			if here.Value-milestone < p.Negligible {
				return Result{*here, here.X, gain, Stalled}
			}
			milestone = here.Value
		}
		if !p.advance(here, there, s.step) {
			return Result{*here, here.X, gain, Stalled}
		}
		here, there = there, here
	}
}

// advance looks along step for a better place. It also retreats from a place
// where the function falls steeply, such as the foot of a logarithm, because
// Newton's steps are slow to leave one.
func (p *Problem) advance(here, there *Point, step []float64) bool {
	slope, t := dot(here.Gradient, step), 1.0
	for retreats := 0; retreats < maxRetreats && (retreats == 0 || slope*t > p.Negligible); retreats++ {
		if !p.move(there.X, here.X, step, t) || !p.visit(there) {
			t /= 4
			continue
		}
		rise := there.Value - here.Value
		switch {
		case rise <= 0:
			t *= min(max(slope*t/(2*(slope*t-rise)), 0.1), 0.5) // the top of the parabola
		case retreats < 2 && dot(there.Gradient, step) < -3*slope:
			t *= 0.75
		default:
			return true
		}
	}
	return false
}

// move sets x to from + t*step, which lands exactly on a bound that it was aimed at.
func (p *Problem) move(x, from, step []float64, t float64) bool {
	for i, r := range p.Ranges {
		switch t * step[i] {
		case r.Lower - from[i]:
			x[i] = r.Lower
		case r.Upper - from[i]:
			x[i] = r.Upper
		default:
			x[i] = from[i] + t*step[i]
		}
	}
	return p.retract(x)
}

// visit evaluates the function at the allowed place nearest to at.X.
func (p *Problem) visit(at *Point) bool {
	clear(at.Gradient)
	clear(at.Hessian)
	if p.retract(at.X) {
		p.Evaluate(at)
		if finite(at.Value) && finite(at.Gradient...) && finite(at.Hessian...) {
			return true
		}
	}
	at.Value = math.Inf(-1)
	return false
}

func finite(values ...float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return v-v != 0 })
}

// dot runs over the length of a.
func dot(a, b []float64) (sum float64) {
	if len(a) > 16 {
		return floats.Dot(a, b[:len(a)])
	}
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// An arena hands out parts of one allocation, which matters in a fit of 20 events.
type arena []float64

func (a *arena) take(n int) []float64 {
	part := (*a)[:n:n]
	*a = (*a)[n:]
	return part
}

func (a *arena) point(n, hessian int) Point {
	return Point{X: a.take(n), Gradient: a.take(n), Hessian: a.take(hessian)}
}
