package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"testing"
)

var warningCode = regexp.MustCompile(`(?:^|; )([a-z]+): `)

func codesOf(s Summary) (codes []string) {
	for _, match := range warningCode.FindAllStringSubmatch(s.Message, -1) {
		codes = append(codes, match[1])
	}
	return codes
}

func summaryFor(t testing.TB, rows Rows[float64], o Options) Summary {
	t.Helper()
	ev := eventsOf(t, rows)
	if ev.series.Types == 1 {
		return fitOf(t, ev, o).Summary
	}
	fit, err := EstimateMulti(t.Context(), ev, o)
	check(t, err)
	return fit.Summary
}

func wantWarning(t *testing.T, name string, s Summary, code string, want bool) {
	t.Helper()
	if slices.Contains(codesOf(s), code) != want {
		t.Errorf("%s: want %s to be %v, and the message is %q", name, code, want, s.Message)
	}
}

func mapTimes(rows Rows[float64], f func(float64) float64) Rows[float64] {
	rows.Times = slices.Clone(rows.Times)
	for i, at := range rows.Times {
		rows.Times[i] = f(at)
	}
	return rows
}

func roundedTo(rows Rows[float64], tick float64) Rows[float64] {
	return mapTimes(rows, func(at float64) float64 { return math.Floor(at/tick) * tick })
}

// everyFit has each kernel and method, and each kind of search for a law.
var everyFit = []Options{
	{Dist: "exp"}, {}, {Dist: "mixture", Components: 2}, {Method: "gmm"},
	{Kernel: "power"}, {Dist: "exp", Kernel: "multiexp"}, {Dist: "exp", Kernel: "gamma"},
}

func TestClockWarning(t *testing.T) {
	hawkes := simulatedRows(t, Model{Mu: 0.2, Alpha: 0.6, Beta: 1}, 3000, 1)
	for _, o := range everyFit {
		wantWarning(t, fmt.Sprint(o), summaryFor(t, roundedTo(hawkes, 0.1), o), "clock", true)
	}
	spread, tied := roundedTo(hawkes, 0.5), hawkes
	spread.Ties = Spread
	tied.Times, tied.Types = slices.Concat(hawkes.Times, hawkes.Times[:1500]), nil
	for name, c := range map[string]struct {
		rows Rows[float64]
		o    Options
		want bool
	}{
		"a tick that is no decimal":        {roundedTo(hawkes, 1.0/7), Options{}, true},
		"milliseconds since 1970":          {mapTimes(hawkes, func(at float64) float64 { return 1.7e9 + math.Floor(at*10)/1000 }), Options{}, true},
		"an event in nearly every tick":    {roundedTo(hawkes, 60), Options{Dist: "exp"}, true},
		"spread ties":                      {spread, Options{}, true},
		"two types":                        {roundedTo(simulatedRows(t, twoTypes, 3000, 2), 0.25), Options{}, true},
		"a shape feels a finer clock":      {roundedTo(hawkes, 0.008), Options{}, true},
		"than a Hawkes process does":       {roundedTo(hawkes, 0.008), Options{Dist: "exp"}, false},
		"a fine clock":                     {roundedTo(hawkes, 0.001), Options{}, false},
		"ties on an exact clock":           {tied, Options{}, false},
		"clusters mostly within each tick": {roundedTo(simulatedRows(t, Model{Mu: 1, Alpha: 25_000, Beta: 50_000}, 8000, 3), 0.001), Options{Dist: "exp"}, true},
	} {
		wantWarning(t, name, summaryFor(t, c.rows, c.o), "clock", c.want)
	}
}

// drifting returns a Hawkes process over so many seconds, whose base rate has a shape of at most 1 on (0, 1).
func drifting(seed uint64, seconds float64, shape func(float64) float64, branching, beta float64) (rows Rows[float64]) {
	r := rand.New(rand.NewPCG(seed, 0))
	for at := r.ExpFloat64(); at < seconds; at += r.ExpFloat64() {
		if r.Float64() < shape(at/seconds) {
			rows.Times = append(rows.Times, at)
		}
	}
	for i := 0; i < len(rows.Times); i++ {
		for spent := r.ExpFloat64(); spent < branching; spent += r.ExpFloat64() {
			rows.Times = append(rows.Times, rows.Times[i]+r.ExpFloat64()/beta)
		}
	}
	return rows
}

func uShape(x float64) float64 { return 0.2 + 0.8*(2*x-1)*(2*x-1) }

