// Package hx is the model for real markets. For each type of event,
//
//	psi(t) = baseline(t) + the sum over links and past events of weight * mark function * scale(lag)
//
// where every scale is a sum of exponential decays. The residual law acts on
// phi, the integral of psi over a gap, as in the paper's model.
//
// This package holds a known model: its curves, its likelihood on exact and on
// rounded clocks, its state and its simulation. Package hxfit estimates one.
package hx

import (
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/marks"
	"github.com/hxsql/hxsql/model/internal/perron"
)

// A Decay is Height*exp(-Rate*t).
type Decay struct{ Rate, Height float64 }

// A Scale is one of the curves by which an event's excitation fades.
type Scale struct {
	Decays []Decay
	Mass   float64 // its integral, which may be infinite
}

// At returns the scale's height at a lag.
func (s Scale) At(lag float64) (height float64) {
	for _, d := range s.Decays {
		height += d.Height * math.Exp(-d.Rate*lag)
	}
	return height
}

// Within returns the scale's integral up to a lag.
func (s Scale) Within(lag float64) (area float64) {
	if math.IsInf(lag, 1) {
		return s.Mass
	}
	for _, d := range s.Decays {
		area -= d.Height / d.Rate * math.Expm1(-d.Rate*lag)
	}
	return area
}

// A Shape is what a model's weights multiply.
type Shape struct {
	Scales []Scale
	Marks  marks.Basis
}

// A Link is the weight with which events of one type excite another, through
// one function of their mark and at one scale.
type Link struct {
	Source, Target, Mark, Scale int
	Weight                      float64
}

// A Model is a known process.
type Model struct {
	Shape
	Baselines []baseline.Curve // by type
	MarkLaws  []marks.Law      // by type
	Links     []Link
	Law       law.Law
}

// Types returns the number of types.
func (m *Model) Types() int { return len(m.Baselines) }

// Effects returns, by target and then source, the sum over the links of a measure
// of their scales, for an event with the mean effect of the source's marks.
func (m *Model) Effects(measure func(Scale) float64) []float64 {
	measures := make([]float64, len(m.Scales))
	for k, s := range m.Scales {
		measures[k] = measure(s)
	}
	effects, means := make([]float64, m.Types()*m.Types()), m.MarkMeans()
	for _, l := range m.Links {
		if size := l.Weight * means[l.Source][l.Mark]; size != 0 {
			effects[l.Target*m.Types()+l.Source] += size * measures[l.Scale]
		}
	}
	return effects
}

// MarkMeans returns the mean of each function of the mark, by type.
func (m *Model) MarkMeans() [][]float64 {
	means := make([][]float64, m.Types())
	for typ, marks := range m.MarkLaws {
		for j := range m.Marks.Len() {
			means[typ] = append(means[typ], marks.Mean(m.Marks, j))
		}
	}
	return means
}

// Offspring returns, by target and then source, the events that one event causes within a lag.
func (m *Model) Offspring(within float64) []float64 {
	return m.Effects(func(s Scale) float64 { return s.Within(within) })
}

// Branching returns the spectral radius of [Model.Offspring].
func (m *Model) Branching(within float64) float64 {
	offspring := m.Offspring(within)
	if slices.Contains(offspring, math.Inf(1)) {
		return math.Inf(1)
	}
	return perron.Radius(offspring, m.Types())
}

// MeanDecay returns the mean of exp(-z*u) for a uniform u.
func MeanDecay(z float64) float64 {
	if z == 0 {
		return 1
	}
	return -math.Expm1(-z) / z
}
