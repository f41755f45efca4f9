// Clocks that are too coarse, or that the fit does not know of.

package hxfit

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/hx"
)

// clock returns the first doubt about the clock.
func (e rival) clock(m *hx.Model) (finding, remedy string) {
	all := float64(e.terms)
	if tick := e.hiddenTick(); tick > 0 {
		return fmt.Sprintf("nearly all times lie on a clock of %.3g s, which the fit does not allow for", tick), fmt.Sprintf("set clock to %.3g", tick)
	}
	switch {
	case e.Tick == 0:
	case !e.Keep:
		busy, merged := e.Tick/e.typicalGap, 1-float64(len(e.Times))/float64(e.InputRows)
		if busy > busyTicks && merged > 0 || busy > coarseTicks && merged > mergedShare {
			return fmt.Sprintf("a tick of %.3g s is so coarse that %.0f%% of the rows were merged, which hides the faster excitation and distorts the rest", e.Tick, 100*merged),
				"use ties 'keep', or a finer clock"
		}
		if excess := e.simple.ratio() * e.simple.hiddenShare(); excess > mergedExcess {
			return fmt.Sprintf("a merged tick of %.3g s often stands for several events, which raises the branching ratio by about %.2f", e.Tick, excess),
				"use ties 'keep', or a finer clock"
		}
		if share := (e.tiedTypes() - e.tiedByChance()) / all; share > noticeable {
			return fmt.Sprintf("%.0f%% of the events follow one of another type within a tick of %.3g s, where the fit cannot see what caused them", 100*share, e.Tick),
				"use a finer clock, or fit the types as one"
		}
	default:
		within, share, crowded := e.Tick, unresolvedShare, e.tiedTypes() > noticeable*all
		if e.Tick > crowdedTicks*e.typicalGap {
			share = crowdedShare
		}
		if !e.family.Memoryless {
			within, crowded = within*coarseUnderALaw, crowded || e.Tick*float64(e.NumTypes) > e.typicalGap
		}
		// A decay at one over the tick has 63% of its effect within it.
		if fast := m.Branching(within); fast > max(share*m.Branching(math.Inf(1)), 2*noticeable) || crowded {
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

// hiddenShare returns the share of the model's events that would fall in a tick which already has one.
// Unlike the share of merged rows, it leaves out the fills of a single order.
func (e *estimate) hiddenShare() float64 {
	expected, _ := e.caused(0)
	for target, w := range e.weights {
		expected += floats.Dot(w[:e.hats[target].len()], e.hats[target].exposures)
	}
	return 1 - float64(e.terms)/expected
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

// tiedByChance returns about how many those would be if the types did not excite each other.
func (e *estimate) tiedByChance() float64 {
	others := 1.0
	for _, s := range e.streams {
		others -= math.Pow(float64(len(s.events))/float64(len(e.Times)), 2)
	}
	return float64(len(e.Times)) * others / 2 * min(e.Tick*float64(e.NumTypes)/e.typicalGap, 1)
}
