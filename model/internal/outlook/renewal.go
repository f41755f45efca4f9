// How phi turns into events, under a law with memory and on a clock that merges them.

package outlook

import (
	"math"
	"math/rand/v2"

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
	// waste is, by type, the mean phi from an event to the end of its tick.
	waste []float64
	// rate is, by type, the events a second.
	rate []float64
	// remaining is the mean over time of what is left of the first type's residual.
	remaining float64
}

// fly simulates the pilot's path on constant baselines, at the mean level that a model has beyond its knots.
func fly(m hx.Model, tick float64) pilot {
	m.Baselines = append(m.Baselines[:0:0], m.Baselines...)
	for typ, c := range m.Baselines {
		m.Baselines[typ].Knots, m.Baselines[typ].Levels, m.Baselines[typ].Period = nil, c.Levels[c.Outside():], 0
	}
	s, random := hx.NewState(&m), rand.New(rand.NewPCG(1, 1))
	p := pilot{waste: make([]float64, m.Types()), rate: make([]float64, m.Types())}
	before, residuals := hx.NewState(&m), make([]float64, m.Types())
	var fired []int
	for range pilotEvents {
		m.Law.Draw(random, residuals)
		residual := residuals[0]
		before.Set(s)
		wait := s.Race(residuals, math.MaxFloat32, tick, random, &fired)
		for _, typ := range fired {
			p.rate[typ]++
			p.waste[typ] -= residuals[typ]
		}
		if !m.Law.Memoryless() { // Simpson's rule
			before.Look(wait / 2)
			p.remaining += wait * (residual + 4*(residual-before.Phi(0)) + residuals[0]) / 6
		}
	}
	for typ, events := range p.rate {
		p.waste[typ], p.rate[typ] = max(p.waste[typ], 0)/max(events, 1), events/s.Now
	}
	p.remaining /= s.Now
	return p
}

// perPhi returns the cumulants of the events that a unit of phi makes in the
// long run, when each takes a residual and some waste. They are those of a renewal process.
func (l lawMoments) perPhi(waste float64) cumulants {
	mean := 1 + waste
	return cumulants{1 / mean, l.variance / math.Pow(mean, 3), (3*l.variance*l.variance - mean*l.third) / math.Pow(mean, 5)}
}
