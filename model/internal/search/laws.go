// Laws whose likelihood has several maxima, searched from their pilots and guesses.

package search

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/newton"
)

// fromPilotLaw searches a law that has several maxima, from its pilot's.
func (s *Search) fromPilotLaw() []Maximum {
	l, pilot := s.Layout, s.Under(s.Layout.Law.Pilot)
	var starts [][]float64
	for _, m := range best(pilot.Maxima(), pilotMaxima) {
		starts = append(starts, l.Adopt(pilot.Layout, m.X))
	}
	if !l.Many() {
		starts = append(starts, s.acrossBetas(starts[0])...)
	}
	maxima := s.fromGuesses(starts...)
	switch {
	case l.Law.Spiky && !l.Many():
		return maxima
	case len(l.Types) > 1:
		return ranked(append(s.typeByType(maxima[0].X), maxima...))
	default:
		return s.profileAll(maxima[0].X, 0, maxima...)
	}
}

// guessAgain tries the law's guesses at the best maximum, where a profile has kept to the one that it started from.
func (s *Search) guessAgain(maxima []Maximum) []Maximum {
	if s.Layout.Law.Guesses == nil {
		return maxima
	}
	return ranked(append(maxima, s.fromGuesses(maxima[0].X)...))
}

// acrossBetas returns starts at a range of betas. A flexible law can stand in for
// the excitation at any one scale, so it has maxima at many, each of another shape.
func (s *Search) acrossBetas(x []float64) (starts [][]float64) {
	l, logRate := s.Layout, math.Log(float64(s.Events.Terms())/s.Events.Span)
	for _, steps := range acrossSteps {
		logBeta := logRate + steps*GridStep
		if logBeta > -math.Log(s.Events.Shortest) {
			break
		}
		start, branching := slices.Clone(x), min(acrossBranching, acrossReach*math.Exp(logRate-logBeta))
		for i, c := range l.Coordinates {
			switch c.Role {
			case coord.Mu:
				l.Set(start, i, c.Start+math.Log(2*(1-acrossShare*branching))) // from half the type's own rate
			case coord.Alpha:
				l.Set(start, i, branching/float64(len(l.Types)))
			case coord.Beta:
				l.Set(start, i, logBeta)
			}
		}
		starts = append(starts, start)
	}
	return starts
}

// fromGuesses maximises from the law's best guesses at each start: on a sample,
// and then on all events from the distinct places that may be near the top.
func (s *Search) fromGuesses(starts ...[]float64) []Maximum {
	l, data := s.Layout, s.dataset(s.types(), s.sampleSize())
	weight, beta := data.Weight(), l.FirstBeta()
	isNew := func(m Maximum, among []Maximum) bool {
		return !slices.ContainsFunc(among, func(other Maximum) bool {
			return math.Abs(m.Value-other.Value) < sameValue*weight && math.Abs(m.X[beta]-other.X[beta]) < sameLogBeta
		})
	}
	joint := s.maximizer(s.types(), l.Free())
	var rough, maxima []Maximum
	for _, x := range starts {
		var tried []Maximum
		for _, g := range s.guesses(x) {
			if len(tried) == guessesPerStart || !isNew(g, tried) {
				continue
			}
			tried = append(tried, g)
			if m := joint.maximize(data, g.X, roughly(roughGain*weight)); isNew(m, rough) {
				rough = append(rough, m)
			}
		}
	}
	margin, most, enough := finalistMargin*weight, finalists, stopRule(precisely)
	if l.Law.Spiky { // Choose takes the last steps, from the one maximum that it reports
		margin, most, enough = margin+plausible*float64(len(s.Events.Gaps)), spikyFinalists, roughly(spikyGain)
	}
	for _, m := range best(ranked(rough), most) {
		if len(maxima) == 0 || rough[0].Value-m.Value < margin {
			maxima = append(maxima, joint.converge(s.unscaled(m.X, enough), enough))
		}
	}
	return ranked(maxima)
}

// guesses maximises on a sample from each of the family's guesses, with the decays held as in x.
func (s *Search) guesses(x []float64) []Maximum {
	l, data := s.Layout, s.dataset(s.types(), s.sampleSize())
	held := s.maximizer(s.types(), l.WithoutDecays(l.Free()))
	var maxima []Maximum
	for _, g := range l.Law.Guesses(s.firedResiduals(x), l.Components) {
		maxima = append(maxima, held.maximize(data, s.withGuess(x, g), roughly(guessGain*data.Weight())))
	}
	return ranked(maxima)
}

// withGuess returns x with a guess for its law, and with mu and the alphas on that law's scale.
func (s *Search) withGuess(x []float64, g law.Guess) []float64 {
	l, start := s.Layout, slices.Clone(x)
	for i, c := range l.Coordinates {
		switch c.Role {
		case coord.Law:
			l.Set(start, i, g.Theta[i-l.LawAt])
		case coord.Mu:
			l.Set(start, i, x[i]-math.Log(g.Scale))
		case coord.Alpha:
			l.Set(start, i, min(x[i]/g.Scale, max(x[i], mostGuessBranching)))
		}
	}
	return start
}

// unscaled returns the maximum near x, as found with the law's mean left free.
//
// Among many types most residuals are cut short, and the law's tail is hardly
// seen. Yet the tail sets the mean, and so mu and every alpha move with it: along
// a ridge that is flat and bent, where Newton's method takes hundreds of steps.
func (s *Search) unscaled(x []float64, enough stopRule) []float64 {
	l := s.Layout
	scaleFixed := slices.ContainsFunc(l.Coordinates, func(c coord.Coordinate) bool { return c.Fixed && c.Role != coord.Beta })
	if l.Law.Unscaled == nil || !l.Many() || scaleFixed {
		return x
	}
	free := s.Under(&l.Law.Unscaled.Family)
	theta, held := l.Law.Unscaled.Enter(x[l.LawAt:])
	moving := slices.DeleteFunc(slices.Clone(free.Layout.Free()), func(i int) bool { return i == l.LawAt+held })
	top := free.maximizer(s.types(), moving).converge(slices.Concat(x[:l.LawAt], theta), enough)
	if top.Outcome == newton.Undefined {
		return x
	}
	return s.withGuess(top.X[:len(x)], l.Law.Unscaled.Leave(top.X[l.LawAt:]))
}

// LargestResidual returns the largest phi at x of any type and gap, whether it fired or not.
func (s *Search) LargestResidual(x []float64) (largest float64) {
	for _, in := range s.Layout.Intensities(x) {
		s.everyGap.Each(s.Serial(), &in, func(_ int, ws *column.Workspace, b *likelihood.Batch) {
			for _, phi := range b.Phi(ws, &in)[:len(b.Tau)] {
				largest = max(largest, phi)
			}
		})
	}
	return largest
}

// firedResiduals returns phi at evenly spread events, for the type that fired.
func (s *Search) firedResiduals(x []float64) []float64 {
	residuals, stride := []float64{1}, len(s.Events.Gaps)/guessResiduals+1
	for _, in := range s.Layout.Intensities(x) {
		s.everyGap.Each(s.Serial(), &in, func(_ int, ws *column.Workspace, b *likelihood.Batch) {
			for i, phi := range b.Phi(ws, &in) {
				if b.Fired[i] > 0 && (b.Lo+i)%stride == 0 {
					residuals = append(residuals, phi)
				}
			}
		})
	}
	return residuals
}
