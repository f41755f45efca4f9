package model

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
)

var hxRuns = flag.Int("hx-runs", 5, "simulations of each kind of day; .ci/run takes 200")

func wantWarnings(t testing.TB, fit HXFit, codes ...string) {
	t.Helper()
	if !slices.Equal(fit.Warnings, codes) {
		t.Errorf("got the warnings %v, want %v: %s", fit.Warnings, codes, fit.Message)
	}
	for _, code := range codes {
		if !strings.Contains(fit.Message, code+": ") {
			t.Errorf("the message lacks %s: %s", code, fit.Message)
		}
	}
}

func wantSound(t testing.TB, fit HXFit) {
	t.Helper()
	if wantWarnings(t, fit); fit.Status != OK {
		t.Errorf("status %s: %s", fit.Status, fit.Message)
	}
}

func TestHXRecoversBranchingUnderAMovingBaseRate(t *testing.T) {
	for name, day := range map[string]func(branching, beta float64) familyTree{"U shape": uShapedDay, "news": newsDay} {
		for _, truth := range []float64{0, 0.5, 0.8} {
			t.Run(fmt.Sprint(name, " ", truth), func(t *testing.T) {
				t.Parallel()
				var covered, bias, worst float64
				for seed := range uint64(*hxRuns) {
					beta := []float64{1.4, 0.5, 25}[seed%3] // the first lies halfway between two rates of the grid
					fit := hxFitOf(t, Rows[float64]{Times: day(truth, beta).times(seed)}, nil, HXOptions{})
					wantSound(t, fit)
					miss := branchingOf(t, fit.HX, ever) - truth
					if bias, worst = bias+miss, max(worst, math.Abs(miss)); math.Abs(miss) < 1.96*valueOf(fit.SE, "branching") {
						covered++
					}
					between(t, "the standard error", valueOf(fit.SE, "branching"), 1e-4+truth/500, 0.03) // at 0 the interval has one side
				}
				runs := float64(*hxRuns)
				t.Logf("bias %+.4f, worst miss %.4f, coverage %.3f", bias/runs, worst, covered/runs)
				between(t, "the worst miss", worst, 0, 0.05)
				if runs >= 200 {
					between(t, "coverage", covered/runs, 0.85, 1)
				}
			})
		}
	}
}

func TestHXFindsJumpsAndSeesThroughNights(t *testing.T) {
	const opens, closes, day = 34200.0, 57600.0, 86400.0
	days := familyTree{func(t float64) float64 {
		switch x := math.Mod(t, day); {
		case x > opens && x < closes:
			return 0.5
		case x > 20000 && x < 70000:
			return 0.004
		}
		return 0
	}, 0.5, 2 * day, 0.6, expDelay(2)}
	fit := hxFitOf(t, Rows[float64]{Times: days.times(1)}, nil, HXOptions{})
	wantSound(t, fit)
	between(t, "branching", branchingOf(t, fit.HX, ever), 0.58, 0.62)
	curves, err := fit.Curves()
	check(t, err)
	for _, edge := range []float64{opens, closes, day + opens, day + closes} {
		before, after := curves.Baseline(edge-30, 0), curves.Baseline(edge+30, 0)
		between(t, fmt.Sprint("the busy side of ", edge), max(before, after), 0.4, 0.6)
		between(t, fmt.Sprint("the quiet side of ", edge), min(before, after), 0, 0.02)
	}
	wantWarnings(t, hxFitOf(t, Rows[float64]{Times: days.times(1)}, nil, HXOptions{Baseline: ConstantBaseline}), "drift", "breaks")
}

func TestHXChoosesItsMemory(t *testing.T) {
	slow := hxFitOf(t, Rows[float64]{Times: familyTree{flat(2), 2, tradingDay, 0.6, expDelay(1.0 / 60)}.times(2)}, nil, HXOptions{})
	between(t, "a slow kernel's branching", branchingOf(t, slow.HX, ever), 0.5, 0.7)
	between(t, "its memory", slow.Memory, 40, 300)

	// Noise at the scale of the whole span would pass for any branching.
	for seed := range uint64(6) {
		for _, kernel := range []string{"free", "exp"} {
			none := hxFitOf(t, Rows[float64]{Times: familyTree{flat(1), 1, 5000, 0, nil}.times(seed)}, nil, HXOptions{Baseline: ConstantBaseline, Kernel: kernel})
			between(t, "Poisson's branching under "+kernel, branchingOf(t, none.HX, ever), 0, 0.06)
		}
	}

	// A power law has no end, and keeps the usual memory whether or not its last scales stand out.
	power := uShapedDay(0.7, 1)
	power.delay = func(r *rand.Rand) float64 { return 1e-3 * math.Pow(2000, r.Float64()) }
	between(t, "a broad kernel's memory", hxFitOf(t, Rows[float64]{Times: power.times(3)}, nil, HXOptions{}).Memory, 16, 16)
}

