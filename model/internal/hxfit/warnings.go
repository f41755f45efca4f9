// What is still wrong with the data, for this model.

package hxfit

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/warning"
)

func (e *estimate) warnings(m *hx.Model, branching float64) (all []warning.Warning) {
	add := func(code warning.Code) func(finding, remedy string) {
		return func(finding, remedy string) {
			if finding != "" {
				all = append(all, warning.Warning{Code: code, Finding: finding, Remedy: remedy})
			}
		}
	}
	add(warning.Clock)(e.clock(m))
	add(warning.Drift)(e.drift(branching))
	add(warning.Breaks)(e.breaks())
	return all
}

func (e *estimate) clock(m *hx.Model) (finding, remedy string) {
	all := float64(e.terms)
	switch {
	case e.Tick == 0:
		shortest, _ := e.GapRange()
		count := 0.0
		for gap := range e.Timeline.Gaps {
			if gap < shortest*(1+events.TickTolerance) {
				count++
			}
		}
		if count > max(roundedShare*all, fewestEvents) {
			return fmt.Sprintf("the times are taken as exact, but %.0f%% of the gaps are one tick of %.3g s", 100*count/all, shortest), "leave clock out"
		}
	case !e.Keep:
		if busy := e.Tick / e.typicalGap(); busy > busyTicks && e.Ties > 0 {
			return fmt.Sprintf("%.0f%% of the clock's ticks of %.3g s hold an event, so merging ties hides much of the excitation", 100*min(busy, 1), e.Tick),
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

// tiedTypes counts the events that follow one of another type in their tick, in an order that is not known.
func (e *estimate) tiedTypes() (count float64) {
	for i := 1; i < len(e.Times); i++ {
		if e.Times[i] == e.Times[i-1] && e.Types[i] != e.Types[i-1] {
			count++
		}
	}
	return count
}

func (e *estimate) drift(branching float64) (finding, remedy string) {
	if e.Baseline.Adapts() {
		if branching > nearlyCritical && !e.Kernel.WholePast || e.Memory == 0 && e.cutOff() {
			return "much of the excitation lies at the slowest scale, where it cannot be told from a changing base rate",
				"compare hx_branching within a fixed time, or set memory"
		}
		return "", ""
	}
	// The slow excitation is suspect if a baseline found from the data does as well without it.
	memory := e.usualMemory()
	if _, late := e.caused(memory); e.Kernel.WholePast || late < noticeable*float64(e.terms) {
		return "", ""
	}
	found := make([]hats, e.NumTypes)
	for typ := range found {
		found[typ] = e.newHats(&e.streams[typ], e.sample(typ, memory).Find())
	}
	own := e.design.fitConcave(e, 0)
	if moving := e.fitIn(found, memory); moving.bic(moving.logLik) < own.bic(own.logLik) {
		return fmt.Sprintf("a base rate that moves explains the events better, with a branching ratio of %.2f", moving.model().Branching(math.Inf(1))),
			"use baseline 'auto'"
	}
	return "", ""
}

// breaks finds a pause that a baseline with given knots cannot follow.
func (e *estimate) breaks() (finding, remedy string) {
	_, longest := e.GapRange()
	if gap := e.typicalGap() / float64(e.NumTypes); e.Baseline.Adapts() || longest < pauseGaps*gap || longest < pauseShare*e.Span() {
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
		Remedy:  "fit with dist 'auto', and check that the first argument holds the times of events",
	}}
}
