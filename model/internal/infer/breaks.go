// The breaks warning: nights and pauses that sessions should mark.
//
// A pause is a gap that stands apart from the ordinary ones and holds a good part
// of the time. A bursty process has such gaps too, so there must also be evidence
// that the model did not make them: that they are too long for it, too much alike,
// or too far from the rest.

package infer

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/warning"
)

const (
	// longGap times the mean of all gaps is the least that may be a pause. That
	// finds the nights between sessions of a dozen events, and few ordinary gaps.
	longGap = 8
	// The shortest pause is pauseApart times the longest ordinary gap, and
	// pauseGaps times their mean. Together the pauses take leastPausedShare of the
	// time, under which the rate is hardly changed.
	pauseApart       = 2
	pauseGaps        = 25
	leastPausedShare = 0.02
	// pauseEvidence is minus the logarithm of a chance that is too small to believe.
	pauseEvidence = 7
	// Pauses that differ by less than alikePauses count as evidence. No fitted law is so narrow.
	alikePauses = 0.2
	// Pauses that are farApart from the rest need only be about as unlikely as any
	// gap, within nearlyLongest.
	farApart      = 100
	nearlyLongest = 1.5
	// A heavy tail makes any pause likely. It is enough then that they are
	// wellApart, and so few that this times the events for each is over rarePauses.
	wellApart  = 20
	rarePauses = 1e5
	// Both need fewestEach events for each pause. Fewer may be one cluster of a true model.
	fewestEach = 200
)

// Long gaps are summed by the octave.
type octave struct {
	count                  int
	sum, shortest, longest float64
}

type breaksCheck struct {
	ev      *events.Series
	law     law.Law
	gaps    int      // between events
	seconds float64  // in those
	octaves []octave // from longGap times the mean
	floor   float64  // that length
	longest int      // the place of the longest gap, or -1
	// surprise is minus the logarithm of the model's chance of so long a gap there, by type.
	surprise []float64
}

func newBreaksCheck(p *process.Process, ev *events.Series) *breaksCheck {
	c := &breaksCheck{ev: ev, law: p.Law, longest: -1, surprise: make([]float64, ev.Types)}
	c.gaps, c.seconds = ev.BetweenEvents()
	floor := longGap * c.seconds / float64(c.gaps)
	if c.floor = floor; !(floor > 0) {
		return c
	}
	for k := range ev.Sessions {
		if lo, hi := ev.Sessions[k].BetweenEvents(); lo < hi {
			for i, gap := range ev.Gaps[lo:hi] {
				if gap > floor {
					c.add(lo + i)
				}
			}
		}
	}
	return c
}

func (c *breaksCheck) add(i int) {
	gap := c.ev.Gaps[i]
	k := int(math.Float64bits(gap)-math.Float64bits(c.floor)) >> 52
	for len(c.octaves) <= k {
		c.octaves = append(c.octaves, octave{shortest: math.Inf(1)})
	}
	o := &c.octaves[k]
	o.count, o.sum = o.count+1, o.sum+gap
	if gap < o.shortest {
		o.shortest = gap
	}
	if gap > o.longest {
		if o.longest = gap; k == len(c.octaves)-1 {
			c.longest = i
		}
	}
}

func (c *breaksCheck) watch(typ int, b *likelihood.Batch, rows likelihood.Rows) {
	if b.Lo <= c.longest && c.longest < b.Hi && c.law.Scorer() != nil {
		c.surprise[typ] = -c.law.LogSurvival(rows.Phi[c.longest-b.Lo])
	}
}

// warning takes the most pauses that the evidence allows.
func (c *breaksCheck) warning() (found *warning.Warning) {
	n, seconds := float64(c.gaps), c.seconds
	filled := slices.DeleteFunc(c.octaves, func(o octave) bool { return o.count == 0 })
	count, paused := 0, 0.0
	for k, o := range slices.Backward(filled) {
		count, paused = count+o.count, paused+o.sum
		if ordinary := (seconds - paused) / (n - float64(count)); o.shortest < pauseGaps*ordinary || paused < leastPausedShare*seconds {
			continue
		}
		apart := o.shortest / c.longestBelow(filled[:k])
		if apart < pauseApart {
			continue
		}
		tooLong := floats.Sum(c.surprise) - math.Log(n)
		tooAlike := float64(o.count-1) * math.Log(alikePauses/max(1-o.shortest/o.longest, 1e-6))
		eventsEach := n / float64(count)
		tooFar := eventsEach >= fewestEach && (apart > farApart && tooLong > -nearlyLongest || apart > wellApart && apart*eventsEach > rarePauses)
		if tooFar || max(tooLong, 0)+max(tooAlike, 0) > pauseEvidence {
			found = breaksWarning(count, o.shortest, paused/seconds)
		}
	}
	return found
}

// longestBelow returns the longest gap in the octaves or, if there are none, under them.
func (c *breaksCheck) longestBelow(octaves []octave) (longest float64) {
	if len(octaves) > 0 {
		return octaves[len(octaves)-1].longest
	}
	for _, gap := range c.ev.Gaps {
		if gap > longest && gap <= c.floor {
			longest = gap
		}
	}
	return longest
}

func breaksWarning(count int, shortest, share float64) *warning.Warning {
	pauses := fmt.Sprintf("%d pauses of %.3g s or more take", count, shortest)
	if count == 1 {
		pauses = fmt.Sprintf("a pause of %.3g s takes", shortest)
	}
	return &warning.Warning{
		Code:    warning.Breaks,
		Finding: fmt.Sprintf("%s %s of the time, which passes for clustering", pauses, percent(share)),
		Remedy:  "mark each stretch of events with the option session, as in {session: day}, or leave the pauses out with start and stop",
	}
}
