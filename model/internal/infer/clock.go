// The clock warning: rounding that is coarse enough to move the estimates.

package infer

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/warning"
)

const (
	// When a share p of the gaps is one tick, beta moves by about decaySensitivity*p
	// of itself. A law's shape, which the shortest gaps settle, moves by shapeSensitivity*p.
	decaySensitivity = 2
	shapeSensitivity = 8
	// A move matters when it is over leastMove, and over moveErrors/sqrt(n), which sampling could explain.
	leastMove  = 0.04
	moveErrors = 2
	// A decay is blurred when more than blurredDecay of it passes within a tick.
	// That matters if it causes leastBlurredShare of the events, and
	// fewestBlurred of them: chance alone gives a Poisson process less.
	blurredDecay      = 0.1
	leastBlurredShare = 0.002
	fewestBlurred     = 10
)

func clockWarning(p *process.Process, ev *events.Series) *warning.Warning {
	const remedy = "use times at full resolution, or hx_fit, which allows for rounding"
	n := float64(ev.Terms())
	matters := func(share float64) bool {
		move := shapeSensitivity * share
		if p.Law.Memoryless() {
			move = decaySensitivity * share
		}
		return move > max(leastMove, moveErrors/math.Sqrt(n))
	}
	var tick, share float64
	if ev.Spread {
		tick, share = ev.Resolution(), float64(ev.Ties)/float64(ev.Len())
	} else {
		tick, share = ev.Coarseness()
	}
	var finding string
	switch fastest := fastestDecay(p, max(leastBlurredShare, fewestBlurred/n)); {
	case matters(share) && ev.Spread:
		finding = fmt.Sprintf("%s of the events were spread within the clock's tick of %.3g s, so the estimates describe gaps that were made up", percent(share), tick)
	case matters(share):
		finding = fmt.Sprintf("%s of the gaps are one tick of %.3g s, so rounding moves the estimates", percent(share), tick)
	case fastest*tick > blurredDecay:
		finding = fmt.Sprintf("the excitation decays in %.3g s, too fast to be measured by the clock's tick of %.3g s", 1/fastest, tick)
	default:
		return nil
	}
	return &warning.Warning{Code: warning.Clock, Finding: finding, Remedy: remedy}
}

// fastestDecay returns the highest rate of decay among the scales by which an event causes at least so many others.
func fastestDecay(p *process.Process, least float64) (rate float64) {
	for _, in := range p.Intensities {
		for _, s := range in.Scales {
			if offspring(s) >= least {
				rate = max(rate, 1/s.Mass())
			}
		}
	}
	return rate
}

// offspring returns the events that a scale adds for one event of each type.
func offspring(s kernel.Scale) float64 { return floats.Sum(s.Alpha) * s.Mass() }

// percent writes a share, with a decimal when it is small.
func percent(share float64) string {
	if share < 0.1 {
		return fmt.Sprintf("%.1f%%", 100*share)
	}
	return fmt.Sprintf("%.0f%%", 100*share)
}
