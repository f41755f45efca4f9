// What is still wrong with the data, for this model.

package hxfit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/gof"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/warning"
)

func (e rival) warnings(m *hx.Model, branching float64) (all []warning.Warning) {
	all = []warning.Warning{{Code: warning.Clock}, {Code: warning.Drift}, {Code: warning.Breaks}}
	all[0].Finding, all[0].Remedy = e.clock(m)
	all[1].Finding, all[1].Remedy = e.drift(branching)
	all[2].Finding, all[2].Remedy = e.breaks()
	return slices.DeleteFunc(all, func(w warning.Warning) bool { return w.Finding == "" })
}

func (e *estimate) clock(m *hx.Model) (finding, remedy string) {
	all := float64(e.terms)
	if tick := e.hiddenTick(); tick > 0 {
		return fmt.Sprintf("nearly all times lie on a clock of %.3g s, which the fit does not allow for", tick), fmt.Sprintf("set clock to %.3g", tick)
	}
	switch {
	case e.Tick == 0:
	case !e.Keep:
		busy, merged := e.Tick/e.typicalGap(), 1-float64(len(e.Times))/float64(e.InputRows)
		if busy > busyTicks && merged > 0 || busy > coarseTicks && merged > mergedShare {
			return fmt.Sprintf("a tick of %.3g s is so coarse that %.0f%% of the rows were merged, which hides the faster excitation", e.Tick, 100*merged),
				"use ties 'keep', or a finer clock"
		}
	default:
		within, crowded := e.Tick, e.tiedTypes() > noticeable*all
		if !e.family.Memoryless {
			within, crowded = within*coarseUnderALaw, crowded || e.Tick*float64(e.NumTypes) > e.typicalGap()
		}
		// A decay at one over the tick has 63% of its effect within it.
		if fast := m.Branching(within); fast > max(unresolvedShare*m.Branching(math.Inf(1)), 2*noticeable) || crowded {
			return fmt.Sprintf("too much happens within the clock's ticks of %.3g s to recover the unrounded process", e.Tick), "use ties 'merge', or a finer clock"
		}
	}
	return "", ""
}

// hiddenTick returns a power of ten, longer than the fit's tick, that nearly all gaps are multiples of
// and many are equal to. A few stray rows, or the user's word, have then hidden the real clock.
func (e *estimate) hiddenTick() float64 {
	var gaps []float64
	for i, stride := 1, len(e.Times)/sampledGaps+1; i < len(e.Times); i += stride {
		if gap := e.Times[i] - e.Times[i-1]; gap > 0 {
			gaps = append(gaps, gap)
		}
	}
	if slices.Sort(gaps); len(gaps) < leastSessionEvents {
		return 0
	}
	for _, short := range []float64{gaps[int(roundedShare*float64(len(gaps)))+1], gaps[len(gaps)/10]} {
		tick, strays := math.Pow10(int(math.Round(math.Log10(short)))), 0.0
		for _, gap := range gaps {
			if math.Abs(math.Remainder(gap, tick)) > events.TickTolerance*tick {
				strays++
			}
		}
		if tick > 2*e.Tick && strays < noticeable*float64(len(gaps)) {
			return tick
		}
	}
	return 0
}

// tiedTypes counts the events that follow one of another type in their tick, in an order that is not known.
func (e *estimate) tiedTypes() (count float64) {
	for i := 1; i < len(e.Times); i++ {
		if e.Times[i] == e.Times[i-1] && e.Types[i] != e.Types[i-1] {
			count++
		}
	}
	return count
}

// unevenSessions returns how much the base rate differs between sessions that
// share a baseline, as a share of it, or 0 when that is not beyond chance.
func (e rival) unevenSessions(branching float64) float64 {
	surprises, expected := make([]float64, len(e.Windows)), e.score.Expected
	for k, w := range e.Windows {
		surprises[k] = float64(w.Hi-w.First) - expected[k]
	}
	// Under the model a session's surprise has the variance of its expected count.
	variance, chance := stat.Variance(surprises, nil), stat.Mean(expected, nil)
	degrees := len(surprises) - 1
	if degrees == 0 || chance < leastSessionEvents || !(gof.ChiSquareTail(float64(degrees)*variance/chance, degrees) < unevenChance) {
		return 0
	}
	return math.Sqrt(variance-chance) / (chance * max(1-branching, 1-nearlyCritical))
}

