// Nights that sessions should have marked.

package model

import "fmt"

// A night lasts shortestNight seconds or more, which is longer than a lunch break or an
// ordinary halt. It follows nightEvents instants or more, and at their pace it lacks as many, which no lull does.
const shortestNight, nightEvents = 3 * 3600, 30

// refuseNights fails if a session's times, which count from an origin on the baselines' clock, hold a night that the state cannot follow.
func (s *State) refuseNights(times []float64, origin float64) error {
	instants := 0.0
	for i := 1; i < len(times); i++ {
		last, gap := times[i-1], times[i]-times[i-1]
		if gap > 0 {
			instants++
		}
		night := gap >= shortestNight && instants >= nightEvents && gap*instants >= nightEvents*(last-times[0])
		if night && !s.followsNight(origin+last, gap) {
			return fmt.Errorf("the events pause for %.1f hours, which the model cannot follow within one session: "+
				"mark the days with session, as in {session: ts::DATE}, or group by day", gap/3600)
		}
	}
	return nil
}

// followsNight reports whether the baselines allow so many seconds without an event from a time. Adapting
// smooths a baseline over a part of its span, which levels the days with the nights unless it has a period.
func (s *State) followsNight(from, seconds float64) bool {
	hazard := 0.0
	for typ, curve := range s.tracker.Baselines {
		if s.adapt && curve.Period == 0 && len(curve.Knots) > 0 {
			return false
		}
		hazard -= s.tracker.Law.LogSurvival(s.tracker.Exposure(typ, from, seconds))
	}
	return hazard <= nightEvents
}
