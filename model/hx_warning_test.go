// What hx_fit warns of, and what it leaves alone.

package model

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestHXWarns(t *testing.T) {
	day := uShapedDay(0.5, 1).times(5)
	week := func(spread float64) Rows[float64] {
		days := make([][]float64, 5)
		for k := range days {
			rate := 0.5 + spread*float64(k%2)
			days[k] = familyTree{flat(rate), rate, 6000, 0.5, expDelay(1)}.times(uint64(k))
		}
		return asSessions(days...)
	}
	for name, c := range map[string]struct {
		rows  Rows[float64]
		o     HXOptions
		codes []string
	}{
		"a day's shape":         {Rows[float64]{Times: day}, HXOptions{Baseline: ConstantBaseline}, []string{"drift"}},
		"days that are alike":   {week(0), HXOptions{}, nil},
		"days that differ":      {week(0.3), HXOptions{}, []string{"drift"}},
		"fast clusters merged":  {Rows[float64]{Times: rounded(uShapedDay(0.7, 20).times(5), 0.2)}, HXOptions{}, []string{"clock"}},
		"a row off the clock":   {Rows[float64]{Times: append(rounded(day, 0.01), 5.0001)}, HXOptions{}, []string{"clock"}},
		"a clock denied":        {Rows[float64]{Times: rounded(day, 0.1)}, HXOptions{Clock: ExactClock}, []string{"clock", "misfit"}},
		"busy ticks":            {Rows[float64]{Times: rounded(day, 2)}, HXOptions{}, []string{"clock"}},
		"all within a tick":     {Rows[float64]{Times: rounded(uShapedDay(0.5, 20).times(5), 1), Ties: Keep}, HXOptions{}, []string{"clock", "misfit"}},
		"gaps that are regular": {simulatedRows(t, Model{Mu: 1, Beta: 1, Law: Gamma{4}}, 3000, 1), HXOptions{}, []string{"misfit"}},
	} {
		t.Run(name, func(t *testing.T) { wantWarnings(t, hxFitOf(t, c.rows, nil, c.o), c.codes...) })
	}
}

func TestHXWarnsWhenAShortSeriesMayOnlySeemToDrift(t *testing.T) {
	warned := 0
	for seed := range uint64(40) {
		fit := hxFitOf(t, Rows[float64]{Times: familyTree{flat(1), 1, 40, 0.8, expDelay(3)}.times(seed)}, nil, HXOptions{})
		if slices.Contains(fit.Warnings, "drift") {
			warned++
			between(t, "the branching of a fit that was warned of", branchingOf(t, fit.HX, ever), 0, 0.8)
		}
	}
	between(t, "warnings", float64(warned), 8, 30)
}

// asSessions makes a session of each day.
func asSessions(days ...[]float64) (rows Rows[float64]) {
	for k, times := range days {
		rows.Times, rows.Sessions = append(rows.Times, times...), append(rows.Sessions, slices.Repeat([]int{k}, len(times))...)
	}
	return rows
}

// surge multiplies a base rate of 0.4 during the first seconds of every period, counted from an origin.
func surge(origin, period, seconds, factor, branching float64) familyTree {
	return familyTree{func(t float64) float64 {
		if t > origin && math.Mod(t-origin, period) < seconds {
			return 0.4 * factor
		}
		return 0.4
	}, 0.4 * max(factor, 1), tradingDay, branching, expDelay(2)}
}

// answered is events of type 0, each of which causes 0.7 of type 1 within some hundredths of a second.
func answered(tick float64) Rows[float64] {
	r, rows := rand.New(rand.NewPCG(1, 1)), Rows[float64]{NumTypes: 2}
	for _, t := range (familyTree{flat(0.3), 0.3, tradingDay, 0.3, expDelay(1)}).times(1) {
		rows.Times, rows.Types = append(rows.Times, t), append(rows.Types, 0)
		for sum := r.ExpFloat64(); sum < 0.7; sum += r.ExpFloat64() {
			rows.Times, rows.Types = append(rows.Times, t+r.ExpFloat64()/20), append(rows.Types, 1)
		}
	}
	rows.Times = rounded(rows.Times, tick)
	return rows
}

func TestHXSaysWhatElseExplainsTheEvents(t *testing.T) {
	day := func(f familyTree) Rows[float64] { return Rows[float64]{Times: f.times(1)} }
	news := func(at float64, seed uint64) []float64 { return surge(at, tradingDay, 1800, 3, 0.5).times(seed) }
	waves := familyTree{func(t float64) float64 { return 1 + 0.7*math.Sin(t/500) }, 1.7, tradingDay, 0.3, expDelay(2)}
	steady := familyTree{flat(0.5), 0.5, tradingDay, 0.6, expDelay(1)}
	for name, c := range map[string]struct {
		rows Rows[float64]
		o    HXOptions
		want string // in the message, or else none
	}{
		"news at the same time":     {asSessions(news(4000, 1), news(4000, 2), news(4000, 3)), HXOptions{}, ""},
		"news at different times":   {asSessions(news(4000, 1), news(9000, 2), news(15000, 3)), HXOptions{}, "one by one their branching ratio is 0.5"},
		"a period that is none":     {day(uShapedDay(0.53, 1)), HXOptions{Period: 3600}, "without one the branching ratio is 0.5"},
		"a true period":             {day(waves), HXOptions{Period: 1000 * math.Pi}, ""},
		"bursts each second":        {day(surge(0.3, 1, 0.05, 8, 0.3)), HXOptions{}, "set period to 1 "},
		"bursts each ten seconds":   {day(surge(0, 10, 1, 8, 0)), HXOptions{}, "set period to 60 "},
		"bursts each five minutes":  {day(surge(17, 300, 5, 15, 0.3)), HXOptions{}, "set period to 300 "},
		"bursts in the baseline":    {day(surge(0, 60, 3, 10, 0.3)), HXOptions{Period: 60}, ""},
		"large clusters":            {day(familyTree{flat(0.02), 0.02, tradingDay, 0.95, expDelay(100)}), HXOptions{}, ""},
		"a clock of whole seconds":  {Rows[float64]{Times: rounded(familyTree{flat(0.03), 0.03, 5 * tradingDay, 0.4, expDelay(0.1)}.times(1), 1)}, HXOptions{}, ""},
		"clusters that last":        {day(familyTree{flat(0.3), 0.3, tradingDay, 0.7, expDelay(1.0 / 150)}), HXOptions{}, "as well explained by slow excitation"},
		"waves in the base rate":    {day(waves), HXOptions{}, ""},
		"knots that are too close":  {day(steady), HXOptions{Baseline: 40}, "they follow the clusters"},
		"knots that are wide apart": {day(steady), HXOptions{Baseline: 600}, ""},
		"answers within a tick":     {answered(0.1), HXOptions{}, "follow one of another type"},
		"answers on a fine clock":   {answered(0.001), HXOptions{}, ""},
		"merged ticks":              {Rows[float64]{Times: rounded(steady.times(1), 0.2)}, HXOptions{}, "stands for several events"},
		"ticks that seldom merge":   {Rows[float64]{Times: rounded(steady.times(1), 0.02)}, HXOptions{}, ""},
		"crowded ticks":             {Rows[float64]{Times: rounded(steady.times(1), 8), Ties: Keep}, HXOptions{}, "too much happens within"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if fit := hxFitOf(t, c.rows, nil, c.o); !strings.Contains(fit.Message, c.want) || (c.want == "") != (len(fit.Warnings) == 0) {
				t.Errorf("the message is %q, want %q", fit.Message, c.want)
			}
		})
	}
}
