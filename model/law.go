// What a law is to a user, and how the engine is given one.

package model

import (
	"iter"
	"math"
	"math/rand/v2"

	"github.com/hxsql/hxsql/model/internal/law"
)

// A Law is the distribution of the residuals. Every law has mean 1.
type Law interface {
	// Name returns the law's name, as [NewLaw] and [Options] take it.
	Name() string
	Params() []Param

	PDF(x float64) float64
	LogPDF(x float64) float64
	CDF(x float64) float64
	// LogSurvival returns log(1 - CDF(x)), and is accurate far into the tail.
	LogSurvival(x float64) float64
	// Quantile returns NaN unless p lies from 0 to 1.
	Quantile(p float64) float64

	validate() error
	// draw fills dst with random residuals.
	draw(r *rand.Rand, dst []float64)
	// scorer prepares for a pass over the events.
	scorer() law.Scorer
}

func orExp(dist Law) Law {
	if dist == nil {
		return Exp{}
	}
	return dist
}

// offSupport reports whether x lies where every law's density is zero.
func offSupport(x float64) bool { return x < 0 || math.IsInf(x, 1) }

// xLogY returns x*log(y), and 0 when x is 0.
func xLogY(x, y float64) float64 {
	if x == 0 && !math.IsNaN(y) {
		return 0
	}
	return x * math.Log(y)
}

// engineLaw shows the engine the methods that a [Law] keeps from users.
type engineLaw struct{ Law }

func (l engineLaw) Validate() error                  { return l.validate() }
func (l engineLaw) Draw(r *rand.Rand, dst []float64) { l.draw(r, dst) }
func (l engineLaw) Scorer() law.Scorer               { return l.scorer() }
func (l engineLaw) Memoryless() bool                 { return isExp(l.Law) }

func (l engineLaw) Atoms() []float64 {
	e, _ := l.Law.(Empirical)
	return e.sorted
}

func (l engineLaw) Parameters() iter.Seq2[string, float64] {
	return func(yield func(string, float64) bool) {
		for _, p := range l.Params() {
			if !yield(p.Name, p.Value) {
				return
			}
		}
	}
}

// toEngine returns a law as the engine takes it. The default is [Exp].
func toEngine(l Law) law.Law { return engineLaw{orExp(l)} }

// fromEngine is the inverse of toEngine.
func fromEngine(l law.Law) Law { return l.(engineLaw).Law }
