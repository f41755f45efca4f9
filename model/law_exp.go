// The exponential law.

package model

import (
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/law"
)

// Exp is the unit exponential law, under which the model is the Hawkes process.
type Exp struct{}

var expFamily = simpleFamily(law.Family{Name: "exp", Memoryless: true, Concentrate: concentrateExp},
	func([]float64) Law { return Exp{} })

func concentrateExp(float64, []float64) (value, slope, curve float64) { return -1, 0, 0 }

// Name returns "exp".
func (Exp) Name() string { return "exp" }

// Params returns no parameters.
func (Exp) Params() []Param { return nil }

// PDF returns the density at x.
func (e Exp) PDF(x float64) float64 { return math.Exp(e.LogPDF(x)) }

// LogPDF returns the logarithm of the density at x.
func (Exp) LogPDF(x float64) float64 {
	if offSupport(x) {
		return math.Inf(-1)
	}
	return -x
}

// CDF returns the chance of a residual of at most x.
func (e Exp) CDF(x float64) float64 { return -math.Expm1(e.LogSurvival(x)) }

// LogSurvival returns log(1 - CDF(x)).
func (Exp) LogSurvival(x float64) float64 { return -max(x, 0) }

// Quantile is the inverse of CDF.
func (Exp) Quantile(p float64) float64 { return law.CumulativeHazard(p) }

func (Exp) validate() error { return nil }

func (Exp) draw(r *rand.Rand, dst []float64) {
	for i := range dst {
		dst[i] = r.ExpFloat64()
	}
}

func (Exp) scorer() law.Scorer { return expScorer{} }

type expScorer struct{}

func (expScorer) Density(ws *column.Workspace, x, _ []float64) law.Terms {
	return law.Terms{Value: ws.Affine(-1, x, 0), DX: column.MinusOnes[:len(x)]}
}

func (expScorer) Linear() law.Linear { return law.Linear{X: law.Coefficient{Value: -1}} }

func (expScorer) Tail(_ *column.Workspace, _, _ []float64, f law.Terms) law.Terms { return f }

func isExp(dist Law) bool {
	_, ok := orExp(dist).(Exp)
	return ok
}
