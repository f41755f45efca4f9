// Package timing holds what the benchmarks share.
package timing

import "time"

// A Figure is one measurement.
type Figure struct {
	Name   string
	Value  float64
	Target string // such as "at most 1.5", if there is one
}

// Fastest does the runs in turns, and returns the best seconds of each.
func Fastest(rounds int, runs ...func()) []float64 {
	best := make([]float64, len(runs))
	for round := range rounds {
		for i, run := range runs {
			start := time.Now()
			run()
			if took := time.Since(start).Seconds(); round == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	return best
}