func (e rival) drift(branching float64) (finding, remedy string) {
	if spread := e.unevenSessions(branching); spread > unevenSpread && branching > noticeable {
		return fmt.Sprintf("the sessions share one baseline, but their levels differ by about %.0f%%, which passes for excitation", 100*spread),
			"fit each session as a group of its own, or compare hx_branching within a fixed time"
	}
	if e.Baseline.Adapts() {
		if branching > nearlyCritical && !e.Kernel.WholePast || e.Memory == 0 && e.cutOff() {
			return "much of the excitation lies at the slowest scale, where it cannot be told from a changing base rate",
				"compare hx_branching within a fixed time, or set memory"
		}
		return e.knotsInDoubt()
	}
	// The slow excitation is suspect if a baseline found from the data does as well without it, or if it is very slow.
	memory := e.usualMemory()
	if _, late := e.caused(memory); e.Kernel.WholePast || late < noticeable*float64(e.terms) {
		return "", ""
	}
	found := make([]hats, e.NumTypes)
	for typ := range found {
		found[typ] = e.newHats(&e.streams[typ], e.sample(typ, memory).Find())
	}
	own := e.fitConcave(e.support, e.estimate, 0)
	_, later := e.caused(memoryGrowth * memory)
	if moving := e.fitIn(found, memory); moving.bic(moving.logLik) < own.bic(own.logLik) || later > noticeable*float64(e.terms) {
		return fmt.Sprintf("the slow excitation cannot be told from a base rate that moves, under which the branching ratio is %.2f", moving.model().Branching(math.Inf(1))),
			"use baseline 'auto'"
	}
	return "", ""
}

// knotsInDoubt finds a series so short that a few large clusters may have passed for a change of rate.
func (e *estimate) knotsInDoubt() (finding, remedy string) {
	if e.terms > shortSeries || !slices.ContainsFunc(e.hats, func(h hats) bool { return h.len() > 1 }) {
		return "", ""
	}
	flat := make([]hats, e.NumTypes)
	for typ := range flat {
		flat[typ] = e.newHats(&e.streams[typ], nil)
	}
	own, other := e.fitIn(e.hats, e.reach.Memory), e.fitIn(flat, e.reach.Memory)
	branching := other.model().Branching(math.Inf(1))
	if other.bic(other.logLik) > own.bic(own.logLik) || !(branching > own.model().Branching(math.Inf(1))+2*noticeable) {
		return "", ""
	}
	return fmt.Sprintf("so few events cannot tell a changing base rate from a constant one with a branching ratio of %.2f", branching),
		"use a longer window, or baseline 'constant'"
}

// breaks finds a pause that a baseline with given knots cannot follow.
func (e *estimate) breaks() (finding, remedy string) {
	if e.Baseline.Adapts() {
		return "", ""
	}
	_, longest := e.GapRange()
	if gap := e.typicalGap() / float64(e.NumTypes); longest < pauseGaps*gap || longest < pauseShare*e.Span() {
		return "", ""
	}
	return fmt.Sprintf("the events pause for %.3g s, which lowers the base rate", longest), "mark the days with session, or use baseline 'auto'"
}

func misfit(ks float64, residuals int) []warning.Warning {
	if !(ks > misfitDistance && ks*math.Sqrt(float64(residuals)) > misfitCritical) {
		return nil
	}
	return []warning.Warning{{
		Code:    warning.Misfit,
		Finding: fmt.Sprintf("the residuals are far from their law, at a Kolmogorov-Smirnov distance of %.2f", ks),
		Remedy:  "fit with dist 'auto' and the default kernel, and check that the first argument holds the times of events",
	}}
}
