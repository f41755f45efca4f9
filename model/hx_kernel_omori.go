// Omori's kernel alpha*(1 + t/c)^-p, times exp(gamma*mark) as in Ogata's ETAS model, summed over the whole past.

package model

import (
	"cmp"
	"maps"
	"math"

	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/hxfit"
	"github.com/hxsql/hxsql/model/internal/newton"
	"github.com/hxsql/hxsql/model/internal/special"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// The coordinates are log(c), log(p) and, where marks differ, gamma times their standard deviation.
var hxOmori = hxKernel{
	Kernel: hxfit.Kernel{
		Name:        "omori",
		WholePast:   true,
		Coordinates: omoriCoordinates,
		Shape:       func(eta []float64, r hxfit.Reach) hx.Shape { return omoriAt(eta, r).shape() },
		Params: func(eta []float64, r hxfit.Reach) []hxfit.Param {
			o := omoriAt(eta, r)
			return []hxfit.Param{{Name: "c", Value: o.c}, {Name: "p", Value: o.p}, {Name: "gamma", Value: o.gamma}}[:len(eta)]
		},
	},
	record: func(m *HX, r hxfit.Result) {
		m.KernelParams = map[string]float64{}
		for _, p := range r.Params {
			if p.Name == "c" || p.Name == "p" || p.Name == "gamma" {
				m.KernelParams[p.Name] = p.Value
			}
		}
	},
	shapeOf: func(m HX) (hx.Shape, error) {
		given := map[string]float64{"gamma": 0}
		maps.Copy(given, m.KernelParams)
		values, err := pick("kernel 'omori'", given, "c", "p", "gamma")
		if err != nil {
			return hx.Shape{}, err
		}
		o := omori{values[0], values[1], values[2]}
		return o.shape(), cmp.Or(verify.Within("c", o.c, verify.Tiny, verify.Huge), verify.Within("p", o.p, lowestP/2, 2*highestP),
			verify.Within("gamma", o.gamma, -verify.Huge, verify.Huge))
	},
}

type omori struct{ c, p, gamma float64 }

// Below lowestP the kernel hardly fades, and above highestP it is an exponential.
const lowestP, highestP = 0.2, 10

// largestExponent bounds gamma times any mark, so that products of the factors stay finite.
const largestExponent = 80

func omoriCoordinates(r hxfit.Reach) []hxfit.Coordinate {
	p := hxfit.Coordinate{Coordinate: coord.Positive("p", lowestP, 1.2, highestP)}
	p.Stride = 0.5
	all := []hxfit.Coordinate{logGrid("c", 0.1/r.Fastest, highestP*r.Memory), p}
	if r.MarkSpread > 0 {
		limit := largestExponent * r.MarkSpread / max(-r.Hats[0], r.Hats[len(r.Hats)-1])
		gamma := coord.Coordinate{Name: "gamma", Range: newton.Range{Lower: -limit, Upper: limit, Stride: 0.5}}
		all = append(all, hxfit.Coordinate{Coordinate: gamma})
	}
	return all
}

func omoriAt(eta []float64, r hxfit.Reach) omori {
	o := omori{c: math.Exp(eta[0]), p: math.Exp(eta[1])}
	if len(eta) > 2 {
		o.gamma = eta[2] / r.MarkSpread
	}
	return o
}

// The nodes of the quadrature. The step leaves a relative error of 1e-10 at a p
// of 1 and 1e-4 at highestP, and the first node holds it to a lag of 1e12 times c.
const omoriStep, omoriFirst, omoriLast = 0.4, 1e-15, 60.0

// shape writes the kernel as a sum of exponentials. (1 + x)^-p is the integral
// over log(s) of s^p * exp(-s) * exp(-s*x) / Gamma(p), which the trapezoid rule turns into a sum.
func (o omori) shape() hx.Shape {
	scale := hx.Scale{Mass: math.Inf(1)}
	if o.p > 1 {
		scale.Mass = o.c / (o.p - 1)
	}
	for log := math.Log(omoriFirst); log < math.Log(omoriLast); log += omoriStep {
		s := math.Exp(log)
		scale.Decays = append(scale.Decays, hx.Decay{Rate: s / o.c, Height: omoriStep * math.Exp(o.p*log-s-special.LogGamma(o.p))})
	}
	scale.Decays[0].Height /= -math.Expm1(-o.p * omoriStep) // it stands for all the nodes below it too
	return hx.Shape{Scales: []hx.Scale{scale}, Marks: o}
}

// Len and At make the kernel its own basis of the marks.
func (omori) Len() int { return 1 }

func (o omori) At(_ int, mark float64) float64 { return math.Exp(min(o.gamma*mark, 2*largestExponent)) }
