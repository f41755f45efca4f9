// Bursts on the clock, such as those of programs that trade at each full second or minute.

package hxfit

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/special"
)

// burstPeriods are the round times, in seconds, at which bursts are looked for. Each also shows its divisors.
var burstPeriods = []float64{1, 60, 300}

// bursts finds events that crowd into the same part of every period. They are too brief for a baseline to follow.
func (e *estimate) bursts() (finding, remedy string) {
	if e.Period > 0 && e.Period < leastCycles*burstPeriods[len(burstPeriods)-1] || e.ratio() < noticeable {
		return "", ""
	}
	var strongest burst
	for _, period := range burstPeriods {
		if e.Span() < leastCycles*period*float64(len(e.Windows)) {
			break
		}
		// A multiple of the true period shows the same bursts, and must do plainly better.
		if b := findBurst(e.moments(period)); b.share > 2*noticeable && b.score > burstScore && b.contrast > sharperBurst*strongest.contrast {
			strongest = b
			finding = fmt.Sprintf("about %.0f%% of the events come in bursts that recur with a period of %g s, which pass for excitation", 100*b.share, period)
			remedy = fmt.Sprintf("set period to %g in a window whose rate is otherwise steady", period)
		}
	}
	if finding != "" && e.hiddenTick() > 0 {
		return "", "" // they are the ticks of a clock, which has its own warning
	}
	return finding, remedy
}

// A moment is the cycle in which an event fell, and its part of that cycle.
type moment struct{ cycle, part int }

// moments returns those of an even sample of the events, each spread over its tick.
func (f *fitter) moments(period float64) []moment {
	stride, i, cycle := len(f.Times)/burstSample+1, 0, 0
	moments := make([]moment, 0, len(f.Times)/stride+1)
	for _, w := range f.Windows {
		for last := math.NaN(); i < w.Hi; i += stride {
			turns := (w.Origin + f.Times[i] + f.Tick*special.GoldenPlace(len(moments))) / period
			whole := math.Floor(turns)
			if whole != last {
				last, cycle = whole, cycle+1
			}
			moments = append(moments, moment{cycle, min(int((turns-whole)*cycleParts), cycleParts-1)})
		}
	}
	return moments
}

// A burst is the parts of a cycle that have far more than their share of the events.
type burst struct {
	share    float64 // of the events, that are there beyond the level of the other parts
	contrast float64 // how many times that level those parts have
	score    float64 // the excess in its standard errors, with each cycle as one observation
}

// findBurst picks the busy parts on the odd cycles and measures them on the even
// ones, and the other way round, so that a large cluster cannot vouch for itself.
func findBurst(moments []moment) burst {
	var counts [2][cycleParts]float64
	for _, m := range moments {
		counts[m.cycle%2][m.part]++
	}
	var busy [2][cycleParts]float64 // by the half that it is measured on
	var width [2]float64
	for half := range counts {
		for part, count := range counts[1-half] {
			busy[half][part] = special.Indicator(count > busyPart*float64(len(moments))/2/cycleParts)
			width[half] += busy[half][part] / cycleParts
		}
	}
	var excess, squares, own, expected float64
	for i, m := range moments {
		half := m.cycle % 2
		own, expected = own+busy[half][m.part]-width[half], expected+width[half]
		if i == len(moments)-1 || moments[i+1].cycle != m.cycle {
			excess, squares, own = excess+own, squares+own*own, 0
		}
	}
	n := float64(len(moments))
	share := excess / (n - expected)
	return burst{share, 1 + share/(1-share)*n/expected, excess / math.Sqrt(squares)}
}