func TestDriftWarning(t *testing.T) {
	between := func(from, to, outside float64) func(float64) float64 {
		return func(x float64) float64 {
			if x < from || x > to {
				return outside
			}
			return 1
		}
	}
	for name, shape := range map[string]func(float64) float64{
		"U": uShape, "step": between(0.37, 1, 0.4), "thin hours": between(0.34, 0.75, 0.02),
		"trend": func(x float64) float64 { return 0.3 + 0.7*x },
		"waves": func(x float64) float64 { return 0.6 + 0.4*math.Sin(8*math.Pi*x) },
	} {
		for seed, branching := range []float64{0, 0.5} {
			rows := drifting(uint64(seed), 20_000, shape, branching, 2)
			for _, unit := range []float64{1, 1e-4} {
				scaled := mapTimes(rows, func(at float64) float64 { return at * unit })
				wantWarning(t, fmt.Sprint(name, branching, unit), summaryFor(t, scaled, Options{Dist: "exp"}), "drift", true)
			}
		}
	}
	day := drifting(3, 8000, uShape, 0, 1)
	for _, o := range everyFit {
		wantWarning(t, fmt.Sprint(o), summaryFor(t, day, o), "drift", true)
	}
	wantWarning(t, "a fast scale beside it", summaryFor(t, drifting(4, 20_000, uShape, 0.4, 20), Options{Dist: "exp", Kernel: "multiexp"}), "drift", true)
	typed := drifting(5, 30_000, uShape, 0, 1)
	for r := rand.New(rand.NewPCG(1, 0)); len(typed.Types) < len(typed.Times); {
		typed.Types = append(typed.Types, r.IntN(4))
	}
	wantWarning(t, "four types", summaryFor(t, typed, Options{Dist: "exp"}), "drift", true)
}

// stretches returns paths of a process with a pause after each, and a session for each.
func stretches(t testing.TB, p Process, count int, seconds, pause float64) (rows Rows[float64]) {
	for _, e := range simulated(t, p, Simulation{Horizon: seconds, Paths: count, Seed: 5}) {
		rows.Times = append(rows.Times, e.Time+float64(e.Path-1)*(seconds+pause))
		rows.Types, rows.Sessions = append(rows.Types, e.Type), append(rows.Sessions, e.Path)
	}
	return rows
}

func TestBreaksWarning(t *testing.T) {
	m := Model{Mu: 0.5, Alpha: 1, Beta: 2}
	for name, c := range map[string]struct {
		rows Rows[float64]
		fits []Options
	}{
		"nights":           {stretches(t, m, 3, 1000, 2700), everyFit},
		"one night":        {stretches(t, m, 2, 150, 60_000), everyFit[:4]},
		"lunch":            {stretches(t, m, 2, 2000, 300), everyFit[:2]},
		"many short days":  {stretches(t, m, 100, 20, 300), everyFit[:4]},
		"two types' night": {stretches(t, twoTypes, 2, 500, 3000), everyFit[:2]},
	} {
		unmarked := c.rows
		unmarked.Sessions = nil
		for _, o := range c.fits {
			wantWarning(t, fmt.Sprint(name, o), summaryFor(t, unmarked, o), "breaks", true)
		}
		wantWarning(t, name+" as sessions", summaryFor(t, c.rows, Options{}), "breaks", false)
	}
}

func TestMisfitWarning(t *testing.T) {
	hawkes := Options{Dist: "exp"}
	wantWarning(t, "far", summaryFor(t, simulatedRows(t, under(paper, Gamma{0.4}), 2000, 1), hawkes), "misfit", true)
	wantWarning(t, "far, with two types", summaryFor(t, simulatedRows(t, Multi{Mu: twoTypes.Mu, Alpha: twoTypes.Alpha, Beta: twoTypes.Beta, Law: Gamma{6}}, 2000, 2), hawkes), "misfit", true)
	slight := summaryFor(t, simulatedRows(t, under(paper, Gamma{1.12}), 50_000, 3), hawkes)
	between(t, "a distance that is significant", slight.KS*math.Sqrt(50_000), 3, math.Inf(1))
	wantWarning(t, "significant but near", slight, "misfit", false)

	ev := simulatedEvents(t, paper, 2000, 4)
	for m, want := range map[*Model]bool{&paper: false, {Mu: 0.4, Alpha: 0.5, Beta: 0.8}: true} {
		fit, err := Assess(t.Context(), ev, *m)
		check(t, err)
		wantWarning(t, "a given model", fit.Summary, "misfit", want)
		wantWarning(t, "a given model", fit.Summary, "drift", false)
	}
}

// A mixture can stand in for either of two scales, and then reports the other.
func TestUnidentifiedWarning(t *testing.T) {
	m, err := Model{Mu: 0.1}.WithKernel("multiexp", map[string]float64{"alpha_1": 300, "beta_1": 1000, "alpha_2": 6, "beta_2": 20, "alpha_3": 0.003, "beta_3": 0.01})
	check(t, err)
	for seed, unit := range []float64{1, 60} {
		rows := mapTimes(roundedTo(simulatedRows(t, m, 12_000, uint64(2*seed)), 0.001), func(at float64) float64 { return at * unit })
		wantWarning(t, fmt.Sprint(unit), summaryFor(t, rows, Options{Dist: "mixture"}), "unidentified", true)
	}
}

