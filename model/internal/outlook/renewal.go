// How phi turns into events, under a law with memory and on a clock that merges them.

package outlook

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/law"
)

// lawMoments describe a law, whose mean is 1.
type lawMoments struct {
	variance, third float64 // central moments
	// response is the mean of x times the hazard at x: what a gap's cumulative hazard gains for each share by which psi rises.
	response float64
}

// momentsOf integrates by the trapezoid rule in log(x).
func momentsOf(l law.Law) lawMoments {
	if l.Memoryless() {
		return lawMoments{1, 2, 1}
	}
	const step, lowest, highest = 0.02, -12, 14
	var square, cube, response float64
	for log := float64(lowest); log < highest; log += step {
		x := math.Exp(log)
		logPDF := l.LogPDF(x)
		if mass := math.Exp(logPDF) * x * step; mass > 0 {
			square, cube = square+mass*x*x, cube+mass*x*x*x
			response += mass * x * math.Exp(min(logPDF-l.LogSurvival(x), highest))
		}
	}
	return lawMoments{max(square-1, 0), cube - 3*square + 2, response}
}

// remaining returns the mean of what is left of a residual that has outlasted spent.
func remaining(l law.Law, spent float64) (mean float64) {
	const step, lowest, highest = 0.4, -6, 8
	alive := l.LogSurvival(spent)
	for log := float64(lowest); log < highest; log += step {
		x := math.Exp(log)
		share := math.Exp(l.LogSurvival(spent+x) - alive)
		if !(share > 1e-9) {
			break
		}
		mean += share * x * step
	}
	return mean
}

// A pilot is what one long path shows of the phi that makes no events.
type pilot struct {
	types []merged
	// remaining is the mean over time of what is left of the first type's residual.
	remaining float64
}

// merged is what merging does to a type.
type merged struct {
	events, seconds float64
	// waste is the phi from events to the ends of their ticks.
	waste float64
	// The sums of residuals less 1, and of waste, over each batch of events.
	residuals, wastes []float64
}

// add takes in the type's phi over a gap, which passed its residual by so much if it fired.
func (m *merged) add(phi, waste float64, fired bool) {
	batch := int(m.events) / pilotBatch
	if batch == len(m.residuals) {
		m.residuals, m.wastes = append(m.residuals, 0), append(m.wastes, 0)
	}
	if m.residuals[batch] += phi; fired {
		m.events, m.waste = m.events+1, m.waste+waste
		m.residuals[batch], m.wastes[batch] = m.residuals[batch]-waste-1, m.wastes[batch]+waste
	}
}

func (m *merged) rate() float64 { return m.events / m.seconds }

// damping returns the factor by which waste shrinks the residuals' spread in the long run: short ones make bursts, which waste most.
func (m *merged) damping() float64 {
	whole := int(m.events) / pilotBatch
	if whole < fewestBatches {
		return 1
	}
	both := floats.AddTo(make([]float64, whole), m.residuals[:whole], m.wastes[:whole])
	if ratio := stat.StdDev(both, nil) / stat.StdDev(m.residuals[:whole], nil); ratio < 1 {
		return ratio
	}
	return 1
}

// fly simulates the pilot's path on constant baselines, at the mean level that a model has beyond its knots.
func fly(m hx.Model, tick float64) pilot {
	m.Baselines = slices.Clone(m.Baselines)
	for typ, c := range m.Baselines {
		m.Baselines[typ].Knots, m.Baselines[typ].Levels, m.Baselines[typ].Period = nil, c.Levels[c.Outside():], 0
	}
	s, random := hx.NewState(&m), rand.New(rand.NewPCG(1, 1))
	p := pilot{types: make([]merged, m.Types())}
	before, drawn, residuals := hx.NewState(&m), make([]float64, m.Types()), make([]float64, m.Types())
	var fired []int
	for range pilotEvents {
		m.Law.Draw(random, drawn)
		copy(residuals, drawn)
		before.Set(s)
		wait := s.Race(residuals, math.MaxFloat32, tick, random, &fired)
		if len(fired) == 0 {
			break
		}
		for typ, left := range residuals {
			p.types[typ].add(drawn[typ]-left, max(-left, 0), slices.Contains(fired, typ))
		}
		if !m.Law.Memoryless() { // Simpson's rule
			before.Look(wait / 2)
			p.remaining += wait * (drawn[0] + 4*(drawn[0]-before.Phi(0)) + residuals[0]) / 6
		}
	}
	seconds := max(s.Now, math.SmallestNonzeroFloat32)
	for typ := range p.types {
		p.types[typ].seconds = seconds
	}
	p.remaining /= seconds
	return p
}

// perPhi returns the cumulants of the events that a unit of phi makes in the
// long run, when each takes a residual and some waste. They are those of a renewal process.
func (l lawMoments) perPhi(m *merged) cumulants {
	mean, damping := 1+m.waste/max(m.events, 1), m.damping()
	variance, third := l.variance*damping*damping, l.third*math.Pow(damping, 3)
	return cumulants{1 / mean, variance / math.Pow(mean, 3), (3*variance*variance - mean*third) / math.Pow(mean, 5)}
}
