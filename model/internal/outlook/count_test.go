package outlook

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

func TestACountHasItsCumulants(t *testing.T) {
	for _, want := range []cumulants{{0.01, 0.05, 0.9}, {3, 3, 3}, {5, 2.5, 0}, {20, 60, 250}, {30, 750, 50_000}, {2000, 50_000, 3e6}} {
		count := Count{want[0], lawWith(want)}
		var raw cumulants
		for k := 1.0; k < 5000; k++ {
			raw.add(count.Tail(k)-count.Tail(k+1), cumulants{k, k * k, k * k * k})
		}
		for order, got := range (cumulants{1, -1, 2}).compound(raw) {
			if !(math.Abs(got-want[order]) < 1e-3*(want[order]+want[0])) {
				t.Errorf("cumulant %d of %v is %v", order+1, want, got)
			}
		}
		for _, p := range []float64{0.05, 0.5, 0.95} {
			if q := count.Quantile(p); 1-count.Tail(q) >= p || 1-count.Tail(q+1) < p {
				t.Errorf("quantile %v of %v is %v", p, want, q)
			}
		}
	}
}

func TestFarTailsKeepTheirDigits(t *testing.T) {
	poisson, negativeBinomial := Count{law: lawWith(cumulants{4, 4, 4})}, Count{law: lawWith(cumulants{6, 18, 90})}
	for _, k := range []float64{1, 10, 30, 100} {
		for _, pair := range [][2]float64{
			{poisson.Tail(k), distuv.Gamma{Alpha: k, Beta: 1}.CDF(4)},
			{negativeBinomial.Tail(k), mathext.RegIncBeta(k, 3, 2.0/3)},
		} {
			if !(math.Abs(pair[0]/pair[1]-1) < 0.01) {
				t.Errorf("the tail at %v is %v, and should be %v", k, pair[0], pair[1])
			}
		}
	}
}
