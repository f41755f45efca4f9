// The slopes of the reported parameters in the coordinates, for the delta method.

package params

import (
	"cmp"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/coord"
)

// DifferenceStep leaves a central difference in a coordinate with ten good digits.
const DifferenceStep = 1e-6

// A Sensitivity is the slopes of a reported parameter in the free coordinates.
// Those are shared, or one type's own.
type Sensitivity struct {
	Name   string
	Type   int
	Slopes []coord.Partial
}

// Sensitivities returns those of the parameters of [Layout.Estimates], with the law's last.
func (l *Layout) Sensitivities(x []float64) []Sensitivity {
	all, slopes := make([]Sensitivity, 0, len(x)+1), make([]coord.Partial, 0, 2*len(x))
	for p := range l.table {
		first := len(slopes)
		slopes = l.appendSlopes(slopes, p, x)
		all = append(all, Sensitivity{l.name(p), p.typ, slopes[first:]})
	}
	return l.appendLawSensitivities(all, x)
}

func (l *Layout) appendSlopes(slopes []coord.Partial, p parameter, x []float64) []coord.Partial {
	add := func(i int, d float64) {
		if !l.Coordinates[i].Fixed {
			slopes = append(slopes, coord.Partial{I: i, D: d})
		}
	}
	t := &l.Types[p.typ]
	switch s := t.fastest(p.scale, x); p.role {
	case coord.Alpha:
		a := &s.Alphas[p.source]
		add(a.Ratio, a.factor(x))
		for _, i := range a.logs {
			add(i, x[a.Ratio]*a.factor(x))
		}
	case coord.Beta:
		add(s.Beta(), math.Exp(x[s.Beta()]))
	case coord.Shape:
		add(s.Decay[1], math.Exp(x[s.Decay[1]]))
	default:
		add(t.Mu, math.Exp(x[t.Mu]))
	}
	return slopes
}

// fastest returns the scale that has so many faster ones at x.
func (t *Type) fastest(rank int, x []float64) Scale {
	if len(t.Scales) == 1 {
		return t.Scales[0]
	}
	return slices.SortedStableFunc(slices.Values(t.Scales), func(a, b Scale) int { return cmp.Compare(x[b.Beta()], x[a.Beta()]) })[rank]
}

func (l *Layout) appendLawSensitivities(all []Sensitivity, x []float64) []Sensitivity {
	if l.Law.Jacobian == nil && l.Law.Canonical == nil { // each parameter is exp(theta)
		for i := l.LawAt; i < len(x); i++ {
			if all = append(all, Sensitivity{Name: l.Coordinates[i].Name}); !l.Coordinates[i].Fixed {
				all[len(all)-1].Slopes = []coord.Partial{{I: i, D: math.Exp(x[i])}}
			}
		}
		return all
	}
	first := len(all)
	for name := range l.reportedLaw(x).Parameters() {
		all = append(all, Sensitivity{Name: name})
	}
	moved := func(i int, by float64) (values []float64) {
		x := slices.Clone(x)
		x[i] += by
		for _, value := range l.reportedLaw(x).Parameters() {
			values = append(values, value)
		}
		return values
	}
	for _, i := range l.Free(coord.Law) {
		below := moved(i, -DifferenceStep)
		for k, above := range moved(i, DifferenceStep) {
			s := &all[first+k]
			s.Slopes = append(s.Slopes, coord.Partial{I: i, D: (above - below[k]) / (2 * DifferenceStep)})
		}
	}
	return all
}
