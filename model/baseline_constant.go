// A base rate that does not move, as in the paper.

package model

import "github.com/hxsql/hxsql/model/internal/baseline"

type constantBaseline struct{}

func (constantBaseline) Knots(baseline.Sample) ([]float64, error) { return nil, nil }

func (constantBaseline) Adapts() bool { return false }

// Memory lets excitation last as long as the events do.
func (constantBaseline) Memory(e baseline.Exposure, _ float64) (first, longest float64) {
	return e.Extent(), e.Extent()
}
