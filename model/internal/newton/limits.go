// The limits that the variables must keep besides their ranges.

package newton

import "slices"

// A Limit is a function that must not be positive.
type Limit struct {
	Value func(x []float64) float64
	// Gradient is optional. The default takes differences.
	Gradient func(x []float64) []float64
}

// retract moves x into the ranges and then, down their slopes, to where the
// limits hold. It reports whether it got there.
func (p *Problem) retract(x []float64) bool {
	for range 60 {
		for i, r := range p.Ranges {
			x[i] = min(max(x[i], r.Lower), r.Upper)
		}
		broken := slices.IndexFunc(p.Limits, func(limit Limit) bool { return !(limit.Value(x) <= 0) })
		if broken < 0 {
			return true
		}
		excess, slope := p.linearize(p.Limits[broken], x)
		norm := 0.0
		for i, r := range p.Ranges {
			if slope[i] > 0 && x[i] == r.Lower || slope[i] < 0 && x[i] == r.Upper {
				slope[i] = 0
			}
			norm += slope[i] * slope[i] * r.Stride * r.Stride
		}
		if !(norm > 0) || !finite(excess, norm) {
			return false
		}
		for i, r := range p.Ranges {
			x[i] -= (excess + 1e-13) / norm * slope[i] * r.Stride * r.Stride
		}
	}
	return false
}

// linearize returns a limit's value and gradient at x.
func (p *Problem) linearize(limit Limit, x []float64) (value float64, slope []float64) {
	if limit.Gradient != nil {
		return limit.Value(x), limit.Gradient(x)
	}
	value, slope = limit.Value(x), make([]float64, len(x))
	for i, r := range p.Ranges {
		at, h := x[i], 1e-7*r.Stride
		x[i] = at + h
		slope[i] = (limit.Value(x) - value) / h
		x[i] = at
	}
	return value, slope
}

// bend turns the step so that, to first order, it ends within each limit that it broke.
func (s *stepper) bend(at *Point) {
	for _, limit := range s.Limits {
		for i, r := range s.Ranges {
			s.end[i] = min(max(at.X[i]+s.step[i], r.Lower), r.Upper)
		}
		if limit.Value(s.end) <= 0 {
			continue
		}
		value, slope := s.linearize(limit, at.X)
		excess := value + dot(slope, s.step)
		if excess <= 0 {
			continue
		}
		turn, reach := s.rhs[:len(s.free)], 0.0
		for j, i := range s.free {
			turn[j] = slope[i]
		}
		s.solve(turn)
		for j, i := range s.free {
			reach += slope[i] * turn[j]
		}
		if reach > 0 {
			for j, i := range s.free {
				s.step[i] -= turn[j] * excess / reach
			}
		}
	}
}
