// A point x among the coordinates: the process that it stands for, and the Jacobian there.

package params

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/process"
)

// Start returns the point at which every coordinate starts.
func (l *Layout) Start() []float64 {
	x := make([]float64, len(l.Coordinates))
	for i, c := range l.Coordinates {
		x[i] = c.Start
	}
	return x
}

// Set changes a coordinate of x, unless it is fixed.
func (l *Layout) Set(x []float64, i int, value float64) {
	if !l.Coordinates[i].Fixed {
		x[i] = value
	}
}

// Adopt returns the start, with the values that x has in another layout for
// the coordinates that the two share.
func (l *Layout) Adopt(other *Layout, x []float64) []float64 {
	out := l.Start()
	for i, p := range l.parameters {
		j := i
		if j >= other.LawAt || other.parameters[j] != p {
			j = slices.Index(other.parameters, p)
		}
		if j >= 0 {
			l.Set(out, i, x[j])
		}
	}
	if l.Law == other.Law {
		copy(out[l.LawAt:], x[other.LawAt:])
	}
	return out
}

// Place sets an intensity to its type's parameters at x, in the memory that it already has.
func (l *Layout) Place(in *process.Intensity, x []float64) {
	t := &l.Types[in.Type]
	in.Mu = math.Exp(x[t.Mu])
	if in.Scales == nil {
		in.Scales = make([]kernel.Scale, len(t.Scales))
	}
	for i, at := range t.Scales {
		s := &in.Scales[i]
		s.Family, s.Beta, s.Alpha = l.Kernel, math.Exp(x[at.Beta()]), s.Alpha[:0]
		if s.Shape != nil {
			s.K = s.Shape.Floor + math.Exp(x[at.Decay[1]])
		}
		for _, a := range at.followed(s) {
			s.Alpha = append(s.Alpha, x[a.Ratio]*a.factor(x))
		}
	}
}

// Intensities returns those of all types at x.
func (l *Layout) Intensities(x []float64) []process.Intensity {
	all := make([]process.Intensity, len(l.Types))
	for typ := range all {
		all[typ].Type = typ
		l.Place(&all[typ], x)
	}
	return all
}

// LawOf returns the law at x.
func (l *Layout) LawOf(x []float64) law.Law { return l.Law.Build(x[l.LawAt:]) }

// Process returns the process at x, with no excitation.
func (l *Layout) Process(x []float64) *process.Process {
	return &process.Process{Intensities: l.Intensities(x), Law: l.LawOf(x)}
}

// Blank returns a process that is NaN throughout.
func (l *Layout) Blank() *process.Process {
	return l.Process(slices.Repeat([]float64{math.NaN()}, len(l.Coordinates)))
}

// Jacobian returns the partials of an intensity that was placed at x, in the
// memory of dst. Their order is mu, the alphas of every scale, the variables of
// every scale that is moving, and the parameters of the law's scorer.
func (l *Layout) Jacobian(dst []coord.Partials, in *process.Intensity, x []float64) []coord.Partials {
	t := &l.Types[in.Type]
	dst = dst[:0]
	coord.Extend(&dst).AddExp(in.Mu, t.Mu)
	for i, s := range t.Scales {
		for j, a := range s.followed(&in.Scales[i]) {
			p, factor := coord.Extend(&dst), a.factor(x)
			p.AddExp(in.Scales[i].Alpha[j], a.logs...)
			p.Add(a.Ratio, factor)
			for _, log := range a.logs {
				p.AddSecond(a.Ratio, log, factor)
				p.AddSecond(log, a.Ratio, factor)
			}
		}
	}
	for i, s := range t.Scales {
		for _, variable := range s.Decay {
			if in.Scales[i].Moving {
				coord.Extend(&dst).Add(variable, 1)
			}
		}
	}
	return l.Law.AppendJacobian(dst, x[l.LawAt:], l.LawAt)
}

// Interior reports whether the likelihood settles a coordinate of x away from its bounds.
func (l *Layout) Interior(i int, x []float64) bool {
	for s := range l.AllScales {
		if slices.Contains(s.Decay, i) && !slices.ContainsFunc(s.Alphas, func(a Amplitude) bool { return x[a.Ratio]*a.unit > 0 }) {
			return false
		}
	}
	return !l.Coordinates[i].OnBound(x[i])
}
