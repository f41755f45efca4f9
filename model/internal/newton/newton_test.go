package newton

import (
	"math"
	"testing"
)

// rosenbrock is minus Rosenbrock's valley, whose top is at (1, 1).
func rosenbrock(p *Point) {
	x, y := p.X[0], p.X[1]
	p.Value = -(1-x)*(1-x) - 100*(y-x*x)*(y-x*x)
	copy(p.Gradient, []float64{2*(1-x) + 400*x*(y-x*x), -200 * (y - x*x)})
	copy(p.Hessian, []float64{-2 + 400*y - 1200*x*x, 400 * x, 400 * x, -200})
}

func TestMaximize(t *testing.T) {
	wide := Range{-5, 5, 1}
	disc := func(x []float64) float64 { return x[0]*x[0] + x[1]*x[1] - 1 }
	for name, c := range map[string]struct {
		problem Problem
		want    [2]float64
	}{
		"free":       {Problem{Ranges: []Range{wide, wide}}, [2]float64{1, 1}},
		"on a bound": {Problem{Ranges: []Range{{-5, 0.3, 1}, wide}}, [2]float64{0.3, 0.09}},
		"on a limit": {Problem{Ranges: []Range{wide, wide}, Limits: []Limit{{Value: disc}}}, [2]float64{0.786415, 0.617698}},
	} {
		c.problem.Evaluate = rosenbrock
		c.problem.Enough = func(_ *Point, gain, _ float64) bool { return gain < 1e-13 }
		for _, start := range [][]float64{{-1.2, 1}, {0, 3}, {4, -4}} {
			got := c.problem.Maximize(start)
			if got.Outcome != Converged || math.Hypot(got.Next[0]-c.want[0], got.Next[1]-c.want[1]) > 1e-5 {
				t.Errorf("%s, from %v: outcome %d at %v, want %v", name, start, got.Outcome, got.Next, c.want)
			}
		}
	}
}

func TestAFunctionWithNoValue(t *testing.T) {
	p := Problem{Evaluate: func(p *Point) { p.Value = math.NaN() }, Ranges: []Range{{0, 1, 1}}}
	if got := p.Maximize([]float64{0.5}); got.Outcome != Undefined || !math.IsInf(got.Value, -1) {
		t.Errorf("outcome %d, value %v", got.Outcome, got.Value)
	}
}
