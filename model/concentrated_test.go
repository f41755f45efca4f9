// The concentrated likelihood against the whole one.

package model

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"

	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/params"
)

func TestTheConcentratedLikelihoodIsTheBestAtItsShare(t *testing.T) {
	inSessions := simulatedRows(t, paper, 700, 2)
	for i := range inSessions.Times {
		inSessions.Sessions = append(inSessions.Sessions, i/263)
	}
	for name, c := range map[string]struct {
		rows Rows[float64]
		dist string
	}{
		"a window":    {windowed(simulatedRows(t, paper, 600, 4)), "exp"},
		"sessions":    {inSessions, "gamma"},
		"a low shape": {simulatedRows(t, under(paper, Gamma{0.3}), 5000, 1), "gamma"},
		"a high one":  {simulatedRows(t, under(paper, Gamma{9}), 50, 1), "gamma"},
	} {
		ev := eventsOf(t, c.rows)
		p, err := Options{Dist: c.dist}.plan()
		check(t, err)
		l := params.NewLayout(p.Spec, &ev.series)
		if !likelihood.Concentrates(l, &ev.series) {
			t.Fatalf("%s: the likelihood does not concentrate", name)
		}
		concentrated := likelihood.NewConcentrated(l, &ev.series, nil)
		slow := 0.2 / ev.Span() // too slow for the share, unless branching passes its limit
		for _, beta := range []float64{slow, 0.1, 1, 30} {
			t.Run(fmt.Sprint(name, ", beta ", beta), func(t *testing.T) {
				const share, h = 0.3, 1e-4
				x := l.Start()
				x[l.FirstBeta()] = math.Log(beta)
				concentrated.Hold(beta)
				below, slopeBelow, _ := concentrated.At(share - h)
				above, slopeAbove, _ := concentrated.At(share + h)
				value, slope, curve := concentrated.At(share)
				near(t, "slope", slope, (above-below)/(2*h), 1e-3)
				near(t, "curve", curve, (slopeAbove-slopeBelow)/(2*h), 1e-2)

				concentrated.Spread(x, share)
				m := modelOf(l.Process(x), p.kind)
				near(t, "value", value, logLikOf(t, m, ev), 1e-6)
				for _, factor := range []float64{0.99, 1.01} {
					scaled := m
					scaled.Mu, scaled.Alpha = factor*m.Mu, factor*m.Alpha
					if beta == slow && factor > 1 {
						near(t, "branching", m.Branching(), params.MostBranching, 1e-12)
					} else {
						between(t, "at another level", logLikOf(t, scaled, ev), math.Inf(-1), value)
					}
					if g, ok := m.Law.(Gamma); ok {
						between(t, "at another shape", logLikOf(t, under(m, Gamma{factor * g.Shape}), ev), math.Inf(-1), value)
					}
				}
			})
		}
		null, _ := concentrated.Null()
		near(t, name+", with no excitation", null, fitOf(t, ev, Options{Dist: c.dist, Fix: map[string]float64{"alpha": 0}}).Summary.LogLik, 1e-6)
	}
}

func TestTheGammaLawConcentratesAtAnyShape(t *testing.T) {
	for k := 0.01; k < 1e4; k *= 1.1 {
		meanLog, theta := mathext.Digamma(k)-math.Log(k), []float64{0}
		value, slope, _ := concentrateGamma(meanLog, theta)
		between(t, "error of the value", value-(Gamma{k}.LogPDF(1)+(k-1)*meanLog), -1e-7, 1e-7)
		between(t, "shape over the true one", math.Exp(theta[0])/k, 0.999, 1.001)
		between(t, "the same, by the slope", (slope+1)/k, 0.999, 1.001)
	}
}
