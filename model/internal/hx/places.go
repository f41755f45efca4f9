// Where kept events lie within their ticks.

package hx

import "math"

// A place is the mean and the standard deviation of the share of its tick that is left after an event.
type place struct {
	mean, deviation float64
	rank            int // of the event in its tick, from 1
}

// node returns one of two equally likely shares that have the place's mean and deviation.
func (p place) node(q int) float64 { return p.mean + float64(2*q-1)*p.deviation }

// orderedPlace is that of the last of so many uniform numbers.
func orderedPlace(rank int) place {
	n := float64(rank)
	return place{1 / (n + 1), math.Sqrt(n/(n+2)) / (n + 1), rank}
}

// likelyPlace places the event that ends a gap as if the rate were low and flat.
func (g *Gaps) likelyPlace(gap int, start place) (end place, lag float64) {
	if g.length[gap] == 0 {
		end = orderedPlace(start.rank + 1)
		return end, end.mean * g.Tick
	}
	end = orderedPlace(1)
	return end, max(g.length[gap]+(start.mean-end.mean)*g.Tick, 0)
}

// Gauss and Legendre's rule of four points, from 0 to 1.
var (
	gaussNodes   = [...]float64{0.0694318442029737, 0.3300094782075719, 0.6699905217924281, 0.9305681557970263}
	gaussWeights = [...]float64{0.1739274225687269, 0.3260725774312731, 0.3260725774312731, 0.1739274225687269}
)

// Locate places each kept event by its law under a model, given the rows up to
// it. This is a filter that carries a mean and a variance from event to event.
// What it gives depends on the past alone, so the gaps' terms stay probabilities.
func (g *Gaps) Locate(m *Model) {
	if !g.Kept() {
		return
	}
	s, event, session := NewState(m), 0, -1
	g.place(func(gap int, start place) (end place, lag float64) {
		for session < 0 || gap >= g.Ends[session] {
			session++
			event = g.Windows[session].Lo
			s.Restart(0)
		}
		for ; int(g.Starts[event]) == gap; event++ {
			s.Jump(int(g.Types[event]), g.Mark(event))
		}
		s.Now = g.from[gap] - start.mean*g.Tick
		if end, lag = g.likelyPlace(gap, start); g.length[gap] < FitReach*g.Tick {
			end, lag = g.filter(s, gap, end, lag)
		}
		s.Look(lag)
		s.Advance()
		return end, lag
	})
}

// Mark returns the mark of an event, or 0 when there are none.
func (g *Gaps) Mark(event int) float64 {
	if g.Marks == nil {
		return 0
	}
	return g.Marks[event]
}

// filter improves a place and a lag by the chance that the gap ends by each point of its last tick.
func (g *Gaps) filter(s *State, gap int, end place, lag float64) (place, float64) {
	survival := func(seconds float64) float64 {
		s.Look(seconds)
		log := 0.0
		for typ := range s.Types() {
			log += s.Law.LogSurvival(s.Phi(typ))
		}
		return math.Exp(log)
	}
	var chance, first, second, reach float64
	for _, r := range g.readings {
		before, during := r.before[gap], r.during[gap]
		alive, width := survival(before), during/g.Tick
		ends := alive - survival(before+during)
		chance, reach = chance+ends, reach+ends*(before+during)
		for k, x := range gaussNodes {
			ended := gaussWeights[k] * (alive - survival(before+x*during))
			first, second = first+width*ended, second+2*width*width*(1-x)*ended
		}
	}
	mean := first / chance
	if !(mean > 0 && mean < 1) {
		return end, lag // the model gives this gap no chance
	}
	end.mean, end.deviation = mean, min(math.Sqrt(max(second/chance-mean*mean, 0)), widestPlace*min(mean, 1-mean))
	return end, max(reach/chance-mean*g.Tick, 0)
}

// widestPlace keeps both nodes of a skewed place inside the tick.
const widestPlace = 0.95
