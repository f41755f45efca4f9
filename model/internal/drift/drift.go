// Package drift checks whether a changing base rate explains the events as well
// as a fit's excitation does. It watches one pass of the likelihood, and keeps a
// few sums for each cell of consecutive gaps. Its tests read only those.
package drift

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/likelihood"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/warning"
)

const (
	// A session has sessionCells, which follow a day's shape closely, but a cell
	// has smallestCell gaps or more, and at most a block.
	sessionCells = 32
	smallestCell = 16
	// An excitation that lasts for slowMemory events or more may be following the
	// rate. That may change about as fast, so a cell is then no longer.
	slowMemory = 2
	// leastShare of the events is the least excitation that is worth a doubt.
	leastShare = 0.05
)

// A Check has a test for each type.
type Check []test

// A test is that of one type's slowest excitation.
type test struct {
	scale    int     // -1 when none matters
	memory   float64 // the events of an average type that it lasts for
	memories float64 // how many times the series outlasts it
	// relaxations is how many times a session outlasts a swing of the fitted rate.
	relaxations float64
	rows        int    // of a cell, the same for every type
	parts       []sums // one for each part of the pass
}

// New prepares the check of a process on the events.
func New(p *process.Process, ev *events.Series) Check {
	c, gaps, sessions := make(Check, p.Types()), float64(len(ev.Gaps)), float64(len(ev.Sessions))
	longest, branching := gaps/sessions/sessionCells, process.Branching(p.Intensities)
	smallest := shortestStretch // only steps need smaller cells
	for typ := range c {
		t, in := &c[typ], &p.Intensities[typ]
		if t.scale = slowest(in, leastShare/float64(len(c))); t.scale < 0 || gaps < 2*smallestCell {
			t.scale = -1
			continue
		}
		t.memories = ev.Span / in.Scales[t.scale].Mass()
		t.memory, t.relaxations = gaps/t.memories/float64(len(c)), (1-branching)*t.memories/sessions
		if t.slow() {
			longest, smallest = min(longest, t.memory*float64(len(c))), smallestCell
		}
	}
	rows := column.BlockLen
	for rows > smallest && float64(rows) > longest {
		rows /= 2
	}
	for typ := range c {
		if t := &c[typ]; t.scale >= 0 {
			t.rows, t.parts = rows, emptySums(ev, rows)
		}
	}
	return c
}

// slowest returns the slowest of the scales by which an event causes at least so many others, or -1.
func slowest(in *process.Intensity, least float64) int {
	found := -1
	for k, s := range in.Scales {
		if floats.Sum(s.Alpha)*s.Mass() >= least && (found < 0 || s.Mass() > in.Scales[found].Mass()) {
			found = k
		}
	}
	return found
}

func (t *test) slow() bool { return t.memory >= slowMemory }

// Watch is a [likelihood.Watcher].
func (c Check) Watch(part int, ws *column.Workspace, b *likelihood.Batch, in *process.Intensity, rows likelihood.Rows) {
	if t := &c[in.Type]; t.scale >= 0 {
		t.parts[part].add(t, ws, b, in, rows)
	}
}

// A verdict is what a test finds.
type verdict int

const (
	steady   verdict = iota
	varies           // the base rate changes widely
	inflates         // and the excitation stands in for that change
)

// Warning returns the finding of a finished pass, or nil. It uses the check up.
// Rejected says that the residuals fail a test of their law.
func (c Check) Warning(rejected bool) *warning.Warning {
	merged := make([]*sums, len(c))
	var slow []*sums
	var slowest *test
	for typ := range c {
		t := &c[typ]
		if t.scale < 0 {
			continue
		}
		if merged[typ] = merge(t.parts, rejected); t.slow() {
			if slow = append(slow, merged[typ]); slowest == nil || t.memory > slowest.memory {
				slowest = t
			}
		}
	}
	// Each type's excitation follows the events of all, so it takes steps that they share to beat it.
	if len(slow) > 1 && slowest.followsRate(pool(slow), rejected, 0) {
		return describe(inflates, "base rate")
	}
	chances := math.Log(float64(len(c))) // each type is one for a false alarm
	for typ, all := range merged {
		if all == nil {
			continue
		}
		found, rate := inflates, "base rate"
		if t := &c[typ]; !t.slow() || !t.followsRate(all, rejected, chances) {
			found = t.scoreTest(all, chances)
		}
		if found == steady {
			continue
		}
		if len(c) > 1 {
			rate = fmt.Sprintf("base rate of type %d", typ+1)
		}
		return describe(found, rate)
	}
	return nil
}

func describe(found verdict, rate string) *warning.Warning {
	finding := "the " + rate + " changes over time, so mu is only its average, and branching may be too high"
	if found == inflates {
		finding = "the excitation cannot be told from a changing " + rate + ", so branching may be far too high"
	}
	return &warning.Warning{
		Code:    warning.Drift,
		Finding: finding,
		Remedy:  "use hx_fit, whose base rate can vary, or narrow the window with start and stop",
	}
}
