// A baseline that finds its own knots and jumps.

package model

import "github.com/hxsql/hxsql/model/internal/baseline"

type autoBaseline struct{}

func (autoBaseline) Knots(s baseline.Sample) ([]float64, error) { return s.Find(), nil }

func (autoBaseline) Adapts() bool { return true }

// A session that is shorter than fewestMemories cannot tell a slow scale from a trend.
const fewestMemories = 16

func (autoBaseline) Memory(e baseline.Exposure, usual float64) (first, longest float64) {
	return usual, e.Extent() / fewestMemories * replicas(e)
}

// replicas is the factor by which sessions that share a baseline let the memory be longer.
// What differs between them is no part of the baseline, however slow it is.
func replicas(e baseline.Exposure) float64 { return min(e.Total()/e.Extent(), fewestMemories/2) }
