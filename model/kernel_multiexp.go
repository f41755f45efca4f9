// The sum of exponential kernels, one for each time scale.

package model

import (
	"cmp"
	"fmt"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// MultiExp is a sum of exponential kernels. A model's Alpha and Beta are the
// fastest of them, and Slower holds the rest.
type MultiExp struct{ Slower []Scale }

// A Scale is the kernel Alpha*exp(-Beta*t).
type Scale struct{ Alpha, Beta float64 }

const maxScales = 4

var multiExpKind = kernelKind{
	name:       "multiexp",
	decay:      &exponentialDecay,
	manyScales: true,
	parse:      parseMultiExp,
	build: func(scales []kernel.Scale) Kernel {
		var k MultiExp
		for _, s := range scales[1:] {
			k.Slower = append(k.Slower, Scale{s.Alpha[0], s.Beta})
		}
		return k
	},
}

// Name returns "multiexp".
func (MultiExp) Name() string { return "multiexp" }

func (k MultiExp) params(alpha, beta float64) []Param {
	var params []Param
	for i, s := range k.scales(alpha, beta) {
		params = append(params, Param{coord.Numbered("alpha", i), s.Alpha[0]}, Param{coord.Numbered("beta", i), s.Beta})
	}
	return params
}

func (k MultiExp) scales(alpha, beta float64) []kernel.Scale {
	scales := []kernel.Scale{expScale(beta, alpha)}
	for _, s := range k.Slower {
		scales = append(scales, expScale(s.Beta, s.Alpha))
	}
	return scales
}

func (k MultiExp) validate() error {
	if len(k.Slower) >= maxScales {
		return fmt.Errorf("kernel 'multiexp' has at most %d scales, not %d", maxScales, len(k.Slower)+1)
	}
	for i, s := range k.Slower {
		if err := cmp.Or(verify.Within(coord.Numbered("alpha", i+1), s.Alpha, 0, verify.Huge), verify.Within(coord.Numbered("beta", i+1), s.Beta, verify.Tiny, verify.Huge)); err != nil {
			return err
		}
	}
	return nil
}

func parseMultiExp(m Model, params map[string]float64) (Model, error) {
	k := MultiExp{make([]Scale, max(len(params)-1, 0)/2)}
	var names []string
	for _, p := range k.params(0, 0) {
		names = append(names, p.Name)
	}
	values, err := pick("kernel 'multiexp'", params, names...)
	if err != nil {
		return m, err
	}
	if m.Alpha != 0 && m.Alpha != values[0] || m.Beta != 0 && m.Beta != values[1] {
		return m, fmt.Errorf("alpha and beta (%v, %v) must repeat alpha_1 and beta_1 (%v, %v), or be left out", m.Alpha, m.Beta, values[0], values[1])
	}
	for i := range k.Slower {
		k.Slower[i] = Scale{values[2*i+2], values[2*i+3]}
	}
	m.Alpha, m.Beta, m.Kernel = values[0], values[1], k
	return m, k.validate()
}
