// Package kernel says what the engine knows of the way in which an excitation
// decays. The kernels themselves are in package model. Each declares what it can
// do, and a computation that needs something else of it returns an error.
package kernel

import (
	"cmp"
	"fmt"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/events"
)

// A Family is a family of decays zeta(t), the share of a jump that is left after
// t seconds. Its variables are log(beta) and, when it has a shape, log(k - Floor).
// Unless the shape says otherwise, its mass must be 1/beta.
type Family struct {
	Name  string
	Shape *Shape // nil when beta is the only parameter

	// The abilities follow. A family leaves out those that it lacks.

	// Recursion prepares a pass over the events, which the likelihood needs.
	Recursion func(s Scale, ev *events.Series) Recursion
	// At makes the process Markov: after each event the whole excitation decays
	// afresh. It returns zeta(t), which must fall from 1, and its integral up to t.
	At func(d Decay, t float64) (left, area float64)
	// Invert returns the t at which mu*t + excitation*area(t) reaches phi, more
	// quickly than Newton's method finds it from At.
	Invert func(d Decay, mu, excitation, phi float64) float64
	// Delay draws the time from an event to one that it causes, which simulates
	// a Hawkes process that is not Markov.
	Delay func(d Decay, r *rand.Rand) float64
	// Onset returns what an event adds to the excitation at once, in units of
	// alpha, where there is no At to say so. The default is nothing.
	Onset func(d Decay) float64
	// ConstantRate says that zeta(t) is exp(-beta*t), which package vec follows
	// for many betas or many paths at once.
	ConstantRate bool

	// Restarts says that a Markov decay is not exponential, so that an event changes
	// what earlier ones go on to cause. The branching ratio then has no formula, and
	// alpha times the mass is only its limit under frequent events, which settles stability.
	Restarts bool

	// Instead is the remedy for an ability that the family lacks.
	Instead string
}

// A Shape is a family's parameter k.
type Shape struct {
	Coordinate coord.Coordinate // log(k - Floor)
	Floor      float64
	// InMass says that the mass of zeta is 1/(beta*(k-Floor)).
	InMass bool
	// OnBound is the remedy for an estimate at an end of the coordinate's range.
	OnBound string

	// Pilot is optional: a family with no shape, from whose maxima the search
	// starts, at each k in Starts. Pace gives the pilot's beta that is most like
	// a k, in units of this family's.
	Pilot  *Family
	Starts []float64
	Pace   func(k float64) float64
}

// Variables is the number of the family's variables.
func (f *Family) Variables() int {
	if f.Shape != nil {
		return 2
	}
	return 1
}

// Markov reports whether the excitation is all that the process remembers.
func (f *Family) Markov() bool { return f.At != nil }

// NeedMarkov returns an error unless the process can go on from its excitation.
func (f *Family) NeedMarkov() error {
	if !f.Markov() {
		return f.Unable("what comes next depends on the whole past, which a model does not hold")
	}
	return nil
}

// NeedRecursion returns an error unless the family can be followed through events.
func (f *Family) NeedRecursion() error {
	if f.Recursion == nil {
		return f.Unable("the likelihood of events cannot be computed")
	}
	return nil
}

// Unable returns the error for the consequence of an ability that the family lacks.
func (f *Family) Unable(consequence string) error {
	return fmt.Errorf("under kernel '%s' %s: %s", f.Name, consequence, cmp.Or(f.Instead, "use another kernel"))
}
