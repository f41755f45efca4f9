package model

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/verify"
)

// MaxEvents is the most events that a simulation makes, over all its paths.
const MaxEvents = 10_000_000_000

// maxPaths bounds the work of a simulation whose paths have no events.
const maxPaths = 100_000_000

// ErrExplodes is wrapped by the error for a process whose rate grows without bound.
var ErrExplodes = errors.New("the model explodes")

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
	walker  walker
	random  *randomStream
	marks   *randomStream
	runaway int64 // events in one path that no stable model would give

	last  Event
	total int64
	steps []step // made, and not yet read
	err   error
}

// A step is a gap and the type that ends it.
type step struct {
	tau float64
	typ int
}

// A walker makes the steps of one path after another.
type walker interface {
	// restart begins a path.
	restart()
	// walk returns some more steps, which are good until the next call.
	walk() ([]step, error)
}

func simulate(p Process, spec Simulation) (*Simulator, error) {
	s, err := p.system()
	if err != nil {
		return nil, err
	}
	if !spec.Resume {
		s.excitation = firstExcitation(s.tracks)
	} else if !s.markov() {
		return nil, errNotMarkov
	}
	spec.Paths, spec.Limit = cmp.Or(spec.Paths, 1), cmp.Or(spec.Limit, MaxEvents)
	if err := spec.validate(len(s.tracks)); err != nil {
		return nil, err
	}
	expected, err := s.expectedEvents(spec.Horizon)
	if err != nil {
		return nil, err
	}
	if spec.N > 0 && (spec.Horizon == 0 || float64(spec.N) < expected) {
		expected = float64(spec.N)
	}
	if err := checkEffort(expected, spec.Paths, spec.Limit); err != nil {
		return nil, err
	}
	key := mix(spec.Seed, s.digest())
	sim := &Simulator{spec: spec, random: newRandomStream(key), marks: newRandomStream(mix(key, 1)), runaway: runaway(expected)}
	sim.walker = s.walker(sim.random.Rand)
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
	return cmp.Or(verify.Within("horizon", spec.Horizon, 0, verify.Huge), verify.Within("paths", float64(spec.Paths), 1, maxPaths))
}

// expectedEvents returns about how many events a path has by the horizon.
func (s *system) expectedEvents(horizon float64) (float64, error) {
	mean := 1.0
	if e, ok := fromEngine(s.law).(Empirical); ok {
		if len(e.sorted) == 0 {
			return 0, errNoLaw
		}
		if mean = floats.Sum(e.sorted) / float64(len(e.sorted)); s.branching() >= mean {
			return 0, fmt.Errorf("%w: its residuals have a mean of %.3g, which must be above its branching ratio of %.3g; fit it to these events", ErrExplodes, mean, s.branching())
		}
	}
	_, rates, err := s.cascade()
	if err != nil {
		return 0, err
	}
	// Near a branching ratio of 1 the mean rate is reached only slowly: until then the rate grows at most linearly.
	base, growth := 0.0, 0.0
	for _, t := range s.tracks {
		base += t.mu
		for _, sc := range t.scales {
			growth += floats.Sum(sc.alpha)
		}
	}
	return horizon * min(floats.Sum(rates), base*(1+growth*horizon)) / mean, nil
}

func checkEffort(perPath float64, paths int, limit int64) error {
	if total := perPath * float64(paths); total > float64(limit) {
		return fmt.Errorf("the simulation would make about %.3g events, and the limit is %d: lower n, horizon or paths", total, limit)
	}
	return nil
}

func runaway(expected float64) int64 { return int64(2e7 + 100*expected) }

var errRunaway = fmt.Errorf("%w: a path has passed 100 times its mean number of events; use a law with a lighter tail or a lower branching ratio", ErrExplodes)

func (sim *Simulator) nextPath() {
	sim.last, sim.steps = Event{Path: sim.last.Path + 1, Mark: math.NaN()}, nil
	if sim.last.Path > sim.spec.Paths {
		sim.err = io.EOF
	}
	sim.random.start(sim.last.Path)
	sim.marks.start(sim.last.Path)
	sim.walker.restart()
}

// Read fills dst with the next events, and returns how many. As with an
// [io.Reader], the error after the last one is [io.EOF].
func (sim *Simulator) Read(dst []Event) (int, error) {
	n := 0
	for n < len(dst) && sim.err == nil {
		if len(sim.steps) == 0 {
			sim.steps, sim.err = sim.walker.walk()
			continue
		}
		made, ended := sim.emit(dst[n:])
		n, sim.total = n+made, sim.total+int64(made)
		switch {
		case sim.total > sim.spec.Limit:
			sim.err = fmt.Errorf("the simulation has passed its limit of %d events: lower n, horizon or paths", sim.spec.Limit)
		case sim.last.I > sim.runaway:
			sim.err = errRunaway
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
		if e.I, e.Time = e.I+1, e.Time+s.tau; e.Time > horizon {
			steps, ended = steps[:i], true
			break
		}
		d := &dst[i]
		d.Path, d.I, d.Time, d.Tau, d.Type, d.Mark = e.Path, e.I, e.Time, s.tau, s.typ, e.Mark
	}
	if lists := sim.spec.Marks; len(lists) > 0 {
		for i, s := range steps {
			marks := lists[s.typ%len(lists)]
			dst[i].Mark = marks[sim.marks.IntN(len(marks))]
		}
	}
	sim.last, sim.steps = e, sim.steps[len(steps):]
	return len(steps), ended
}

// walker returns the quickest way to simulate the system.
func (s *system) walker(r *rand.Rand) walker {
	switch t := &s.tracks[0]; {
	case !s.markov():
		return &clusterWalker{track: t, random: r}
	case len(s.tracks) == 1 && len(t.scales) == 1 && t.scales[0].form == &exponentialForm:
		return &laneWalker{raceWalker: newRaceWalker(s, r)}
	}
	return newRaceWalker(s, r)
}
