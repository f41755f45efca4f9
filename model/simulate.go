// Simulations, read as a stream of events.

package model

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/simulate"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// MaxEvents is the most events that a simulation makes, over all its paths.
const MaxEvents = simulate.MaxEvents

// ErrExplodes is wrapped by the error for a process whose rate grows without bound.
var ErrExplodes = process.ErrExplodes

// A Simulation says what to simulate. A path starts at time 0, just after an
// event that is not reported, and ends after N events or at the Horizon,
// whichever is set and comes first.
type Simulation struct {
	N       int64
	Horizon float64 // in seconds
	Paths   int     // the default is 1
	// Seed settles the random numbers together with the model's parameters, so
	// different models draw different numbers. A path does not depend on how
	// long it is, or on how many there are.
	Seed uint64
	// Resume starts from the model's Excitation, and not from that of a first event.
	Resume bool
	// Marks are drawn for the events, with equal chances: from one list for
	// each type, or from one for all.
	Marks [][]float64
	// Limit is the most events in all, and passing it is an error. The default is [MaxEvents].
	Limit int64
}

// An Event is a simulated event.
type Event struct {
	Path      int   // from 1
	I         int64 // its place in the path, from 1
	Time, Tau float64
	Type      int     // from 0
	Mark      float64 // NaN when there are no marks
}

// A Simulator makes the events of a simulation, path by path, in constant memory.
type Simulator struct {
	spec    Simulation
	process *process.Process
	sampler simulate.Sampler
	start   []float64 // the excitation at the start of a path
	random  *simulate.Stream
	marks   *simulate.Stream
	ownMark func() float64 // of the one step that a sampler with marks of its own has made
	runaway int64          // events in one path that no stable model would give

	last  Event
	total int64
	steps []simulate.Step // made, and not yet read
	err   error
}

func newSimulator(m Process, spec Simulation) (*Simulator, error) {
	p, err := m.process()
	if err != nil {
		return nil, err
	}
	if !spec.Resume {
		p.Excitation = p.FirstExcitation()
	} else if err := p.Kernel().NeedMarkov(); err != nil {
		return nil, err
	}
	spec.Paths, spec.Limit = cmp.Or(spec.Paths, 1), cmp.Or(spec.Limit, MaxEvents)
	if err := cmp.Or(spec.validate(p.Types()), needDraws(fromEngine(p.Law))); err != nil {
		return nil, err
	}
	expected, err := simulate.ExpectedEvents(p, spec.Horizon)
	if err != nil {
		return nil, err
	}
	if expected, err = spec.effort(expected); err != nil {
		return nil, err
	}
	random := simulate.NewStream(simulate.Key(spec.Seed, p))
	sampler, err := simulate.NewSampler(p, random.Rand)
	if err != nil {
		return nil, err
	}
	sim := &Simulator{spec: spec, process: p, sampler: sampler, start: p.Excitation, random: random, marks: random.Sibling(), runaway: simulate.Runaway(expected)}
	sim.nextPath()
	return sim, nil
}

func (spec *Simulation) validate(types int) error {
	switch {
	case spec.N < 0:
		return fmt.Errorf("n must be positive, not %d", spec.N)
	case spec.N == 0 && spec.Horizon == 0:
		return errors.New("a simulation needs n or horizon, to say how long a path is")
	case len(spec.Marks) > 1 && len(spec.Marks) != types:
		return fmt.Errorf("marks needs one list, or one for each of the %d types, not %d", types, len(spec.Marks))
	}
	for _, marks := range spec.Marks {
		if len(marks) == 0 || !verify.Finite(floats.Sum(marks)) {
			return errors.New("each list of marks needs at least one number, and all must be finite")
		}
	}
	return cmp.Or(verify.Within("horizon", spec.Horizon, 0, verify.Huge), verify.Within("paths", float64(spec.Paths), 1, simulate.MaxPaths))
}

// effort returns the events to expect of a path, given those by the horizon, or an error if all paths would make too many.
func (spec *Simulation) effort(expected float64) (float64, error) {
	if spec.N > 0 && (spec.Horizon == 0 || float64(spec.N) < expected) {
		expected = float64(spec.N)
	}
	return expected, simulate.CheckEffort(expected, spec.Paths, spec.Limit)
}

func (sim *Simulator) nextPath() {
	sim.last, sim.steps = Event{Path: sim.last.Path + 1, Mark: math.NaN()}, nil
	if sim.last.Path > sim.spec.Paths {
		sim.err = io.EOF
	}
	sim.random.Start(sim.last.Path)
	sim.marks.Start(sim.last.Path)
	sim.sampler.Restart(sim.start)
}

// Quiet says that no event has happened for so many seconds since the last. Paths
// then start at the end of that time. Call it before the first [Simulator.Read].
func (sim *Simulator) Quiet(seconds float64) error {
	if err := verify.Within("quiet", seconds, 0, verify.Huge); err != nil || seconds == 0 {
		return err
	}
	if sim.total > 0 || sim.last.Path > 1 {
		return errors.New("the quiet time must be set before any event is read")
	}
	sampler, err := simulate.AfterQuiet(sim.process, sim.random.Rand, seconds)
	if err != nil {
		return err
	}
	sim.sampler = sampler
	sampler.Restart(sim.start)
	return nil
}

// Read fills dst with the next events, and returns how many. As with an
// [io.Reader], the error after the last one is [io.EOF].
func (sim *Simulator) Read(dst []Event) (int, error) {
	n := 0
	for n < len(dst) && sim.err == nil {
		if len(sim.steps) == 0 {
			sim.steps, sim.err = sim.sampler.Next()
			continue
		}
		made, ended := sim.emit(dst[n:])
		n, sim.total = n+made, sim.total+int64(made)
		switch {
		case sim.total > sim.spec.Limit:
			sim.err = fmt.Errorf("the simulation has passed its limit of %d events: lower n, horizon or paths", sim.spec.Limit)
		case sim.last.I > sim.runaway:
			sim.err = simulate.ErrRunaway
		case ended:
			sim.nextPath()
		}
	}
	if n > 0 && errors.Is(sim.err, io.EOF) {
		return n, nil
	}
	return n, sim.err
}

// emit turns waiting steps into events, and reports whether their path has ended.
func (sim *Simulator) emit(dst []Event) (n int, ended bool) {
	steps := sim.steps[:min(len(sim.steps), len(dst))]
	if left := sim.spec.N - sim.last.I; sim.spec.N > 0 && left <= int64(len(steps)) {
		steps, ended = steps[:left], true
	}
	e, horizon := sim.last, cmp.Or(sim.spec.Horizon, math.Inf(1))
	for i, s := range steps {
		if e.I, e.Time = e.I+1, e.Time+s.Tau; e.Time > horizon {
			steps, ended = steps[:i], true
			break
		}
		d := &dst[i]
		d.Path, d.I, d.Time, d.Tau, d.Type, d.Mark = e.Path, e.I, e.Time, s.Tau, s.Type, e.Mark
	}
	if lists := sim.spec.Marks; len(lists) > 0 {
		for i, s := range steps {
			marks := lists[s.Type%len(lists)]
			dst[i].Mark = marks[sim.marks.IntN(len(marks))]
		}
	}
	if sim.ownMark != nil && len(steps) > 0 {
		dst[0].Mark = sim.ownMark()
	}
	sim.last, sim.steps = e, sim.steps[len(steps):]
	return len(steps), ended
}
