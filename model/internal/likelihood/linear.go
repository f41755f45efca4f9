// A shorter way to the derivatives, for one type and one scale under a law that is
// [law.Linear]. A batch then adds to the log-likelihood
//
//	the sum of log(psi) + events*Constant + LogX * the sum of log(phi) + X * the sum of phi
//
// and each of those sums has its derivatives from one loop over the rows.

package likelihood

import (
	"math"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/jet"
	"github.com/hxsql/hxsql/model/internal/kernel"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// A rowSum is a sum over a batch's rows, with its derivatives in mu, alpha and the decay's variable.
type rowSum struct {
	value    float64
	gradient [3]float64
	hessian  [3][3]float64 // of which the lower triangle counts
}

// addLinear adds a batch whose rows have no weights, and reports whether it could.
func (ps *pass) addLinear(ws *column.Workspace, b *Batch, sum *derivatives) bool {
	scorer, ok := ps.scorer.(law.LinearScorer)
	if !ok || len(b.Responses) > 1 || ps.Scales[0].JetParts() > len(rowSum{}.gradient) {
		return false
	}
	f, observed := scorer.Linear(), b.Fired
	memoryless := f.LogX == law.Coefficient{}
	switch {
	case b.Censored == nil:
	case memoryless: // so log(S) is log(f)
		observed = ws.Combine(1, b.Fired, 1, b.Censored)
	default:
		return false
	}
	own, events := 2, float64(b.Len())
	if ps.Scales[0].Moving {
		own++
	}
	if b.Censored != nil {
		events = column.Sum(b.Fired)
	}
	sum.addTimes(own, f.Constant, &rowSum{value: events})
	sum.addTimes(own, law.Coefficient{Value: 1}, new(ps.sumOfLogs(b, kernel.Psi, events)))
	sum.addTimes(own, f.X, new(ps.sumOfPhi(b, observed)))
	if !memoryless {
		sum.addTimes(own, f.LogX, new(ps.sumOfLogs(b, kernel.Phi, events)))
	}
	return true
}

// response returns that of psi or phi, with its derivatives. For those of a decay that is held, any column will do.
func (ps *pass) response(b *Batch, side int) [3][]float64 {
	r := &b.Responses[0][side]
	if !ps.Scales[0].Moving {
		return [3][]float64{r[jet.Value], r[jet.Value], r[jet.Value]}
	}
	return [3][]float64{r[jet.Value], r[jet.First[0]], r[jet.Second[0][0]]}
}

// sumOfLogs returns that of psi or phi at the events. Each is mu*z, where z is the baseline plus r times the response.
func (ps *pass) sumOfLogs(b *Batch, side int, events float64) rowSum {
	overMu := 1 / ps.Mu
	r := ps.Scales[0].Alpha[0] * overMu
	z := vec.SumLogJet(b.Fired, b.baseline(side), new(ps.response(b, side)), r)
	// The baseline's share of z is what the response leaves of it.
	q, qq := &z.Ratios, &z.Products
	withAlpha, withDecay := q[0]-r*qq[0], (q[1]-r*qq[1])*overMu
	return rowSum{
		value:    events*math.Log(ps.Mu) + z.Log,
		gradient: [3]float64{(events - r*q[0]) * overMu, q[0] * overMu, r * q[1]},
		hessian: [3][3]float64{
			{(r*(q[0]+withAlpha) - events) * overMu * overMu},
			{-withAlpha * overMu * overMu, -qq[0] * overMu * overMu},
			{-r * withDecay, withDecay, r * (q[2] - r*qq[2])},
		},
	}
}

func (ps *pass) sumOfPhi(b *Batch, observed []float64) rowSum {
	var sums [4]float64
	alpha, x := ps.Scales[0].Alpha[0], ps.response(b, kernel.Phi)
	vec.AddDots(sums[:], observed, [][]float64{b.Tau, x[0], x[1], x[2]})
	return rowSum{
		value:    ps.Mu*sums[0] + alpha*sums[1],
		gradient: [3]float64{sums[0], sums[1], alpha * sums[2]},
		hessian:  [3][3]float64{2: {0, sums[2], alpha * sums[3]}},
	}
}

// addTimes adds a sum times a coefficient. The law's parameter, if it has one, follows the intensity's own.
func (d *derivatives) addTimes(own int, c law.Coefficient, s *rowSum) {
	n := len(d.gradient)
	d.value += c.Value * s.value
	for i, slope := range s.gradient[:own] {
		d.gradient[i] += c.Value * slope
		for j, curve := range s.hessian[i][:i+1] {
			d.hessian[i*n+j] += c.Value * curve
		}
	}
	if n == own {
		return
	}
	d.gradient[own] += c.DP * s.value
	for i, slope := range s.gradient[:own] {
		d.hessian[own*n+i] += c.DP * slope
	}
	d.hessian[own*n+own] += c.DPP * s.value
}