func TestHXRecoversTheUnroundedProcess(t *testing.T) {
	for _, c := range []struct {
		law                   Law
		tick, rel, inBranches float64
	}{{Gamma{0.5}, 0.1, 0.06, 0.03}, {Gamma{1}, 0.1, 0.06, 0.03}, {Gamma{2}, 0.1, 0.06, 0.03}, {Exp{}, 1, 0.08, 0.03}} {
		t.Run(fmt.Sprint(c.law, c.tick), func(t *testing.T) {
			t.Parallel()
			times := rounded(simulatedRows(t, Model{Mu: 0.2, Alpha: 0.6, Beta: 1, Law: c.law}, 40_000, 1).Times, c.tick)
			fit := hxFitOf(t, Rows[float64]{Times: times, Ties: Keep}, nil, HXOptions{Kernel: "exp", Dist: c.law.Name()})
			wantSound(t, fit)
			t.Log(fit.Params, branchingOf(t, fit.HX, ever))
			near(t, "the clock", fit.Clock, c.tick, 1e-9)
			near(t, "beta", valueOf(fit.Params, "beta"), 1, c.rel)
			between(t, "branching", branchingOf(t, fit.HX, ever), 0.6-c.inBranches, 0.6+c.inBranches)
			for _, p := range c.law.Params() {
				near(t, p.Name, valueOf(fit.Params, p.Name), p.Value, c.rel)
			}
		})
	}
}

func TestHXFindsNoExcitationInRoundedPoissonEvents(t *testing.T) {
	times := rounded(familyTree{flat(0.2), 0.2, 50_000, 0, nil}.times(4), 1)
	for _, ties := range []Ties{Merge, Keep} {
		for _, dist := range []string{"exp", "gamma"} {
			fit := hxFitOf(t, Rows[float64]{Times: times, Ties: ties}, nil, HXOptions{Dist: dist})
			wantSound(t, fit)
			between(t, fmt.Sprint(ties, " ", dist), branchingOf(t, fit.HX, ever), 0, 0.06)
		}
	}
}

func TestHXFindsATickThatIsNoDecimal(t *testing.T) {
	fit := hxFitOf(t, Rows[float64]{Times: rounded(uShapedDay(0.5, 2).times(1), 1.0/60), Ties: Keep}, nil, HXOptions{})
	near(t, "the clock", fit.Clock, 1.0/60, 1e-9)
}

func TestHXRecoversMarksTypesAndARepeatingBaseline(t *testing.T) {
	m := twoSided
	m.Law = Weibull{1.3}
	rows, marks := simulatedHX(t, m, Simulation{N: 30_000, Seed: 6})
	fit := hxFitOf(t, rows, marks, HXOptions{Period: 40, Baseline: 2, Memory: 2, Dist: "auto"})
	if wantSound(t, fit); fit.Law.Name() != "weibull" {
		t.Errorf("auto chose %s", fit.Law.Name())
	}
	near(t, "shape", valueOf(fit.Params, "shape"), 1.3, 0.03)
	got, err := fit.Curves()
	check(t, err)
	want, err := m.Curves()
	check(t, err)
	for pair := range 4 {
		for _, within := range []float64{0.2, ever} {
			truth := want.Offspring(within, pair/2, pair%2)
			between(t, fmt.Sprint("pair ", pair, " within ", within), got.Offspring(within, pair/2, pair%2), truth-0.035, truth+0.035)
		}
	}
	near(t, "the baseline", got.Baseline(407, 0), want.Baseline(7, 0), 0.15)
	var byMark [2]float64
	for _, l := range fit.Links {
		if l.Source == 0 && l.Target == 0 {
			byMark[l.Mark] += l.Weight
		}
	}
	between(t, "the least mark's effect", byMark[0], 0.06, 0.14)
	between(t, "the greatest mark's effect", byMark[1], 0.45, 0.56)
}

