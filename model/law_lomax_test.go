// A whole law, written as docs/architecture.md says to add one.

package model

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// lomax is the law of mean 1 whose survival function is (1 + x/scale)^-(scale+1).
type lomax struct{ scale float64 }

var lomaxFamily = simpleFamily(law.Family{Name: "lomax"},
	func(p []float64) Law { return lomax{p[0]} },
	coord.Positive("scale", 0.1, 5, 1e3))

func (lomax) Name() string                    { return "lomax" }
func (l lomax) Params() []Param               { return []Param{{"scale", l.scale}} }
func (l lomax) PDF(x float64) float64         { return math.Exp(l.LogPDF(x)) }
func (l lomax) CDF(x float64) float64         { return -math.Expm1(l.LogSurvival(x)) }
func (l lomax) LogPDF(x float64) float64      { return l.logPDF(x)[jet.Value] }
func (l lomax) LogSurvival(x float64) float64 { return l.logSurvival(x)[jet.Value] }
func (l lomax) validate() error               { return verify.Within("scale", l.scale, 0.01, 1e6) }
func (l lomax) scorer() law.Scorer            { return l }

func (l lomax) Quantile(p float64) float64 {
	return l.scale * math.Expm1(law.CumulativeHazard(p)/(l.scale+1))
}

func (l lomax) draw(r *rand.Rand, dst []float64) {
	for i := range dst {
		dst[i] = l.Quantile(r.Float64())
	}
}

// variables returns the scale and x, as the variables P and Q of a jet.
func (l lomax) variables(x float64) (scale, residual jet.Jet) {
	return jet.Jet{jet.Value: l.scale, jet.P: 1}, jet.Jet{jet.Value: x, jet.Q: 1}
}

func (l lomax) logSurvival(x float64) jet.Jet {
	scale, residual := l.variables(x)
	return residual.Div(scale).Log1p().Mul(scale.Shift(1)).Scale(-1)
}

func (l lomax) logPDF(x float64) jet.Jet {
	scale, residual := l.variables(x)
	return scale.Shift(1).Div(scale.Add(residual)).Log().Add(l.logSurvival(x))
}

func (l lomax) Density(ws *column.Workspace, x, w []float64) law.Terms {
	return termsOf(ws, l.logPDF, x, w)
}

func (l lomax) Tail(ws *column.Workspace, x, w []float64, _ law.Terms) law.Terms {
	return termsOf(ws, l.logSurvival, x, w)
}

func termsOf(ws *column.Workspace, f func(x float64) jet.Jet, x, w []float64) law.Terms {
	t := law.TermColumns(ws)
	for i := range x {
		j := f(x[i])
		t.Value[i], t.DX[i], t.DXX[i], t.DP[i], t.DPX[i], t.DPP[i] = j[jet.Value], j[jet.Q], j[jet.QQ], j[jet.P], j[jet.PQ], j[jet.PP]
	}
	return law.OneParameterDensity(ws, &t, w)
}
