// The events that one event causes, and the mean rates that follow from them.

package process

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/hxsql/hxsql/model/internal/perron"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Offspring returns the mean number of events of type i that one of type j causes, row by row.
func Offspring(intensities []Intensity) []float64 {
	n := len(intensities)
	counts := make([]float64, n*n)
	for i, in := range intensities {
		for _, s := range in.Scales {
			for j, alpha := range s.Alpha {
				counts[i*n+j] += alpha * s.Mass()
			}
		}
	}
	return counts
}

// Branching returns the branching ratio: the spectral radius of the offspring.
func Branching(intensities []Intensity) float64 {
	return perron.Radius(Offspring(intensities), len(intensities))
}

// Cascade returns (I - offspring)^-1, the mean size of an event's whole family
// by type, and each type's mean rate under a memoryless law.
func (p *Process) Cascade() (sizes *mat.Dense, rates []float64, err error) {
	n := p.Types()
	sizes, rates = mat.NewDense(n, n, Offspring(p.Intensities)), make([]float64, n)
	sizes.Apply(func(i, j int, v float64) float64 { return special.Indicator(i == j) - v }, sizes)
	var condition mat.Condition
	if err := sizes.Inverse(sizes); err != nil && (!errors.As(err, &condition) || !verify.Finite(condition)) {
		return nil, nil, fmt.Errorf("%w: its branching ratio is too near 1", ErrExplodes)
	}
	for i := range rates {
		for j, in := range p.Intensities {
			rates[i] += sizes.At(i, j) * in.Mu
		}
	}
	return sizes, rates, nil
}
