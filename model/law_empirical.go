// The law of observed residuals.

package model

import (
	"errors"
	"math"
	"math/rand/v2"
	"sort"

	"github.com/hxsql/hxsql/model/internal/law"
)

// Empirical is the law of observed residuals. It has no density. Its zero value
// is the law of a fit by moments, which assumes none, and gives NaN throughout;
// [Model.Bootstrap] supplies the residuals.
type Empirical struct{ sorted []float64 }

var errNoLaw = errors.New("dist 'empirical' (a fit by method 'gmm') has no law of its own: " +
	"resample its residuals by filtered historical simulation, or fit with method 'mle'")

// Name returns "empirical".
func (Empirical) Name() string { return "empirical" }

// Params returns no parameters.
func (Empirical) Params() []Param { return nil }

// PDF returns NaN.
func (Empirical) PDF(float64) float64 { return math.NaN() }

// LogPDF returns NaN.
func (Empirical) LogPDF(float64) float64 { return math.NaN() }

// CDF returns the share of the residuals that are at most x.
func (e Empirical) CDF(x float64) float64 {
	return float64(e.upTo(x)) / float64(len(e.sorted))
}

func (e Empirical) upTo(x float64) int {
	return sort.Search(len(e.sorted), func(i int) bool { return e.sorted[i] > x })
}

// LogSurvival returns log(1 - CDF(x)).
func (e Empirical) LogSurvival(x float64) float64 { return math.Log1p(-e.CDF(x)) }

// Quantile returns the least residual whose CDF is at least p.
func (e Empirical) Quantile(p float64) float64 {
	if len(e.sorted) == 0 || !(p >= 0 && p <= 1) {
		return math.NaN()
	}
	return e.sorted[max(int(math.Ceil(p*float64(len(e.sorted))))-1, 0)]
}

func (Empirical) validate() error { return nil }

func (e Empirical) draw(r *rand.Rand, dst []float64) {
	for i := range dst {
		dst[i] = e.sorted[r.IntN(len(e.sorted))]
	}
}

func (Empirical) scorer() law.Scorer { return nil }

// needDraws returns an error for the one law that nothing can be drawn from.
func needDraws(l Law) error {
	if e, ok := l.(Empirical); ok && len(e.sorted) == 0 {
		return errNoLaw
	}
	return nil
}
