// The root of a function of one variable.

package special

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/verify"
)

// Root returns where f, whose signs at lo and hi differ, is zero. It takes
// false positions, with the Illinois rule against one end's standing still.
func Root(f func(float64) float64, lo, hi float64) float64 {
	a, b, fa, fb := lo, hi, f(lo), f(hi)
	for step := 0; step < 200 && fb != 0 && math.Abs(b-a) > 1e-15*(1+math.Abs(b)); step++ {
		x := b - fb*(b-a)/(fb-fa)
		if !verify.Finite(fa) || !verify.Finite(fb) || step > 40 {
			x = (a + b) / 2
		} else if x == b {
			break
		}
		fx := f(x)
		if (fx > 0) != (fb > 0) {
			a, fa = b, fb
		} else {
			fa /= 2
		}
		b, fb = x, fx
	}
	return b
}
