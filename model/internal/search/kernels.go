// Kernels with a shape or with several scales, built up from simpler ones.

package search

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
)

// fromPilotKernel starts a kernel with a shape from the maxima of its pilot.
func (s *Search) fromPilotKernel() []Maximum {
	l, shape := s.Layout, s.Layout.Kernel.Shape
	spec := l.Unfixed(coord.Alpha, coord.Beta)
	spec.Kernel = shape.Pilot
	pilot, starts := s.with(spec, l.Present...), shape.Starts
	if k := l.Coordinates[l.Types[0].Scales[0].Decay[1]]; k.Fixed {
		starts = []float64{shape.Floor + math.Exp(k.Start)}
	}
	var maxima []Maximum
	for _, m := range best(pilot.Maxima(), pilotMaxima) {
		for _, k := range starts {
			x := l.Adopt(pilot.Layout, m.X)
			for i, c := range l.Coordinates {
				switch c.Role {
				case coord.Shape:
					l.Set(x, i, math.Log(k-shape.Floor))
				case coord.Beta:
					l.Set(x, i, x[i]-math.Log(shape.Pace(k)))
				case coord.Alpha:
					l.Set(x, i, max(x[i], leastStartBranching/float64(len(l.Types))))
				}
			}
			maxima = append(maxima, s.convergeAll(x))
		}
	}
	return ranked(maxima)
}

// scaleByScale profiles each new scale beside those already found, and then each older one again.
func (s *Search) scaleByScale() []Maximum {
	l := s.Layout
	var scales []int // those with a fixed parameter come first, so that the others keep clear of them
	for _, held := range []bool{true, false} {
		for i, sc := range l.Types[0].Scales {
			if held == (l.Coordinates[sc.Beta()].Fixed || l.Coordinates[sc.Alphas[0].Ratio].Fixed) {
				scales = append(scales, i)
			}
		}
	}
	last := s.with(l.Spec, scales[0])
	maxima := last.Maxima()
	for n := 2; n <= len(scales); n++ {
		present := slices.Sorted(slices.Values(scales[:n]))
		next := s.with(l.Spec, present...)
		x, added := next.Layout.Adopt(last.Layout, maxima[0].X), slices.Index(present, scales[n-1])
		for _, t := range next.Layout.Types {
			for _, a := range t.Scales[added].Alphas {
				next.Layout.Set(x, a.Ratio, 0)
			}
		}
		last, maxima = next, next.guessAgain(next.profileAll(x, added))
		for scale := range n {
			if scale != added {
				maxima = last.profileAll(maxima[0].X, scale, maxima[0])
			}
		}
	}
	return maxima
}
