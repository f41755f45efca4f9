package model

import (
	"math/rand/v2"
	"slices"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// A clusterWalker simulates a Hawkes process with a gamma kernel exactly, as a
// branching process: events arrive at the rate mu, and each has a Poisson number
// of children at gamma-distributed delays.
type clusterWalker struct {
	track  *track
	random *rand.Rand

	now, arrival float64
	children     []float64 // the times of those still to come, in order
	steps        [vec.Width]step
}

func (w *clusterWalker) restart() {
	w.now, w.arrival, w.children = 0, w.random.ExpFloat64()/w.track.mu, w.children[:0]
}

func (w *clusterWalker) walk() ([]step, error) {
	s := w.track.scales[0]
	for i := range w.steps {
		for count := w.random.ExpFloat64(); count < s.alpha[0]/s.beta; count += w.random.ExpFloat64() {
			var delay [1]float64
			Gamma{s.k}.draw(w.random, delay[:])
			due := w.now + delay[0]*s.k/s.beta
			at, _ := slices.BinarySearch(w.children, due)
			w.children = slices.Insert(w.children, at, due)
		}
		next := w.arrival
		if len(w.children) > 0 && w.children[0] < next {
			next, w.children = w.children[0], w.children[1:]
		} else {
			w.arrival += w.random.ExpFloat64() / w.track.mu
		}
		w.steps[i].tau, w.now = next-w.now, next
	}
	return w.steps[:], nil
}
