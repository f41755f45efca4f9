package model

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

// A calibration sums up forecasts against their outcomes.
type calibration struct{ covered, alarms, bias, squaredError float64 }

func calibrate(t *testing.T, rows Rows[float64], marks []float64, m HX, s Schedule) (c calibration) {
	t.Helper()
	forecasts, err := ForecastHX(t.Context(), rows, marks, m, s)
	check(t, err)
	var n, counted float64
	for _, f := range forecasts {
		if math.IsNaN(f.Count) {
			continue
		}
		n, counted, c.bias, c.squaredError = n+1, counted+f.Count, c.bias+f.Mean, c.squaredError+(f.Count-f.Mean)*(f.Count-f.Mean)
		if f.Q05 <= f.Count && f.Count <= f.Q95 {
			c.covered++
		}
		if f.Tail < 0.01 {
			c.alarms++
		}
	}
	c = calibration{c.covered / n, c.alarms / n, c.bias / counted, c.squaredError / n}
	t.Logf("%s, %+v: %.0f forecasts, %.3f", describe(m), s, n, c)
	return c
}

func TestForecastsAreCalibratedInSimulation(t *testing.T) {
	omori := HX{Baselines: []Baseline{{Outside: 0.4}}, Kernel: "omori", KernelParams: map[string]float64{"c": 0.1, "p": 1.5}, Links: []Link{{Weight: 3}}}
	for _, m := range []HX{bursty(Exp{}), markedPair(Exp{}), omori, scaled(bursty(Exp{}), 4), onClock(bursty(Exp{}), 0.001, true), bursty(Gamma{Shape: 0.6}), bursty(Gamma{Shape: 2})} {
		rows, marks := sessionsOf(t, m, 6, tradingDay)
		for _, adapt := range []bool{false, true} {
			c := calibrate(t, rows, marks, m, Schedule{Every: 60, Adapt: adapt})
			between(t, "the share in the band", c.covered, 0.88, 0.925)
			between(t, "the share of alarms", c.alarms, 0.003, 0.018)
			between(t, "forecast over counted", c.bias, 0.98, 1.02)
		}
	}
}

// tickByTick simulates a model of one type whose ticks merge, by its definition.
func tickByTick(m HX, seconds float64) (rows Rows[float64]) {
	random, excitation := rand.New(rand.NewPCG(1, 2)), make([]float64, len(m.Rates))
	left := make([]float64, len(m.Rates))
	for k, rate := range m.Rates {
		left[k] = math.Exp(-rate * m.Clock)
	}
	residual := random.ExpFloat64()
	for tick := 1.0; tick*m.Clock < seconds; tick++ {
		residual -= m.Baselines[0].Outside * m.Clock
		for k, x := range excitation {
			residual, excitation[k] = residual-x*(1-left[k]), x*left[k]+1e-100
		}
		if residual <= 0 {
			rows.Times, residual = append(rows.Times, tick*m.Clock), random.ExpFloat64()
			for _, l := range m.Links {
				excitation[l.Scale] += l.Weight
			}
		}
	}
	return rows
}

func TestForecastsAllowForTicksThatMerge(t *testing.T) {
	fine := onClock(bursty(Exp{}), 0.01, false)
	fine.Baselines, fine.Links[0].Weight = []Baseline{{Outside: 0.3}}, 0.5
	c := calibrate(t, tickByTick(fine, 120_000), nil, fine, Schedule{Every: 60})
	between(t, "the share in the band", c.covered, 0.88, 0.925)
	between(t, "forecast over counted", c.bias, 0.97, 1.03)

	coarse := onClock(fine, 1, false) // whose counts are small, so that a band of whole numbers holds more
	c = calibrate(t, tickByTick(coarse, 12_000), nil, coarse, Schedule{Every: 30})
	between(t, "the share in the band", c.covered, 0.89, 0.96)
	between(t, "forecast over counted", c.bias, 0.97, 1.03)
}

