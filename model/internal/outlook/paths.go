// Forecasts by simulation, for a process that is not linear.

package outlook

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/hxsql/hxsql/model/internal/law"
)

var errLongPath = errors.New("this model's forecasts are simulated, and the horizon holds over 100,000 events: use a shorter one")

// simulate replaces the counts of the outlooks, which expect so many events in
// all. Its random numbers depend only on the time.
func (f *Forecaster) simulate(ctx context.Context, t, expected float64, outlooks []Outlook) error {
	span := f.horizon
	if f.merging > 0 {
		span = f.tracker.Whole(t+f.horizon) - f.tracker.Whole(t)
		expected = min(expected, float64(len(outlooks))*span/f.merging)
	}
	paths := min(max(int(pathEvents/(expected+1))/20*20-1, fewestPaths), mostPaths)
	random, counts := rand.New(rand.NewPCG(math.Float64bits(f.now.Now), 1)), make([][]float64, len(outlooks))
	for typ := range counts {
		counts[typ] = make([]float64, paths)
	}
	residuals := make([]float64, len(outlooks))
	var fired []int
	for path := range paths {
		f.begin(random, residuals)
		for left, events := span, 0; left > f.merging/2; events++ {
			if events > longestPath || expected > longestPath {
				return errLongPath
			}
			if events%1024 == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			left -= f.path.Race(residuals, left, f.merging, random, &fired)
			for _, typ := range fired {
				counts[typ][path]++
			}
			f.path.Law.Draw(random, residuals)
		}
	}
	for typ := range outlooks {
		most := math.Inf(1)
		if f.merging > 0 {
			most = math.Round(span / f.merging)
		}
		outlooks[typ].Count = countOf(counts[typ], f.beliefs[typ].dispersion, most)
	}
	return nil
}

// begin starts a path: it draws the levels, and what is left of each type's residual.
func (f *Forecaster) begin(random *rand.Rand, residuals []float64) {
	f.path.Set(f.now)
	for typ, b := range f.beliefs {
		if f.path.Levels[typ] = b.level; b.variance > 0 {
			f.path.Levels[typ] *= max(distuv.Gamma{Alpha: 1 / b.variance, Beta: 1 / b.variance, Src: random}.Rand(), lowestLevel)
		}
	}
	l := f.path.Law
	if l.Draw(random, residuals); l.Memoryless() {
		return
	}
	const tries = 20 // after which inversion is quicker
	for typ, spent := range f.spent {
		residual := residuals[typ : typ+1]
		for try := 0; try < tries && residual[0] <= spent; try++ {
			l.Draw(random, residual)
		}
		if residual[0] <= spent {
			residual[0] = law.InverseHazard(l, random.ExpFloat64()-l.LogSurvival(spent))
		}
		if residual[0] -= spent; !(residual[0] > 0 && residual[0] < math.Inf(1)) {
			residual[0] = math.SmallestNonzeroFloat32 // the wait is already longer than the law allows
		}
	}
}

// countOf returns the distribution of simulated counts, once they are spread about their mean by a dispersion.
func countOf(counts []float64, dispersion, most float64) Count {
	mean := stat.Mean(counts, nil)
	for i, count := range counts {
		counts[i] = min(max(math.Round(mean+math.Sqrt(dispersion)*(count-mean)), 0), most)
	}
	slices.Sort(counts)
	// A count that no path reached still has a chance, and the tail beyond the paths is no lighter than Poisson's.
	floor := max(mean, 1/float64(len(counts)+1))
	beyond := lawWith(cumulants{floor, max(stat.Moment(2, counts, nil), floor), stat.Moment(3, counts, nil)})
	return Count{mean, sample{counts, beyond}}
}
