// A closer look between the grid's points, where the profile is flat near its top.

package search

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// subdivide finds maxima that lie too close together for the grid to tell apart.
// It bisects every interval that might hold a value above the best, and maximises
// from the peaks of that finer profile.
func (pr *profile) subdivide(maxima []Maximum) []Maximum {
	points := pr.around(pr.candidates(bump))
	if len(points) == 0 { // no point has a value
		return maxima
	}
	if pr.data != pr.all {
		pr.sweep(pr.all, points, pr.points[points[0]].x)
		pr.compare(points)
	}
	if len(maxima) > 0 {
		pr.highest = maxima[0].Value
	}
	fine := make([]*point, 0, 2*vec.GridPoints)
	for _, i := range points {
		p, next := &pr.points[i], pr.neighbour(i, 1)
		if fine = append(fine, p); next.logBeta > p.logBeta {
			fine = pr.bisect(fine, next, max(p.margin, next.margin)+bump)
		}
	}
	return pr.fromPeaks(fine, maxima)
}

// fromPeaks adds the maxima at the peaks of a finer profile that may be the highest, or a rival to it.
func (pr *profile) fromPeaks(fine []*point, maxima []Maximum) []Maximum {
	meaningful := pr.highest - pr.gainOverNull() + LeastGain
	for k, p := range fine {
		below, above := fine[max(k-1, 0)], fine[min(k+1, len(fine)-1)]
		known := func(m Maximum) bool {
			return below.logBeta < m.X[pr.betas[0]] && m.X[pr.betas[0]] < above.logBeta && p.value < m.Value+fineGain
		}
		if !p.excited || !(p.value >= max(below.value, above.value)) || slices.ContainsFunc(maxima, known) {
			continue
		}
		bend := 2*p.value - below.value - above.value
		rival := len(pr.Layout.Types) == 1 && p != below && p != above && p.value > meaningful
		if rival || p.value+fineMargin+bendShare*bend > pr.highest {
			maxima = ranked(append(maxima, pr.joint.converge(pr.vertex(below, p, above), precisely)))
			pr.highest = max(pr.highest, maxima[0].Value)
		}
	}
	return maxima
}

// flat reports whether the profile of all events bends so little at its top that no maximum there can be sharp.
func (pr *profile) flat() bool {
	return pr.concentrated() && !slices.ContainsFunc(pr.candidates(0), func(i int) bool { return pr.points[i].bend > flatBend })
}

// looksCloser reports whether the best maximum, or one nearly as high, could hide another.
func (pr *profile) looksCloser(maxima []Maximum) bool {
	return slices.ContainsFunc(maxima, func(m Maximum) bool { return m.Value+bump > maxima[0].Value && !pr.isolated(m) })
}

var finely = roughly(fineGain)

// bisect appends the points between the last of fine and the end, while the
// profile could rise by margin above both and so pass the best value.
func (pr *profile) bisect(fine []*point, end *point, margin float64) []*point {
	start := fine[len(fine)-1]
	if margin < finestMargin || end.logBeta-start.logBeta < finestStep || pr.Stopped() || !(max(start.value, end.value)+margin > pr.highest) {
		return fine
	}
	x := pr.clone(start.x)
	for _, i := range pr.free {
		x[i] = (start.x[i] + end.x[i]) / 2
	}
	pr.between = append(pr.between, point{logBeta: (start.logBeta + end.logBeta) / 2})
	middle := &pr.between[len(pr.between)-1]
	if pr.solve(middle, x, finely) {
		pr.highest = max(pr.highest, middle.value)
	}
	// The rise of a parabola goes as the square of its width.
	fine = append(pr.bisect(fine, middle, margin/4), middle)
	return pr.bisect(fine, end, margin/4)
}

// isolated reports whether a maximum is so sharp, and explains the grid's values
// near it so well, that it can hide no other.
func (pr *profile) isolated(m Maximum) bool {
	if m.Blocks != nil && pr.joint.Blocks != nil {
		return false
	}
	if len(m.Hessian) != len(pr.free)*len(pr.free) {
		return true // it was known from another profile, which has looked
	}
	if beta := pr.joint.Position(pr.betas[0]); !(-m.Hessian[beta*len(pr.free)+beta] > sharp) {
		return false // the profile is flatter still
	}
	curvature, nearest := pr.curvature(m), &pr.points[pr.Grid.nearest(m.X[pr.betas[0]])]
	if plateau := curvature*GridStep*GridStep < plateauShare*nearest.bend; plateau || !(curvature > sharp) {
		return false
	}
	fall := func(p *point) float64 { return curvature * math.Pow(m.X[pr.betas[0]]-p.logBeta, 2) / 2 }
	return !slices.ContainsFunc(pr.candidates(0), func(i int) bool {
		p := &pr.points[i]
		shoulder := p != nearest && p.deficit-nearest.deficit < shoulderShare*(fall(p)-fall(nearest))
		return pr.stepsFrom(m, p.logBeta) < sameSlope && shoulder
	})
}

// curvature returns minus the profile's second derivative in log(beta) at a maximum, or 0 where it is not concave.
func (pr *profile) curvature(m Maximum) float64 {
	interior := slices.DeleteFunc(params.Indices(len(pr.free)), func(k int) bool { return !pr.Layout.Interior(pr.free[k], m.X) })
	beta := slices.Index(interior, pr.joint.Position(pr.betas[0]))
	if beta < 0 {
		return 0
	}
	// With beta last, it is the square of the last pivot of Cholesky's factor.
	last := len(interior) - 1
	interior[beta], interior[last] = interior[last], interior[beta]
	information := mat.NewSymDense(len(interior), nil)
	for i, row := range interior {
		for j, col := range interior[:i+1] {
			information.SetSym(j, i, -m.Hessian[row*len(pr.free)+col])
		}
	}
	if _, ok := lapack64.Potrf(information.RawSymmetric()); !ok { // in place, and spares mat's condition number
		return 0
	}
	return information.At(last, last) * information.At(last, last)
}
