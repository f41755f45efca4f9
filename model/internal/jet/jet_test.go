package jet

import (
	"math"
	"testing"
)

func TestDerivativesMatchDifferences(t *testing.T) {
	f := func(p, q float64) float64 {
		return math.Log(p*q+2)*math.Exp(q-p)/math.Log1p(3*p) + math.Expm1(p*q)
	}
	const x, y, h = 0.7, 0.4, 1e-4
	p, q := Jet{Value: x, P: 1}, Jet{Value: y, Q: 1}
	got := p.Mul(q).Shift(2).Log().Mul(q.Sub(p).Exp()).Div(p.Scale(3).Log1p()).Add(p.Mul(q).Expm1())
	want := Jet{
		Value: f(x, y),
		P:     (f(x+h, y) - f(x-h, y)) / (2 * h),
		Q:     (f(x, y+h) - f(x, y-h)) / (2 * h),
		PP:    (f(x+h, y) - 2*f(x, y) + f(x-h, y)) / (h * h),
		PQ:    (f(x+h, y+h) - f(x+h, y-h) - f(x-h, y+h) + f(x-h, y-h)) / (4 * h * h),
		QQ:    (f(x, y+h) - 2*f(x, y) + f(x, y-h)) / (h * h),
	}
	for i := range want {
		if math.Abs(got[i]-want[i]) > 1e-6 {
			t.Errorf("part %d: got %v, want %v", i, got[i], want[i])
		}
	}
}