// Among many types every residual is cut short by the first to fire, and nothing holds a mixture's tail.
func TestAMixtureWhoseMeanIsUnseenGetsAWarning(t *testing.T) {
	for _, c := range []struct {
		truth Multi
		want  bool
	}{{evenTypes(10, Gamma{0.8}), true}, {evenTypes(8, Exp{}), true}, {evenTypes(2, Gamma{0.8}), false}, {evenTypes(5, bimodal), false}} {
		fit := multiFitOf(t, simulatedEvents(t, c.truth, 6000, 1), Options{Dist: "mixture"})
		wantWarning(t, fmt.Sprint(len(c.truth.Mu), " types"), fit.Summary, "unidentified", c.want)
		if missed := math.Abs(fit.Branching()-c.truth.Branching()) > 0.1; missed != c.want {
			t.Errorf("%d types: branching is %v", len(c.truth.Mu), fit.Branching())
		}
	}
}

func TestTheNoiseOfManyLinksGetsAWarning(t *testing.T) {
	apart := func(n int) Multi {
		m := evenTypes(n, Exp{})
		for i, row := range m.Alpha {
			clear(row)
			row[i] = 6
		}
		return m
	}
	for _, c := range []struct {
		truth  Multi
		events int64
		want   bool
	}{{apart(32), 10_000, true}, {apart(8), 20_000, false}, {evenTypes(32, Exp{}), 200_000, false}} {
		fit := multiFitOf(t, simulatedEvents(t, c.truth, c.events, 1), Options{Dist: "exp", Fix: map[string]float64{"beta": 10}})
		wantWarning(t, fmt.Sprint(len(c.truth.Mu), " types"), fit.Summary, "unidentified", c.want)
		if raised := fit.Branching() > c.truth.Branching()+0.05; raised != c.want {
			t.Errorf("%d types: branching is %v", len(c.truth.Mu), fit.Branching())
		}
	}
}

func TestTrueModelsGetFewWarnings(t *testing.T) {
	var fits int
	var warned []string
	note := func(p Process, n int64, seed uint64, o Options) {
		fits++
		if s := summaryFor(t, simulatedRows(t, p, n, seed), o); codesOf(s) != nil {
			warned = append(warned, s.Message)
		}
	}
	models := []Model{paper, {Mu: 1, Beta: 1}, {Mu: 0.1, Alpha: 0.9, Beta: 1}, {Mu: 1, Alpha: 700, Beta: 1000}, {Mu: 0.2, Alpha: 0.03, Beta: 0.05}}
	for n, seeds := range map[int64]uint64{100: 5, 1000: 3, 10_000: 1} {
		for seed := range seeds {
			for _, m := range models {
				for _, dist := range laws {
					note(under(m, dist), n, seed, optionsFor(dist))
				}
				note(under(m, Gamma{0.7}), n, seed, Options{Method: "gmm"})
			}
			note(twoTypes, n, seed, Options{})
			note(under(paper, Gamma{0.3}), 4*n, seed, Options{})
			note(under(models[3], LogNormal{1.8}), n, seed, Options{Dist: "lognormal"})
		}
	}
	for _, dist := range laws {
		note(under(paper, dist), 100_000, 1, optionsFor(dist))
	}
	if len(warned) > fits/100 {
		t.Errorf("%d of %d fits got a warning: %q", len(warned), fits, warned)
	}
}

// The waits that a stop cuts short are the long ones, and count.
func TestShortSessionsPassTheTests(t *testing.T) {
	for _, c := range []struct {
		p       Process
		seconds float64
	}{{Model{Mu: 1, Beta: 1}, 20}, {Model{Mu: 300, Beta: 1}, 0.02}, {Model{Mu: 2, Beta: 1, Law: Gamma{2}}, 5}, {Multi{Mu: []float64{1, 0.5}, Alpha: [][]float64{{0, 0}, {0, 0}}, Beta: []float64{1, 1}}, 10}} {
		rows, start := stretches(t, c.p, 1000, c.seconds, -c.seconds), 0.0
		rows.Start, rows.Stop = &start, &c.seconds
		ev := eventsOf(t, rows)
		if multi, ok := c.p.(Multi); ok {
			fit, err := AssessMulti(t.Context(), ev, multi)
			check(t, err)
			between(t, "two types' distance", fit.KS*math.Sqrt(float64(fit.N)), 0, 1.63)
			continue
		}
		fit, err := Assess(t.Context(), ev, c.p.(Model))
		check(t, err)
		d, err := fit.Diagnose(t.Context(), ev)
		check(t, err)
		for _, test := range []Test{d.KS, d.AndersonDarling, d.LjungBox, d.Dispersion} {
			between(t, fmt.Sprint("a p-value of ", c.p), test.P, 0.005, 1)
		}
		near(t, "the fit's distance", fit.KS, d.KS.Statistic, 1e-9)
	}
}
