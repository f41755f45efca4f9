package model

import (
	"fmt"
	"math"
	"testing"

	"github.com/hxsql/hxsql/model/internal/special"
)

func forecastOf(t *testing.T, m Model, rows Rows[float64], horizon float64) Forecast {
	t.Helper()
	f, err := m.Forecast(t.Context(), eventsOf(t, rows), horizon, MonteCarlo{})
	check(t, err)
	return f
}

func TestWaitsAreCovered(t *testing.T) {
	for _, m := range []Model{under(paper, Gamma{0.6}), {0.5, 30, 100, LogNormal{1}, MultiExp{[]Scale{{0.4, 1}}}, nil}} {
		for _, quiet := range []float64{0, 0.5} {
			var covered, tried float64
			for seed := uint64(0); tried < 1500; seed++ {
				times := simulatedRows(t, m, 41, seed).Times
				now := times[39] + quiet
				if wait := times[40] - now; wait > 0 {
					v, err := m.origin(t.Context(), eventsOf(t, Rows[float64]{Times: times[:40], Stop: &now}))
					check(t, err)
					covered, tried = covered+special.Indicator(v.WaitQuantile(0.05) < wait && wait < v.WaitQuantile(0.95)), tried+1
				}
			}
			t.Log(covered / tried)
			between(t, fmt.Sprint(m, " after ", quiet), covered/tried, 0.87, 0.93)
		}
	}
}

func TestTheWaitIsShorterAfterABurst(t *testing.T) {
	m := under(paper, Gamma{1.5})
	burst := forecastOf(t, m, Rows[float64]{Times: []float64{0, 9.7, 9.8, 9.9, 10}}, 5)
	lull := forecastOf(t, m, Rows[float64]{Times: []float64{0, 0.1, 0.2, 0.3, 10}}, 5)
	if !(burst.Wait.Mean < lull.Wait.Mean && burst.Wait.Q50 < lull.Wait.Q50 && burst.Count.Mean > lull.Count.Mean) {
		t.Errorf("after a burst %+v, after a lull %+v", burst, lull)
	}
}

func TestForecastsMatchClosedForms(t *testing.T) {
	rows := Rows[float64]{Times: []float64{0}}
	for _, dist := range laws { // with no excitation the wait is the residual over mu
		f := forecastOf(t, Model{Mu: 4, Beta: 1, Law: dist}, rows, 0)
		near(t, dist.Name()+" mean", f.Wait.Mean, 0.25, 1e-4)
		near(t, dist.Name()+" quantile", f.Wait.Q95, dist.Quantile(0.95)/4, 1e-9)
	}

	// A Poisson process forgets, however long it has been quiet.
	rows.Stop = new(1000.0)
	f := forecastOf(t, Model{Mu: 4, Beta: 1}, rows, 25)
	near(t, "median wait", f.Wait.Q50, math.Ln2/4, 1e-8)
	near(t, "upper count", f.Count.Q95, 117, 0.01)

	// The mean intensity of a Hawkes process relaxes to its rate at beta - alpha.
	rows.Stop = new(1.0)
	rate, now := 0.2/(1-0.5/0.8), 0.2+0.5*math.Exp(-0.8)
	near(t, "mean count", forecastOf(t, paper, rows, 10).Count.Mean, 10*rate-(now-rate)*math.Expm1(-3)/0.3, 0.03)
}

func TestAFitByMomentsForecastsFromItsResiduals(t *testing.T) {
	truth := under(paper, Gamma{2})
	rows := simulatedRows(t, truth, 50_000, 1)
	got, want := forecastOf(t, fitOf(t, eventsOf(t, rows), Options{Method: "gmm"}).Model, rows, 20), forecastOf(t, truth, rows, 20)
	near(t, "mean wait", got.Wait.Mean, want.Wait.Mean, 0.1)
	near(t, "mean count", got.Count.Mean, want.Count.Mean, 0.05)
}
