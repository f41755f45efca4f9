// A law whose parameters are unknown, and what the search must know to fit it.

package law

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/coord"
)

// A Family is a law whose parameters are unknown.
type Family struct {
	Name string
	// Parse returns the law whose parameters are named as [Law.Parameters] names them.
	Parse func(params map[string]float64) (Law, error)
	// Coordinates are the variables theta that the search moves. Components is
	// the size of a family that comes in several.
	Coordinates func(components int) []coord.Coordinate
	Build       func(theta []float64) Law
	// Jacobian gives the scorer's parameters as functions of theta, which starts
	// at position first among all coordinates. The default is exp(theta).
	Jacobian func(theta []float64, first int) []coord.Partials
	// Canonical is optional. Of the ways to write one law, it returns the one to report.
	Canonical func(Law) Law

	// Concentrate is optional, for a family whose log-density is linear in x and
	// log(x). For residuals of mean 1 whose logarithms have the given mean, it sets
	// theta to the likeliest law. It returns their mean log-density under that law,
	// with its first two derivatives in meanLog; or NaN if no law is likeliest.
	Concentrate func(meanLog float64, theta []float64) (value, slope, curve float64)

	// Limit is optional. It must not be positive, and OnLimit says what it means when it is zero.
	Limit   func(theta []float64) float64
	OnLimit string

	// A law whose likelihood has several maxima in theta is first fitted as its
	// Pilot, and then from each of the Guesses that those residuals suggest.
	Pilot   *Family
	Guesses func(residuals []float64, components int) []Guess
	// Unscaled is optional, for a law whose mean may lie where there are no residuals.
	Unscaled *Unscaled

	Memoryless      bool // its one law has a constant hazard, so psi is the intensity
	NestsMemoryless bool // that law is an inner point of the family
	Spiky           bool // the law can put a spike on a tick of the clock, so it is fitted to dithered gaps
	// Kinked says that the likelihood is not smooth, and that the scorer is a
	// [KinkedScorer]. OnKink is the remedy for a maximum that lies on a kink.
	Kinked bool
	OnKink string
}

// A Guess is a start for a family's coordinates, for residuals divided by Scale.
type Guess struct {
	Theta []float64
	Scale float64
}

// Unscaled is a family with its mean left free. Scaling the residuals, mu and the
// alphas alike changes nothing, so one of its coordinates is held in the mean's place.
type Unscaled struct {
	Family
	// Enter returns the same law in these coordinates, and the one to hold.
	Enter func(scaled []float64) (theta []float64, held int)
	// Leave returns the law with its mean at 1 again.
	Leave func(theta []float64) Guess
}

// AppendJacobian appends the partials of the scorer's parameters at theta, which
// starts at position first among all coordinates. It reuses what lies beyond dst's length.
func (f *Family) AppendJacobian(dst []coord.Partials, theta []float64, first int) []coord.Partials {
	if f.Jacobian != nil {
		return append(dst, f.Jacobian(theta, first)...)
	}
	for i, log := range theta {
		coord.Extend(&dst).AddExp(math.Exp(log), first+i)
	}
	return dst
}
