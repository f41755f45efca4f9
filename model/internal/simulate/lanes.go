// The vector sampler, for one type whose excitation decays at a constant rate.

package simulate

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/vec"
)

const lanes, laneLen = 32, 128

// A laneSampler simulates one type in vectors, though
// each gap depends on the last. It cuts a run of residuals into lanes and walks
// them side by side, at first from a guess of each lane's excitation. The
// process forgets where it started, so when the lanes are walked again, each from
// where the one before it ended, they soon rejoin their first paths and need
// not be walked further.
//
// It works in u = excitation/mu, x = beta*tau and d = beta*residual/mu.
type laneSampler struct {
	*raceSampler
	alone int // the steps to take one at a time before the next grid
	grid  *laneGrid
}

// A laneGrid holds step i of lane j at [i][j].
type laneGrid struct {
	d     [laneLen * lanes]float64
	u     [laneLen + 1][lanes]float64 // before each step
	x     [laneLen][lanes]float64
	steps [laneLen * lanes]Step
}

func (l *laneSampler) Restart(excitation []float64) {
	l.raceSampler.Restart(excitation)
	l.alone = 512 // a short path would waste most of a grid
}

func (l *laneSampler) Next() ([]Step, error) {
	if l.alone > 0 {
		l.alone -= len(l.steps)
		return l.raceSampler.Next()
	}
	if l.grid == nil {
		l.grid = new(laneGrid)
	}
	g, mu, s := l.grid, l.process.Intensities[0].Mu, l.process.Intensities[0].Scales[0]
	l.process.Law.Draw(l.random, g.d[:])
	vec.Combine(g.d[:], s.Beta/mu, g.d[:], 0, g.d[:])
	if g.solve(l.state.Excitation[0]/mu, s.Alpha[0]/mu) > lanes/2 { // the process forgets too slowly for lanes to pay
		l.alone = 32 * len(g.steps)
	}
	l.state.Excitation[0] = g.u[laneLen][lanes-1] * mu
	perX := 1 / s.Beta
	for lane := range lanes {
		steps := (*[laneLen]Step)(g.steps[lane*laneLen:])
		for i := range steps {
			steps[i].Tau = g.x[i][lane] * perX
		}
	}
	return g.steps[:], nil
}

// solve walks until each lane starts where the one before it ends. Every sweep
// puts at least one more lane right, and two are usually enough.
func (g *laneGrid) solve(start, jump float64) (sweeps int) {
	for lane := range g.u[0] {
		g.u[0][lane] = start
	}
	g.sweep(jump, false)
	for sweeps = 2; sweeps <= lanes; sweeps++ {
		ends := g.u[laneLen]
		copy(g.u[0][1:], ends[:])
		if g.sweep(jump, true); agree(&ends, &g.u[laneLen]) {
			break
		}
	}
	return sweeps
}

// sweep walks all lanes. With rejoin, it stops where they meet their last paths.
func (g *laneGrid) sweep(jump float64, rejoin bool) {
	var rest [lanes]float64
	for i := range laneLen {
		vec.Invert(g.x[i][:], rest[:], g.u[i][:], g.d[i*lanes:][:lanes])
		if !rejoin || i%4 != 3 {
			vec.Combine(g.u[i+1][:], 1, rest[:], jump, column.Ones[:lanes])
			continue
		}
		vec.Combine(rest[:], 1, rest[:], jump, column.Ones[:lanes])
		if agree(&rest, &g.u[i+1]) {
			return
		}
		g.u[i+1] = rest
	}
}

// agree reports whether two sets of excitations differ by no more than rounding.
func agree(a, b *[lanes]float64) bool {
	for i := range a {
		if math.Abs(a[i]-b[i]) > 1e-13*a[i] {
			return false
		}
	}
	return true
}
