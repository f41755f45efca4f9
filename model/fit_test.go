package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/params"
	"github.com/hxsql/hxsql/model/internal/special"
)

func TestFitRecoversEveryLaw(t *testing.T) {
	five := Multi{Mu: []float64{0.2, 0.3, 0.25, 0.2, 0.3}, Beta: []float64{1, 3, 0.5, 8, 2}}
	for i, beta := range five.Beta {
		five.Alpha = append(five.Alpha, slices.Repeat([]float64{0.06 * beta}, 5))
		five.Alpha[i][i] *= 2
	}
	for _, dist := range laws {
		t.Run(dist.Name(), func(t *testing.T) {
			t.Parallel()
			truth := under(paper, dist)
			fit := fitOf(t, simulatedEvents(t, truth, 20_000, 1), optionsFor(dist))
			recovers(t, truth, fit.Model, fit.Summary)
			between(t, "KS", fit.KS, 0, 0.012)
			for _, multi := range []Multi{twoTypes, five} {
				multi.Law = dist
				fit, err := EstimateMulti(t.Context(), simulatedEvents(t, multi, 12_000*int64(len(multi.Mu)), 1), optionsFor(dist))
				check(t, err)
				recovers(t, multi, fit.Multi, fit.Summary)
				between(t, "KS", fit.KS, 0, 0.012)
			}
		})
	}
}

func TestFitRecoversEveryKernel(t *testing.T) {
	for _, truth := range []Model{
		{0.5, 3000, 10_000, Exp{}, MultiExp{[]Scale{{0.4, 1}}}, nil},
		{0.5, 3000, 10_000, Gamma{1.5}, MultiExp{[]Scale{{0.4, 1}}}, nil},
		{0.5, 200, 1000, Weibull{0.8}, MultiExp{[]Scale{{2.5, 10}, {0.03, 0.1}}}, nil},
		{0.5, 20, 100, bimodal, MultiExp{[]Scale{{0.1, 0.3}}}, nil},
		{0.3, 6, 5, Gamma{1.5}, Power{3}, nil},
		{0.3, 1.2, 2, Exp{}, GammaKernel{2.5}, nil},
		{0.3, 1.2, 2, Exp{}, GammaKernel{0.4}, nil},
	} {
		t.Run(fmt.Sprint(truth), func(t *testing.T) {
			t.Parallel()
			o := optionsFor(truth.Law)
			if k, ok := truth.Kernel.(MultiExp); ok {
				o.Scales = len(k.Slower) + 1
			}
			o.Kernel = truth.Kernel.Name()
			fit := fitOf(t, simulatedEvents(t, truth, 30_000, 2), o)
			recovers(t, truth, fit.Model, fit.Summary)
		})
	}
}

func TestSymmetricStructure(t *testing.T) {
	truth := Multi{Mu: []float64{0.3, 0.2}, Alpha: [][]float64{{0.2, 0.5}, {0.5, 0.2}}, Beta: []float64{1, 4}, Law: Gamma{1.5}}
	fit, err := EstimateMulti(t.Context(), simulatedEvents(t, truth, 30_000, 3), Options{Symmetric: true})
	check(t, err)
	recovers(t, truth, fit.Multi, fit.Summary)
	if a := fit.Alpha; a[0][0] != a[1][1] || a[0][1] != a[1][0] {
		t.Errorf("alpha is %v", a)
	}
	near(t, "AIC", fit.AIC, 2*7-2*fit.Summary.LogLik, 1e-14)
}

func TestStandardErrorsCoverTheTruth(t *testing.T) {
	for name, c := range map[string]struct {
		truth Model
		n     int64
		o     Options
	}{
		"hawkes": {paper, 3000, Options{Dist: "exp"}},
		"gamma":  {under(paper, Gamma{1.5}), 3000, Options{}},
		"robust": {under(paper, Weibull{0.7}), 3000, Options{Dist: "weibull", Robust: true}},
		"gmm":    {under(paper, Gamma{2}), 8000, Options{Method: "gmm"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const runs = 500
			covered := map[string]float64{}
			for seed := range uint64(runs) {
				fit := fitOf(t, simulatedEvents(t, c.truth, c.n, seed), c.o)
				for _, se := range fit.SE {
					covered[se.Name] += special.Indicator(math.Abs(valueOf(paramsOf(fit.Model), se.Name)-valueOf(paramsOf(c.truth), se.Name)) < 1.96*se.Value) / runs
				}
			}
			t.Log(covered)
			for _, p := range paramsOf(c.truth) {
				if c.o.Method != "gmm" || p.Name != "shape" {
					between(t, p.Name, covered[p.Name], 0.92, 0.98)
				}
			}
		})
	}
}

