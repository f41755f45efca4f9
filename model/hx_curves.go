// What a model for real markets says: its branching, its kernels and its baselines.

package model

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/hx"
)

// Curves reads a model that has been checked. Times are in seconds, and types
// count from 0. Effects are averaged over the marks, and are 0 at a negative lag.
type Curves struct {
	model *hx.Model
	pairs map[[2]int][]float64 // by source and target, the weight of each scale
}

// Curves checks the model, and prepares to read it.
func (m HX) Curves() (*Curves, error) {
	p, err := m.process()
	if err != nil {
		return nil, err
	}
	c, means := &Curves{p, map[[2]int][]float64{}}, p.MarkMeans()
	for _, l := range p.Links {
		pair := [2]int{l.Source, l.Target}
		if c.pairs[pair] == nil {
			c.pairs[pair] = make([]float64, len(p.Scales))
		}
		c.pairs[pair][l.Scale] += l.Weight * means[l.Source][l.Mark]
	}
	return c, nil
}

// Branching returns the events that one event causes within a lag, which may be
// infinite. With several types it is the spectral radius of the matrix of [Curves.Offspring].
func (c *Curves) Branching(within float64) float64 { return c.model.Branching(max(within, 0)) }

// Offspring returns the events of the target's type that one of the source's causes within a lag.
func (c *Curves) Offspring(within float64, source, target int) float64 {
	return c.effect(source, target, within, hx.Scale.Within)
}

// Kernel returns what an event of the source's type adds to the target's psi at a lag, in events a second.
func (c *Curves) Kernel(lag float64, source, target int) float64 {
	return c.effect(source, target, lag, hx.Scale.At)
}

func (c *Curves) effect(source, target int, lag float64, measure func(hx.Scale, float64) float64) (sum float64) {
	for k, weight := range c.pairs[[2]int{source, target}] {
		if weight > 0 && !(lag < 0) {
			sum += weight * measure(c.model.Scales[k], lag)
		}
	}
	return sum
}

// Baseline returns a type's base rate at a time on the clock of the fitted events, or NaN for a type that the model lacks.
func (c *Curves) Baseline(at float64, typ int) float64 {
	if typ < 0 || typ >= c.model.Types() {
		return math.NaN()
	}
	return (&baseline.Cursor{Curve: &c.model.Baselines[typ]}).At(at)
}
