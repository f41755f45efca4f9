package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// A raceWalker is the paper's simulation: every type draws a residual, and the
// first whose phi reaches it fires.
type raceWalker struct {
	*system
	random    *rand.Rand
	levels    []level
	now       []float64 // the levels' excitations
	ceiling   float64
	residuals []float64
	steps     [vec.Width]step
}

func newRaceWalker(s *system, r *rand.Rand) *raceWalker {
	w := &raceWalker{system: s, random: r, now: slices.Clone(s.excitation), ceiling: s.ceiling()}
	w.residuals = make([]float64, len(w.steps)*len(s.tracks))
	scales := len(s.tracks[0].scales)
	for i := range s.tracks {
		w.levels = append(w.levels, level{&s.tracks[i], w.now[i*scales:][:scales]})
	}
	return w
}

func (w *raceWalker) restart() { copy(w.now, w.excitation) }

func (w *raceWalker) walk() ([]step, error) {
	w.law.Draw(w.random, w.residuals)
	for i := range w.steps {
		w.steps[i] = w.race(w.residuals[i*len(w.levels):])
	}
	if w.backlog(w.now) > w.ceiling {
		return nil, errRace
	}
	return w.steps[:], nil
}

func (w *raceWalker) race(residuals []float64) step {
	first := step{w.levels[0].wait(residuals[0]), 0}
	for typ := 1; typ < len(w.levels); typ++ {
		if _, phi := w.levels[typ].after(first.tau); phi > residuals[typ] {
			first = step{w.levels[typ].wait(residuals[typ]), typ}
		}
	}
	for typ := range w.levels {
		w.levels[typ].advance(first.tau, first.typ)
	}
	return first
}

var errRace = fmt.Errorf("%w: with several types, a law that clusters more than the exponential can do so at a branching ratio under 1; "+
	"lower alpha, or sample more sparsely", ErrExplodes)

// backlog returns the events that the excitation of several types has yet to cause.
func (s *system) backlog(excitation []float64) (count float64) {
	for i, t := range s.tracks {
		count += excitation[i] / t.scales[0].beta
	}
	return count
}

// ceiling is a backlog that only an explosion reaches. One type cannot explode,
// and nor can the exponential law, while the branching ratio is under 1.
func (s *system) ceiling() float64 {
	_, rates, err := s.cascade()
	if len(s.tracks) == 1 || s.law.Memoryless() || err != nil {
		return math.Inf(1)
	}
	return 1e4 + 100*s.backlog(rates) + 2*s.backlog(s.excitation)
}