func TestSeveralTypesUnderALawWithMemoryAreSimulated(t *testing.T) {
	m := markedPair(Gamma{Shape: 2})
	rows, marks := sessionsOf(t, m, 1, 4000)
	c := calibrate(t, rows, marks, m, Schedule{Every: 40})
	between(t, "the share in the band", c.covered, 0.86, 0.97)
	between(t, "forecast over counted", c.bias, 0.93, 1.07)
}

// Model.Forecast simulates many paths, with other code.
func TestAForecastAgreesWithThePapersModel(t *testing.T) {
	for _, law := range []Law{Exp{}, Gamma{Shape: 0.5}, Weibull{Shape: 2}} {
		paper := Model{Mu: 0.2, Alpha: 0.5, Beta: 0.8, Law: law}
		m, err := AsHX(paper)
		check(t, err)
		s, err := m.NewState(0, false)
		check(t, err)
		rows := Rows[float64]{Times: []float64{0, 1, 1.2, 1.3, 1.5}, Stop: new(2.0)}
		for _, at := range rows.Times {
			_, err = s.Add(at, 0, 0)
			check(t, err)
		}
		for _, horizon := range []float64{2, 60} {
			want, err := paper.Forecast(t.Context(), eventsOf(t, rows), horizon, MonteCarlo{Paths: 5000})
			check(t, err)
			got, err := s.Forecast(t.Context(), 2, horizon)
			check(t, err)
			what, width := fmt.Sprint(law, " over ", horizon), want.Count.Q95-want.Count.Q05
			between(t, what+": mean", got[0].Mean-want.Count.Mean, -0.03*width, 0.03*width)
			between(t, what+": 5%", got[0].Q05-want.Count.Q05, -1-0.03*width, 1+0.03*width)
			between(t, what+": 95%", got[0].Q95-want.Count.Q95, -1-0.04*width, 1+0.04*width)
		}
	}
}

func scaled(m HX, factor float64) HX {
	m.Baselines = []Baseline{{Outside: 0.4 * factor}}
	return m
}

func TestAdaptFindsTheLevelOfTheDay(t *testing.T) {
	yesterday := scaled(bursty(Exp{}), 1)
	for _, factor := range []float64{0.3, 4} {
		today := scaled(yesterday, factor)
		rows, _ := sessionsOf(t, today, 3, tradingDay)
		best, got := calibrate(t, rows, nil, today, Schedule{Every: 60}), calibrate(t, rows, nil, yesterday, Schedule{Every: 60, Adapt: true})
		between(t, "the squared error over the true model's", got.squaredError/best.squaredError, 0.98, 1.2)
		between(t, "the share in the band", got.covered, 0.87, 0.94)
		between(t, "the share in the band without adapt", calibrate(t, rows, nil, yesterday, Schedule{Every: 60}).covered, 0, 0.7)
	}
}

func TestAdaptDoesNotExpectYesterdaysNews(t *testing.T) {
	today, yesterday := scaled(bursty(Exp{}), 1.5), scaled(bursty(Exp{}), 1)
	yesterday.Baselines[0].Knots = []float64{0, 9000, 9000, 9300, tradingDay}
	yesterday.Baselines[0].Levels, yesterday.Period = []float64{0.4, 0.4, 4, 0.4, 0.4}, 0
	rows, _ := sessionsOf(t, today, 3, tradingDay)
	best, got := calibrate(t, rows, nil, today, Schedule{Every: 60}), calibrate(t, rows, nil, yesterday, Schedule{Every: 60, Adapt: true})
	between(t, "the squared error over the true model's", got.squaredError/best.squaredError, 0.98, 1.3)
}

// withPause returns a session's rows with so many seconds of silence put in at a time.
func withPause(rows Rows[float64], at, seconds float64) (paused Rows[float64]) {
	for _, t := range rows.Times {
		if t >= at {
			t += seconds
		}
		paused.Times = append(paused.Times, t)
	}
	return paused
}