func TestRobustErrorsAllowForAWrongLaw(t *testing.T) {
	// With no excitation the estimate of mu is one over the mean gap, whose relative variance is 1/(shape*n).
	const n, shape = 20_000, 0.25
	ev := simulatedEvents(t, Model{Mu: 2, Beta: 1, Law: Gamma{shape}}, n, 4)
	o := Options{Dist: "exp", Fix: map[string]float64{"alpha": 0, "beta": 1}}
	near(t, "plain", valueOf(fitOf(t, ev, o).SE, "mu"), 2/math.Sqrt(n), 0.05)
	o.Robust = true
	near(t, "robust", valueOf(fitOf(t, ev, o).SE, "mu"), 2/math.Sqrt(shape*n), 0.05)
}

func TestSameBitsOnAnyCoresAndInAnyOrder(t *testing.T) {
	rows := simulatedRows(t, under(paper, Gamma{1.5}), 3*events.ChunkLen, 6)
	rows.Types, rows.Workers = nil, 1
	want := fitOf(t, eventsOf(t, rows), Options{Workers: 1})
	recovers(t, under(paper, Gamma{1.5}), want.Model, want.Summary)
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(rows.Times), func(i, j int) { rows.Times[i], rows.Times[j] = rows.Times[j], rows.Times[i] })
	rows.Workers = 3
	if got := fitOf(t, eventsOf(t, rows), Options{Workers: 3}); fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v\nwant %v", got, want)
	}
}

func TestTheUnitOfTimeDoesNotMatter(t *testing.T) {
	rows := simulatedRows(t, under(paper, Gamma{0.7}), 5000, 7)
	options := []Options{{Method: "gmm"}, {Kernel: "power"}}
	for _, dist := range laws {
		options = append(options, optionsFor(dist))
	}
	for _, o := range options {
		rows.PerSecond = 1
		want := fitOf(t, eventsOf(t, rows), o)
		for _, rows.PerSecond = range []float64{1e3, 1e-6} {
			got := fitOf(t, eventsOf(t, rows), o)
			near(t, fmt.Sprint(o, " branching"), got.Branching(), want.Branching(), 1e-6)
			near(t, fmt.Sprint(o, " beta"), got.Beta, want.Beta*rows.PerSecond, 1e-6)
		}
	}
}

func TestSeriesThatCannotBeFittedGetAnHonestStatus(t *testing.T) {
	even := make([]float64, 200)
	for i := range even {
		even[i] = 0.1 * float64(i)
	}
	options := []Options{{Dist: "auto"}, {Kernel: "multiexp"}, {Kernel: "power"}, {Kernel: "gamma", Dist: "exp"}, {Method: "gmm"}}
	for _, dist := range laws {
		options = append(options, optionsFor(dist))
	}
	for _, o := range options {
		for name, times := range map[string][]float64{"empty": nil, "tiny": even[:9], "tied": make([]float64, 50), "even": even} {
			fit, want := fitOf(t, eventsOf(t, Rows[float64]{Times: times}), o), TooFewEvents
			if name == "even" {
				if want = Boundary; o.Method == "gmm" {
					want = NotConverged
				}
			}
			if fit.Status != want || fit.Message == "" || math.IsNaN(fit.Mu) != (want == TooFewEvents) {
				t.Errorf("%s with %v: %s (%s), mu %v", name, o, fit.Status, fit.Message, fit.Mu)
			}
		}
	}
}

func TestMoreParametersThanEvents(t *testing.T) {
	rows := simulatedRows(t, paper, 30, 1)
	rows.Types = params.Indices(30)
	fit, err := EstimateMulti(t.Context(), eventsOf(t, rows), Options{})
	check(t, err)
	if fit.Status != TooFewEvents || !strings.Contains(fit.Message, "961 parameters") {
		t.Errorf("%s: %s", fit.Status, fit.Message)
	}
}

func TestTheBranchingRatiosTangent(t *testing.T) {
	p, err := Options{}.plan()
	check(t, err)
	p.NumberTypes = true
	rows := simulatedRows(t, paper, 4, 1)
	rows.Types = params.Indices(4)
	c, r := params.NewLayout(p.Spec, &eventsOf(t, rows).series), rand.New(rand.NewPCG(1, 1))
	x, y := c.Start(), c.Start()
	for i := range x {
		x[i] = r.Float64()
		y[i] = x[i] + 1e-7*r.Float64()
	}
	tangent := c.BranchingNear(x)
	near(t, "change", tangent(y)-tangent(x), c.Branching(y)-c.Branching(x), 1e-5)
	change := 0.0
	for i, slope := range c.BranchingSlopes(x) {
		change += slope * (y[i] - x[i])
	}
	near(t, "change by the slopes", change, c.Branching(y)-c.Branching(x), 1e-5)
}

