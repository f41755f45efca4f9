// The mixture of log-normal laws.

package model

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Mixture is a mixture of log-normal laws. Its weights sum to 1, and so do its
// weights times their means.
type Mixture struct{ Components []Component }

// A Component is a [LogNormal] law times Mean.
type Component struct{ Weight, Mean, Sigma float64 }

const maxComponents = 8

// Name returns "mixture".
func (Mixture) Name() string { return "mixture" }

// Params returns weight_1, mean_1, sigma_1, weight_2 and so on.
func (m Mixture) Params() []Param {
	var params []Param
	for k, c := range m.Components {
		params = append(params,
			Param{coord.Numbered("weight", k), c.Weight}, Param{coord.Numbered("mean", k), c.Mean}, Param{coord.Numbered("sigma", k), c.Sigma})
	}
	return params
}

func parseMixture(given map[string]float64) (law.Law, error) {
	m := Mixture{make([]Component, max((len(given)+2)/3, 1))}
	var names []string
	for _, p := range m.Params() {
		names = append(names, p.Name)
	}
	values, err := pick("dist 'mixture'", given, names...)
	if err != nil {
		return nil, err
	}
	for k := range m.Components {
		m.Components[k] = Component{values[3*k], values[3*k+1], values[3*k+2]}
	}
	return toEngine(m), nil
}

// logSum returns the logarithm of the weighted sum of exp(term) over the components.
func (m Mixture) logSum(term func(Component) float64) float64 {
	if len(m.Components) == 0 {
		return math.NaN()
	}
	logs := make([]float64, 0, maxComponents)
	for _, c := range m.Components {
		logs = append(logs, math.Log(c.Weight)+term(c))
	}
	return floats.LogSumExp(logs)
}

// PDF returns the density at x.
func (m Mixture) PDF(x float64) float64 { return math.Exp(m.LogPDF(x)) }

// LogPDF returns the logarithm of the density at x.
func (m Mixture) LogPDF(x float64) float64 {
	return m.logSum(func(c Component) float64 { return LogNormal{c.Sigma}.LogPDF(x/c.Mean) - math.Log(c.Mean) })
}

// CDF returns the chance of a residual of at most x.
func (m Mixture) CDF(x float64) float64 {
	sum, total := 0.0, 0.0
	for _, c := range m.Components {
		sum, total = sum+c.Weight*LogNormal{c.Sigma}.CDF(x/c.Mean), total+c.Weight
	}
	return sum / total
}

// LogSurvival returns log(1 - CDF(x)).
func (m Mixture) LogSurvival(x float64) float64 {
	if p := m.CDF(x); p < 0.9 {
		return math.Log1p(-p)
	}
	return m.logSum(func(c Component) float64 { return LogNormal{c.Sigma}.LogSurvival(x / c.Mean) })
}

// Quantile is the inverse of CDF.
func (m Mixture) Quantile(p float64) float64 { return law.InverseHazard(m, law.CumulativeHazard(p)) }

func (m Mixture) validate() error {
	if n := len(m.Components); n < 1 || n > maxComponents {
		return fmt.Errorf("a mixture needs from 1 to %d components, not %d", maxComponents, n)
	}
	weight, mean := 0.0, 0.0
	for k, c := range m.Components {
		if err := cmp.Or(
			verify.Within(coord.Numbered("weight", k), c.Weight, verify.Tiny, 1),
			verify.Within(coord.Numbered("mean", k), c.Mean, verify.Tiny, verify.Huge),
			verify.Within(coord.Numbered("sigma", k), c.Sigma, 1e-4, 10),
		); err != nil {
			return err
		}
		weight, mean = weight+c.Weight, mean+c.Weight*c.Mean
	}
	if math.Abs(weight-1) > 1e-6 || math.Abs(mean-1) > 1e-6 {
		return fmt.Errorf("a mixture's weights must sum to 1 and its mean must be 1, not %.7g and %.7g: rescale them", weight, mean)
	}
	return nil
}

// center is the mean of the component's logarithm.
func (c Component) center() float64 { return math.Log(c.Mean) - c.Sigma*c.Sigma/2 }

func (m Mixture) draw(r *rand.Rand, dst []float64) {
	var centers [maxComponents]float64
	for k, c := range m.Components {
		centers[k] = c.center()
	}
	for i := range dst {
		k := 0
		for u := r.Float64(); k < len(m.Components)-1 && u >= m.Components[k].Weight; k++ {
			u -= m.Components[k].Weight
		}
		dst[i] = centers[k] + m.Components[k].Sigma*r.NormFloat64()
	}
	vec.Exp(dst, dst)
}

// sortMixture puts the components in order of their medians.
func sortMixture(l law.Law) law.Law {
	components := slices.Values(fromEngine(l).(Mixture).Components)
	return toEngine(Mixture{slices.SortedFunc(components, func(a, b Component) int { return cmp.Compare(a.center(), b.center()) })})
}
