// Excitation and a base rate that pass for each other. Most checks fit the
// events again under another baseline, and speak if that explains them better.

package hxfit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/gof"
	"github.com/hxsql/hxsql/model/internal/infer"
)

// drift returns the first doubt about the baseline.
func (e rival) drift(branching float64) (finding, remedy string) {
	if spread := e.unevenSessions(branching); spread > unevenSpread && branching > noticeable {
		return fmt.Sprintf("the sessions share one baseline, but their levels differ by about %.0f%%, which passes for excitation", 100*spread),
			"fit each session as a group of its own, or compare hx_branching within a fixed time"
	}
	simple := e.simple
	checks := []func() (finding, remedy string){simple.bursts, simple.givenKnots}
	if e.Baseline.Adapts() {
		cutOff := func() (string, string) { return e.slowestScale(branching) }
		checks = []func() (string, string){simple.bursts, simple.sharedShape, cutOff, simple.knotsInDoubt, simple.slowClusters}
	}
	for _, check := range checks {
		if finding, remedy = check(); finding != "" {
			break
		}
	}
	return finding, remedy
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

// beats reports whether an estimate has the better BIC.
func (e *estimate) beats(other *estimate) bool { return e.bic(e.logLik) < other.bic(other.logLik) }

func (e *estimate) slowestScale(branching float64) (finding, remedy string) {
	if branching > nearlyCritical && !e.Kernel.WholePast || e.Memory == 0 && e.cutOff() {
		return "much of the excitation lies at the slowest scale, where it cannot be told from a changing base rate",
			"compare hx_branching within a fixed time, or set memory"
	}
	return "", ""
}

// givenKnots compares knots that were given with those found from the data. Too few
// leave a change of rate to the slow excitation, and too many take clusters for such changes.
func (e *estimate) givenKnots() (finding, remedy string) {
	memory := e.usualMemory()
	_, late := e.caused(memory)
	slow, dense := late >= noticeable*float64(e.terms), e.hats[0].len() > manyKnots
	if e.Kernel.WholePast || !slow && !dense {
		return "", ""
	}
	found := make([]hats, e.NumTypes)
	for typ := range found {
		found[typ] = e.newHats(&e.streams[typ], e.sample(typ, memory).Find())
	}
	moving := e.fitIn(found, memory)
	// Excitation that is very slow is suspect whatever the BIC says.
	switch _, later := e.caused(memoryGrowth * memory); {
	case slow && (moving.beats(e) || later > noticeable*float64(e.terms)):
		return fmt.Sprintf("the slow excitation cannot be told from a base rate that moves, under which the branching ratio is %.2f", moving.ratio()),
			"use baseline 'auto'"
	case dense && moving.beats(e) && moving.ratio() > e.ratio()+noticeable:
		return fmt.Sprintf("the knots are so close that they follow the clusters, and with fewer the branching ratio is %.2f", moving.ratio()),
			"use baseline 'auto', or a wider spacing"
	}
	return "", ""
}

// sharesBaseline reports whether several sessions or periods lie over the same part of the baseline.
func (f *fitter) sharesBaseline() bool {
	return f.exposure.Total() > (1+noticeable)*f.exposure.Extent()
}

// sharedShape finds sessions or periods that share a baseline, although their base rates move at different times.
func (e *estimate) sharedShape() (finding, remedy string) {
	if !e.sharesBaseline() || e.terms < shortSeries*e.NumTypes*len(e.Windows) || e.ratio() < 2*noticeable {
		return "", ""
	}
	var logLik, branching float64
	parameters, spec := 0, e.Spec
	spec.Period = 0
	for k, w := range e.Windows {
		alone := e.Session(k)
		if status, _ := unfit(alone); status != infer.OK {
			continue // too few events to tip the balance
		}
		arena := column.NewArena()
		if own, err := newFitter(e.ctx, arena, alone, spec).fitSimple(); err == nil {
			logLik, parameters = logLik+own.logLik, parameters+own.parameters()
			branching += own.ratio() * float64(w.Hi-w.First) / float64(e.terms)
		}
		arena.Release()
	}
	if e.penalized(logLik, parameters) > e.bic(e.logLik) || !(branching < e.ratio()-noticeable) {
		return "", ""
	}
	if len(e.Windows) == 1 {
		return fmt.Sprintf("the base rate does not repeat with the period, and without one the branching ratio is %.2f", branching),
			"use another period, or fit each day as a group of its own"
	}
	return fmt.Sprintf("the sessions share one baseline, but their base rates move at different times, and one by one their branching ratio is %.2f", branching),
		"fit each session as a group of its own"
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
	branching := other.ratio()
	if own.beats(other) || !(branching > own.ratio()+2*noticeable) {
		return "", ""
	}
	return fmt.Sprintf("so few events cannot tell a changing base rate from a constant one with a branching ratio of %.2f", branching),
		"use a longer window, or baseline 'constant'"
}

// slowClusters finds a baseline that goes up and down because it follows clusters that outlast the memory.
// Clusters do not recur in a shared baseline, and a broad kernel is known to go on beyond its memory.
func (e *estimate) slowClusters() (finding, remedy string) {
	_, longest := e.Baseline.Memory(e.exposure, e.usualMemory())
	memory := powerOfTwo(min(slowMemories*e.reach.Memory, longest))
	mayGrow := e.Memory == 0 && !e.Kernel.WholePast && memory > e.reach.Memory
	if !mayGrow || !e.few() || e.turns() < manyTurns || e.sharesBaseline() || e.excited() && e.broad() {
		return "", ""
	}
	slow, err := e.fitWith(memory)
	if err != nil {
		return "", ""
	}
	if slow = slow.trim(); !slow.beats(e) || slow.ratio() < e.ratio()+2*noticeable || slow.ratio() > trendBranching {
		return "", ""
	}
	return fmt.Sprintf("the baseline's ups and downs are as well explained by slow excitation, with a branching ratio of %.2f", slow.ratio()),
		fmt.Sprintf("set memory to %g if that is excitation, or compare hx_branching within a fixed time", memory)
}

// turns returns the most times that a type's baseline changes between rising and falling.
func (e *estimate) turns() (most int) {
	for typ, w := range e.weights {
		turns, levels := 0, w[:e.hats[typ].len()]
		for j := 2; j < len(levels); j++ {
			if (levels[j]-levels[j-1])*(levels[j-1]-levels[j-2]) < 0 {
				turns++
			}
		}
		most = max(most, turns)
	}
	return most
}