func TestPoissonEventsAreRarelyCalledExcited(t *testing.T) {
	const runs = 400
	excited := 0.0
	for seed := range uint64(runs) {
		fit := fitOf(t, simulatedEvents(t, Model{Mu: 3, Beta: 1}, 1000, seed), Options{})
		check(t, fit.Validate())
		excited += special.Indicator(fit.Status != Boundary) / runs
	}
	between(t, "share called excited", excited, 0, 0.025)
}

func TestADriftingRateReachesTheBound(t *testing.T) {
	var rows Rows[float64]
	for _, at := range simulatedRows(t, Model{Mu: 1, Beta: 1}, 3000, 1).Times {
		rows.Times = append(rows.Times, math.Log(50+at))
	}
	for _, kernel := range []string{"exp", "multiexp", "power"} {
		fit := fitOf(t, eventsOf(t, rows), Options{Kernel: kernel})
		check(t, fit.Validate())
		if fit.Status != Boundary || !strings.Contains(fit.Message, "limit of 1") || !math.IsNaN(valueOf(fit.SE, "branching")) {
			t.Errorf("%s: %s at a branching ratio of %v: %s", kernel, fit.Status, fit.Branching(), fit.Message)
		}
	}
}

func TestAStartInTheWrongUnitIsNoted(t *testing.T) {
	rows := simulatedRows(t, paper, 2000, 1)
	for start, noted := range map[float64]bool{0: false, -1e9: true} {
		rows.Start = &start
		if fit := fitOf(t, eventsOf(t, rows), Options{}); strings.Contains(fit.Message, "unit of the times") != noted {
			t.Errorf("from %v: %q", start, fit.Message)
		}
	}
}

func TestFix(t *testing.T) {
	truth := under(paper, Gamma{1.5})
	ev := simulatedEvents(t, truth, 20_000, 8)
	for _, p := range paramsOf(truth) {
		fit := fitOf(t, ev, Options{Fix: map[string]float64{p.Name: p.Value}})
		recovers(t, truth, fit.Model, fit.Summary)
		near(t, p.Name, valueOf(paramsOf(fit.Model), p.Name), p.Value, 1e-15*special.Indicator(p.Name == "branching"))
		near(t, "AIC", fit.AIC, 2*3-2*fit.Summary.LogLik, 1e-14)
		if len(fit.SE) != 4 || !math.IsNaN(valueOf(fit.SE, p.Name)) {
			t.Errorf("with %s fixed, the standard errors are %v", p.Name, fit.SE)
		}
	}
	all := fitOf(t, ev, Options{Fix: map[string]float64{"mu": 0.2, "alpha": 0.5, "beta": 0.8, "shape": 1.5}})
	if all.Summary.LogLik != logLikOf(t, truth, ev) || len(all.SE) != 0 || all.Status != OK {
		t.Errorf("with everything fixed: %+v", all)
	}

	renewal := fitOf(t, ev, Options{Fix: map[string]float64{"alpha": 0}})
	check(t, renewal.Validate())
	near(t, "AIC with no excitation", renewal.AIC, 2*2-2*renewal.Summary.LogLik, 1e-14)

	scales := Model{0.5, 30, 100, Exp{}, MultiExp{[]Scale{{0.4, 1}}}, nil}
	for _, p := range scales.KernelParams() {
		fit := fitOf(t, simulatedEvents(t, scales, 20_000, 8), Options{Dist: "exp", Kernel: "multiexp", Fix: map[string]float64{p.Name: p.Value}})
		recovers(t, scales, fit.Model, fit.Summary)
		near(t, p.Name, valueOf(fit.KernelParams(), p.Name), p.Value, 0)
	}
}

func TestWrongOptionsAreNamed(t *testing.T) {
	ev := eventsOf(t, Rows[float64]{})
	for want, o := range map[string]Options{
		"unknown dist 'cauchy'":            {Dist: "cauchy"},
		"unknown kernel":                   {Kernel: "box"},
		"unknown method":                   {Method: "em"},
		"assumes no law":                   {Method: "gmm", Dist: "gamma"},
		"belongs to the Hawkes":            {Kernel: "gamma"},
		"scales must be from 1 to 4":       {Kernel: "multiexp", Scales: 5},
		"leave components out":             {Components: 2},
		"needs several types":              {Symmetric: true},
		"unknown parameter in fix 'sigma'": {Fix: map[string]float64{"sigma": 1}},
		"beta must be positive":            {Fix: map[string]float64{"beta": -1}},
		"branching ratio of 2":             {Fix: map[string]float64{"alpha": 2, "beta": 1}},
		"keep one":                         {Fix: map[string]float64{"alpha": 0.5, "branching": 0.5}},
		"fastest first":                    {Kernel: "multiexp", Fix: map[string]float64{"beta_1": 1, "beta_2": 5}},
	} {
		_, err := Estimate(t.Context(), ev, o)
		wantError(t, err, want)
	}
}

