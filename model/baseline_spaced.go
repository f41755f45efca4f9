// A baseline with knots at the multiples of a spacing.

package model

import (
	"fmt"

	"github.com/hxsql/hxsql/model/internal/baseline"
)

// A spacedBaseline is the seconds between knots.
type spacedBaseline float64

// mostKnots keeps a step of the fit, whose cost grows as their cube, to about a second.
const mostKnots = 2000

func (b spacedBaseline) Knots(s baseline.Sample) ([]float64, error) {
	knots, ok := s.Spaced(float64(b), mostKnots)
	if !ok {
		return nil, fmt.Errorf("a knot every %g seconds would make over %d of them: use a wider spacing, a period, or baseline 'auto'", float64(b), mostKnots)
	}
	return knots, nil
}

func (spacedBaseline) Adapts() bool { return false }

func (b spacedBaseline) Memory(e baseline.Exposure, usual float64) (first, longest float64) {
	return usual, min(min(float64(b), e.Extent())/(fewestMemories/2)*replicas(e), e.Extent())
}