func TestHXRecoversKernelsWithParameters(t *testing.T) {
	base := []Baseline{{Outside: 0.3}}
	etas := HX{
		Baselines: base, Kernel: "omori", KernelParams: map[string]float64{"c": 0.05, "p": 1.5, "gamma": 0.8}, Links: []Link{{Weight: 2.5}},
		Marks: []MarkLaw{{[]float64{0, 1, 2, 3}, []float64{0.6, 0.25, 0.1, 0.05}}},
	}
	two := HX{Baselines: base, Kernel: "multiexp", Rates: []float64{40, 0.7}, Links: []Link{{Weight: 0.3}, {Scale: 1, Weight: 0.4}}}
	for _, c := range []struct {
		m     HX
		truth []Param
	}{
		{etas, []Param{{"mu", 0.3}, {"alpha", 2.5}, {"c", 0.05}, {"p", 1.5}, {"gamma", 0.8}}},
		{two, []Param{{"mu", 0.3}, {"alpha_1", 12}, {"alpha_2", 0.28}, {"beta_1", 40}, {"beta_2", 0.7}}},
	} {
		rows, marks := simulatedHX(t, c.m, Simulation{N: 8000, Seed: 7})
		fit := hxFitOf(t, rows, marks, HXOptions{Kernel: c.m.Kernel})
		wantSound(t, fit)
		for _, p := range c.truth {
			if got, se := valueOf(fit.Params, p.Name), valueOf(fit.SE, p.Name); !(math.Abs(got-p.Value) < 3.5*se && se < 0.15*p.Value) {
				t.Errorf("%s: got %.4g with a standard error of %.2g, want %v", p.Name, got, se, p.Value)
			}
		}
	}
}

// ring links each type to itself by 0.3 and to four others by 0.1.
func ring(types int) HX {
	m := HX{Rates: []float64{1.5}}
	for typ := range types {
		m.Baselines, m.Links = append(m.Baselines, Baseline{Outside: 0.05}), append(m.Links, Link{Source: typ, Target: typ, Weight: 0.3})
		for _, step := range []int{1, 2, 5, 9} {
			m.Links = append(m.Links, Link{Source: typ, Target: (typ + step) % types, Weight: 0.1})
		}
	}
	return m
}

func TestHXPenaltyFindsTheLinksBetweenTypes(t *testing.T) {
	types := 15
	if *hxRuns >= 200 {
		types = 60
	}
	rows, _ := simulatedHX(t, ring(types), Simulation{N: int64(types) * 3334, Seed: 8})
	fit := hxFitOf(t, rows, nil, HXOptions{Penalty: AutoPenalty})
	wantSound(t, fit)
	got, err := fit.Curves()
	check(t, err)
	want, err := ring(types).Curves()
	check(t, err)
	wrong := 0.0
	for pair := range types * types {
		if (got.Offspring(ever, pair/types, pair%types) > 0) != (want.Offspring(ever, pair/types, pair%types) > 0) {
			wrong++
		}
	}
	t.Logf("%v of %d links wrong, branching %.3f", wrong, types*types, got.Branching(ever))
	between(t, "the share of wrong links", wrong/float64(types*types), 0, 0.01)
	between(t, "branching", got.Branching(ever), 0.67, 0.73)

	rows.Times, rows.Types, rows.Sessions = rows.Times[:6000], rows.Types[:6000], nil
	if dense := hxFitOf(t, rows, nil, HXOptions{}); !strings.Contains(dense.Message, "use penalty 'auto'") {
		t.Errorf("a noisy matrix gets the message %q", dense.Message)
	}
}

func TestHXErrorsAreClusteredBySession(t *testing.T) {
	const days = 20 // whose own branching ratios are 0.3 and 0.7 in turn
	fitWithout := func(left int, sessions bool, o HXOptions) HXFit {
		var rows Rows[float64]
		for day := range days {
			for _, at := range (familyTree{flat(0.5), 0.5, 1000, 0.3 + 0.4*float64(day%2), expDelay(5)}).times(uint64(day)) {
				if day != left {
					rows.Times, rows.Sessions = append(rows.Times, at+1000*float64(day)), append(rows.Sessions, day)
				}
			}
		}
		if o.Baseline, o.Memory = ConstantBaseline, 0.5; !sessions {
			rows.Sessions = nil
		}
		return hxFitOf(t, rows, nil, o)
	}
	for _, kernel := range []string{"free", "exp"} {
		var estimates []float64
		for day := range days {
			estimates = append(estimates, branchingOf(t, fitWithout(day, true, HXOptions{Kernel: kernel}).HX, ever))
		}
		jackknife := stat.StdDev(estimates, nil) * (days - 1) / math.Sqrt(days)
		near(t, "clustered", valueOf(fitWithout(-1, true, HXOptions{Kernel: kernel}).SE, "branching"), jackknife, 0.15)
		between(t, "plain, over the jackknife", valueOf(fitWithout(-1, false, HXOptions{Kernel: kernel}).SE, "branching")/jackknife, 0.1, 0.3)
		between(t, "robust, over the jackknife", valueOf(fitWithout(-1, false, HXOptions{Kernel: kernel, Robust: true}).SE, "branching")/jackknife, 0.5, 1)
	}
}

