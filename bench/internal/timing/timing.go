// Package timing holds what the benchmarks share.
package timing

import (
	"math"
	"runtime"
	"slices"
	"time"
)

// A Figure is one measurement.
type Figure struct {
	Name   string
	Value  float64
	Target string // such as "at most 1.5", if there is one
}

// PlainPass returns the unit of work: one scalar evaluation of a Hawkes likelihood over some gaps.
func PlainPass(gaps []float64) func() {
	return func() {
		var excitation, sum float64
		for _, tau := range gaps {
			excitation = (excitation + 0.5) * math.Exp(-0.8*tau)
			sum += math.Log(0.2 + excitation)
		}
		runtime.KeepAlive(sum)
	}
}

// A clock can be stopped for a while.
type clock struct {
	read    func() time.Duration
	stopped time.Duration // in all
}

func (c *clock) now() time.Duration { return c.read() - c.stopped }

var (
	started   = time.Now()
	wall, cpu = &clock{read: func() time.Duration { return time.Since(started) }}, &clock{read: cpuTime}
)

// Untimed does a part of a run that is not to be measured.
func Untimed(part func()) {
	for _, c := range []*clock{wall, cpu} {
		defer func(start time.Duration) { c.stopped += c.now() - start }(c.now())
	}
	part()
}

// Fastest does the runs in turns, and returns the best seconds of each.
func Fastest(rounds int, runs ...func()) []float64 { return wall.least(rounds, runs) }

// Cheapest is [Fastest] by CPU time, which other work on the machine changes less. It suits runs on one core.
func Cheapest(rounds int, runs ...func()) []float64 { return cpu.least(rounds, runs) }

func (c *clock) least(rounds int, runs []func()) []float64 {
	best := make([]float64, len(runs))
	for round := range rounds {
		for i, run := range runs {
			start := c.now()
			run()
			if took := (c.now() - start).Seconds(); round == 0 || took < best[i] {
				best[i] = took
			}
		}
	}
	return best
}

// MedianRatio returns the median, over back-to-back pairs, of one run's time over
// another's. A change in the machine's speed moves both of a pair alike.
func MedianRatio(pairs int, above, below func()) float64 {
	ratios := make([]float64, pairs)
	for i := range ratios {
		t := Fastest(1, above, below)
		ratios[i] = t[0] / t[1]
	}
	slices.Sort(ratios)
	return ratios[pairs/2]
}