func TestANightIsRefusedIfTheModelRulesItOut(t *testing.T) {
	m := scaled(bursty(Exp{}), 1)
	day, _ := sessionsOf(t, m, 1, 2000)
	rows := withPause(day, 1000, 63_000)
	for _, adapt := range []bool{false, true} {
		_, err := ForecastHX(t.Context(), rows, nil, m, Schedule{Every: 600, Adapt: adapt})
		wantError(t, err, "mark the days with session")
	}

	closed := m
	closed.Baselines, closed.Period = []Baseline{{Knots: []float64{1000, 64_000}, Levels: []float64{1e-6, 1e-6}, Outside: 0.4}}, 86_400
	_, err := ForecastHX(t.Context(), rows, nil, closed, Schedule{Every: 600, Adapt: true})
	check(t, err)

	closed.Period = 0
	_, err = ForecastHX(t.Context(), rows, nil, closed, Schedule{Every: 600})
	check(t, err)
	_, err = ForecastHX(t.Context(), rows, nil, closed, Schedule{Every: 600, Adapt: true})
	wantError(t, err, "mark the days with session")
	_, err = FilterHX(t.Context(), rows, nil, closed, true)
	wantError(t, err, "mark the days with session")

	thin := Rows[float64]{Times: []float64{0, 5000, 9000, 25_000}} // whose own pace allows hours without a row
	_, err = ForecastHX(t.Context(), thin, nil, m, Schedule{Every: 600, Adapt: true})
	check(t, err)
}

func TestAPauseDoesNoHarmToLaterForecasts(t *testing.T) {
	const pausedAt, settled, length = 3000, 3060, 6000
	m := scaled(bursty(Exp{}), 1)
	day, _ := sessionsOf(t, scaled(m, 1.5), 1, length)
	// after sums the means and the bands' widths from a minute after the pause.
	after := func(pause float64) (mean, width float64) {
		s, err := m.NewState(0, true)
		check(t, err)
		next := settled + pause
		for _, at := range withPause(day, pausedAt, pause).Times {
			for ; next <= at; next += 60 {
				f, err := s.Forecast(t.Context(), next, 60)
				check(t, err)
				mean, width = mean+f[0].Mean, width+f[0].Q95-f[0].Q05
			}
			_, err = s.Add(at, 0, 0)
			check(t, err)
		}
		return mean, width
	}
	wantMean, wantWidth := after(0)
	for _, pause := range []float64{300, 3600, 63_000} {
		mean, width := after(pause)
		between(t, fmt.Sprint("the mean after a pause of ", pause), mean/wantMean, 0.97, 1.03)
		between(t, fmt.Sprint("the band after a pause of ", pause), width/wantWidth, 0.95, 1.05)
	}
	_, err := ForecastHX(t.Context(), withPause(day, pausedAt, 3600), nil, m, Schedule{Every: 60, Adapt: true})
	check(t, err)
}

func TestAdaptFollowsALevelThatMakesEveryWaitAPause(t *testing.T) {
	m := scaled(bursty(Exp{}), 1)
	rows, _ := sessionsOf(t, m, 1, tradingDay)
	between(t, "forecast over counted", calibrate(t, rows, nil, scaled(m, 40), Schedule{Every: 60, Adapt: true}).bias, 0.9, 1.4)
}

func TestLongForecastsAreCalibratedInSimulation(t *testing.T) {
	m := scaled(bursty(Exp{}), 1)
	rows, _ := sessionsOf(t, m, 12, tradingDay)
	between(t, "the share in the band", calibrate(t, rows, nil, m, Schedule{Every: 900, Adapt: true}).covered, 0.87, 0.97)
}

func TestACancelledForecastStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	rows, _ := sessionsOf(t, bursty(Exp{}), 1, 100)
	_, err := ForecastHX(ctx, rows, nil, bursty(Exp{}), Schedule{Every: 1})
	wantError(t, err, context.Canceled.Error())
	_, err = FilterHX(ctx, rows, nil, bursty(Exp{}), false)
	wantError(t, err, context.Canceled.Error())
}