func TestACancelledFitReturnsTheCause(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	one, two := simulatedEvents(t, paper, 5000, 1), simulatedEvents(t, twoTypes, 5000, 1)
	for _, o := range []Options{{}, {Dist: "auto"}, {Method: "gmm"}, {Kernel: "multiexp"}, {Kernel: "power"}} {
		if _, err := Estimate(ctx, one, o); !errors.Is(err, context.Canceled) {
			t.Errorf("%v: got %v", o, err)
		}
	}
	if _, err := EstimateMulti(ctx, two, Options{Dist: "auto"}); !errors.Is(err, context.Canceled) {
		t.Errorf("several types: got %v", err)
	}
}

func TestAutoPicksTheTrueLaw(t *testing.T) {
	for _, dist := range laws {
		t.Run(dist.Name(), func(t *testing.T) {
			t.Parallel()
			const runs = 10
			right := 0.0
			for seed := range uint64(runs) {
				right += special.Indicator(fitOf(t, simulatedEvents(t, under(paper, dist), 20_000, seed), Options{Dist: "auto"}).Law.Name() == dist.Name())
			}
			between(t, "share", right/runs, 0.9, 1)
		})
	}
}

func TestAMixtureDoesNotCollapseOnTheClock(t *testing.T) {
	truth := Model{Mu: 1, Alpha: 100, Beta: 250, Law: LogNormal{1.5}}
	rows := Rows[int64]{PerSecond: 1000}
	for _, at := range simulatedRows(t, truth, 20_000, 1).Times {
		rows.Times = append(rows.Times, int64(at*1000))
	}
	ev := eventsOf(t, rows)
	between(t, "share of gaps of one tick", ev.series.AtResolution(), 0.15, 1)
	fit := fitOf(t, ev, Options{Dist: "mixture"})
	for _, c := range fit.Law.(Mixture).Components {
		between(t, "sigma", c.Sigma, 0.2, 3)
	}
	near(t, "log-likelihood", fit.Summary.LogLik, logLikOf(t, fit.Model, ev), 0)
}

// Any small, odd series gets a status and, unless it has too few events, a valid model.
func FuzzEstimate(f *testing.F) {
	for seed := range uint64(60) {
		f.Add(seed, uint8(seed))
	}
	f.Fuzz(func(t *testing.T, seed uint64, choice uint8) {
		r := rand.New(rand.NewPCG(seed, 0))
		rows := Rows[float64]{Ties: []Ties{Merge, Spread}[r.IntN(2)]}
		at, spread, tick, sessions, types := 0.0, 12*r.Float64()*r.Float64(), math.Pow10(-r.IntN(12)), 1+r.IntN(3)*r.IntN(3), 1+r.IntN(2)*r.IntN(4)
		for range r.IntN(80) {
			at += math.Exp(spread * r.NormFloat64())
			rows.Times, rows.Sessions, rows.Types = append(rows.Times, math.Round(at/tick)*tick), append(rows.Sessions, r.IntN(sessions)), append(rows.Types, r.IntN(types))
		}
		if r.IntN(3) == 0 {
			rows.Start, rows.Stop = new(-r.Float64()), new(2*at*r.Float64())
		}
		ev, o := eventsOf(t, rows), Options{Dist: append(LawNames(), "auto")[choice%7], Robust: r.IntN(2) == 0}
		var fitted Process
		var summary Summary
		if ev.series.Types > 1 {
			o.Symmetric = r.IntN(2) == 0
			fit, err := EstimateMulti(t.Context(), ev, o)
			check(t, err)
			fitted, summary = fit.Multi, fit.Summary
		} else {
			if o.Kernel = KernelNames()[r.IntN(4)]; o.Kernel == "gamma" {
				o.Dist = "exp"
			} else if r.IntN(8) == 0 {
				o = Options{Method: "gmm"}
			}
			fit := fitOf(t, ev, o)
			fitted, summary = fit.Model, fit.Summary
		}
		if summary.Status == TooFewEvents || summary.Status == NotConverged && math.IsNaN(fitted.Branching()) {
			return
		}
		check(t, fitted.Validate())
		if o.Method != "gmm" {
			near(t, "log-likelihood", summary.LogLik, logLikOf(t, fitted, ev), 1e-12)
		}
	})
}

func TestSeveralTypesWithoutGapsAreTooFew(t *testing.T) {
	for _, rows := range []Rows[float64]{{NumTypes: 2}, {Times: []float64{1}, Types: []int{0}, NumTypes: 40}} {
		fit, err := EstimateMulti(t.Context(), eventsOf(t, rows), Options{})
		if check(t, err); fit.Status != TooFewEvents {
			t.Errorf("%d types: status %s", rows.NumTypes, fit.Status)
		}
	}
}