func TestHXGivesTheSameBitsOnAnyCoresAndInAnyOrder(t *testing.T) {
	rows, marks := simulatedHX(t, twoSided, Simulation{N: 1000, Paths: 3, Seed: 9})
	rows.Times, rows.Ties = rounded(rows.Times, 0.1), Keep
	want := hxFitOf(t, rows, marks, HXOptions{Dist: "gamma", Workers: 1})
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(marks), func(i, j int) {
		rows.Times[i], rows.Types[i], rows.Sessions[i], marks[i], rows.Times[j], rows.Types[j], rows.Sessions[j], marks[j] =
			rows.Times[j], rows.Types[j], rows.Sessions[j], marks[j], rows.Times[i], rows.Types[i], rows.Sessions[i], marks[i]
	})
	if got := hxFitOf(t, rows, marks, HXOptions{Dist: "gamma", Workers: 4}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v\nwant %+v", got.Summary, want.Summary)
	}
}

func TestTheUnitOfTimeDoesNotMatterToHX(t *testing.T) {
	times := newsDay(0.5, 2).times(10)
	want := hxFitOf(t, Rows[float64]{Times: times}, nil, HXOptions{})
	for _, perSecond := range []float64{1 << 20, 1.0 / (1 << 20)} {
		got := hxFitOf(t, Rows[float64]{Times: times, PerSecond: perSecond}, nil, HXOptions{})
		near(t, "branching", branchingOf(t, got.HX, ever), branchingOf(t, want.HX, ever), 1e-6)
	}
}

func TestACancelledHXFitReturnsTheCause(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, o := range []HXOptions{{}, {Kernel: "omori", Dist: "mixture"}, {Penalty: AutoPenalty}} {
		if _, err := EstimateHX(ctx, Rows[float64]{Times: uShapedDay(0.5, 1).times(1)}, nil, o); !errors.Is(err, context.Canceled) {
			t.Errorf("%+v gave %v", o, err)
		}
	}
}

// oddSeries returns a few events that break the model's assumptions, and options that are combined at random.
func oddSeries(seed uint64) (rows Rows[float64], marks []float64, o HXOptions) {
	r := rand.New(rand.NewPCG(seed, 0))
	either := func(values ...float64) float64 { return values[r.IntN(len(values))] }
	n, unit, types, sessions := int(either(0, 3, 12, 40, 150)), either(1, 1, 1e-30, 1e30, 1e-6), int(either(1, 1, 2, 5)), int(either(1, 1, 3, 20))
	wildness, tick, markSize := either(0.001, 1, 1, 8), either(0, 0, 0.1, 5), either(0, 0, 1, 1e60, 1e-60)
	at := either(0, 1e6, -50)
	for range n {
		at += math.Exp(wildness * r.NormFloat64())
		rows.Times, rows.Types, rows.Sessions = append(rows.Times, at), append(rows.Types, r.IntN(types)*r.IntN(2)), append(rows.Sessions, r.IntN(sessions))
		if markSize > 0 {
			marks = append(marks, markSize*math.Round(r.NormFloat64()))
		}
	}
	if rows.PerSecond, rows.NumTypes = 1/unit, types; tick > 0 {
		rows.Times, rows.Ties = rounded(rows.Times, tick), []Ties{Merge, Keep}[r.IntN(2)]
	}
	if r.IntN(3) == 0 {
		rows.Start, rows.Stop = new(-100.0), new(at+either(200, 1e9))
	}
	o = HXOptions{
		Baseline: either(0, 0, ConstantBaseline, 20*unit), Period: either(0, 0, AutoPeriod, 7*unit), Penalty: either(0, 0, AutoPenalty, 1e9),
		Kernel: HXKernelNames()[r.IntN(4)*r.IntN(2)], Dist: append(LawNames(), "auto")[r.IntN(len(LawNames())+1)*r.IntN(2)], Robust: r.IntN(4) == 0,
	}
	if o.Kernel != "omori" {
		o.Memory = either(0, 0, unit, 1e-12*unit, 1e12*unit)
	}
	return rows, marks, o
}

func FuzzEstimateHX(f *testing.F) {
	for seed := range uint64(20 * *hxRuns) {
		f.Add(seed)
	}
	f.Add(uint64(2243)) // a span that vanishes in its period
	f.Fuzz(func(t *testing.T, seed uint64) {
		rows, marks, o := oddSeries(seed)
		fit, err := EstimateHX(t.Context(), rows, marks, o)
		switch {
		case err != nil && !strings.Contains(err.Error(), ": "):
			t.Errorf("an error without a remedy: %v", err)
		case err != nil:
		case fit.Status != OK && fit.Message == "":
			t.Errorf("status %s without a message", fit.Status)
		case fit.Status == OK && (math.IsNaN(fit.LogLik+fit.KS+branchingOf(t, fit.HX, ever)) || math.IsInf(fit.LogLik, 0)):
			t.Errorf("%+v gave status ok and %+v", o, fit.Summary)
		case fit.Baselines != nil:
			check(t, fit.Validate())
		}
	})
}
