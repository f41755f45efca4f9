package price

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// A market is a random walk of unit variance in all, whose trades bounce.
type market struct {
	trades, sessions int
	halfSpread       float64 // in standard deviations of a step
	tick             float64 // likewise; 0 leaves the price unrounded
	smile            float64 // how much more variance the ends of a session have than its middle
	sticky           float64 // the chance that a trade repeats the side of the last
}

func (m market) jumps(r *rand.Rand) (all Jumps) {
	step := 1 / math.Sqrt(float64(m.trades*m.sessions))
	for range m.sessions {
		var jumps []float64
		efficient, side, last := r.Float64()*m.tick, 1.0, 0.0
		for i := range m.trades + 1 {
			x := 2*float64(i)/float64(m.trades) - 1
			efficient += r.NormFloat64() * math.Sqrt((1+m.smile*x*x)/(1+m.smile/3))
			if i == 0 || r.Float64() >= m.sticky {
				side = float64(2*r.IntN(2) - 1)
			}
			price := efficient + side*m.halfSpread
			if m.tick > 0 {
				price = m.tick * math.Round(price/m.tick)
			}
			if i > 0 && price != last {
				jumps = append(jumps, (price-last)*step)
			}
			last = price
		}
		all = append(all, jumps)
	}
	return all
}

func TestKernelIsTheWeightedSumOfAutocovariances(t *testing.T) {
	const m = 20
	jumps := market{trades: 300, sessions: 1, halfSpread: 1}.jumps(rand.New(rand.NewPCG(1, 1)))
	want := 0.0
	for i, a := range jumps[0] {
		for k, b := range jumps[0] {
			if x := math.Abs(float64(i-k)) / (2 * m); x < 0.5 {
				want += a * b * (1 - 6*x*x + 6*x*x*x)
			} else if x < 1 {
				want += a * b * 2 * math.Pow(1-x, 3)
			}
		}
	}
	if got, _ := jumps.kernel(m, 1); math.Abs(got/want-1) > 0.005 {
		t.Errorf("got %v, and Parzen's weights give %v", got, want)
	}
}

func TestRealizedCoversTheTruth(t *testing.T) {
	for name, m := range map[string]market{
		"no bounce":        {trades: 3000, sessions: 1},
		"bounce":           {trades: 5000, sessions: 1, halfSpread: 2},
		"a wide spread":    {trades: 10000, sessions: 1, halfSpread: 10},
		"few trades":       {trades: 500, sessions: 1, halfSpread: 1},
		"whole ticks":      {trades: 10000, sessions: 1, halfSpread: 2.5, tick: 5},
		"a busy open":      {trades: 5000, sessions: 1, halfSpread: 2, smile: 8},
		"runs of one side": {trades: 5000, sessions: 1, halfSpread: 2, sticky: 0.6},
		"many sessions":    {trades: 200, sessions: 25, halfSpread: 2},
	} {
		const runs = 1000
		r, covered, sum := rand.New(rand.NewPCG(2, 2)), 0, 0.0
		for range runs {
			vol, se := m.jumps(r).Realized()
			if sum += vol; math.Abs(vol-1) < 1.96*se {
				covered++
			}
		}
		t.Logf("%s: mean %.3f, and %d of %d covered", name, sum/runs, covered, runs)
		if covered < 915 || covered > 980 {
			t.Errorf("%s: the 95%% interval covers %d of %d", name, covered, runs)
		}
	}
}

func TestRealizedScalesWithoutOverflow(t *testing.T) {
	jumps := market{trades: 500, sessions: 1, halfSpread: 1}.jumps(rand.New(rand.NewPCG(3, 3)))
	vol, se := jumps.Realized()
	for _, scale := range []float64{0x1p-900, 0x1p900} {
		scaled := slices.Clone(jumps[0])
		for i := range scaled {
			scaled[i] *= scale
		}
		if v, s := (Jumps{scaled, nil}).Realized(); v != vol*scale || math.Abs(s/(se*scale)-1) > 0.01 {
			t.Errorf("at a scale of %g: %v ± %v, from %v ± %v", scale, v, s, vol, se)
		}
	}
}

func TestIntervalIsTheShortestThatOutlastsTheBounce(t *testing.T) {
	// With a trade each second, the squared moves at dt overstate the variance by 2 h^2 / dt.
	for halfSpread, want := range map[float64][]float64{0: {0}, 1: {10}, 3: {50, 100}} {
		const trades = 200_000
		every := market{trades: trades, sessions: 1, halfSpread: halfSpread}.jumps(rand.New(rand.NewPCG(4, 4)))[0]
		dt, err := Interval(trades, func(dt float64) (Jumps, error) {
			var sums []float64
			for chunk := range slices.Chunk(every, max(int(dt), 1)) {
				sums = append(sums, 0)
				for _, jump := range chunk {
					sums[len(sums)-1] += jump
				}
			}
			return Jumps{sums}, nil
		})
		hxtest.Must(t, err)
		if !slices.Contains(want, dt) {
			t.Errorf("a half-spread of %v gives %v, want one of %v", halfSpread, dt, want)
		}
	}
}

func TestWarningsSpareHeavyTailsAndABusyOpen(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, c := range []struct { // in a fixed order, since they share the random numbers
		name string
		draw func(x float64) float64
	}{
		{"ticks", func(float64) float64 { return 1 }},
		{"exponential", func(float64) float64 { return r.ExpFloat64() }},
		{"log-normal", func(_ float64) float64 { size := r.NormFloat64(); return math.Exp(size) }},
		{"a busy open", func(x float64) float64 { return r.NormFloat64() * (1 + 4*math.Exp(-20*x)) }},
	} {
		for _, n := range []int{30, 100, 1000, 5000} {
			const runs = 400
			warned := 0
			for range runs {
				jumps := Jumps{make([]float64, n)}
				for i := range n {
					jumps[0][i] = c.draw(float64(i)/float64(n)) * float64(2*r.IntN(2)-1)
				}
				_, bounce := jumps.Bounce(jumps.naive())
				if _, outlier := jumps.Outlier(); bounce || outlier {
					warned++
				}
			}
			if warned > runs/100 {
				t.Errorf("%s, %d moves: %d of %d get a warning", c.name, n, warned, runs)
			}
		}
	}
}
