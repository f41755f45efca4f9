package model

import (
	"cmp"
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/vec"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// priceSystem checks the arguments of a volatility.
func (m Multi) priceSystem(jumps [2][]float64, horizon float64) (*system, error) {
	s, err := m.system()
	if err != nil {
		return nil, err
	}
	if len(s.tracks) != 2 {
		return nil, errors.New("a volatility needs a model of two types: up, then down")
	}
	for _, sizes := range jumps {
		if len(sizes) == 0 || !verify.Finite(floats.Dot(sizes, sizes)) {
			return nil, errors.New("a volatility needs at least one move up and one down, of finite size")
		}
	}
	return s, verify.Within("horizon", horizon, verify.Tiny, verify.Huge)
}

// HawkesVolatility returns the standard deviation of the change in price over
// a long horizon, by the formula for a Hawkes process. Type 0 moves the price
// up and type 1 down, by independent draws from their jumps.
//
// With Q = (I - alpha/beta)^-1, the mean rates L = Q*mu and w the mean signed
// jumps, the variance per second is w'Q diag(L) Q'w + the sum of Var(jump)*L.
func (m Multi) HawkesVolatility(jumps [2][]float64, horizon float64) (float64, error) {
	s, err := m.priceSystem(jumps, horizon)
	if err != nil {
		return math.NaN(), err
	}
	if !s.law.Memoryless() {
		return math.NaN(), errors.New("the formula for volatility holds under dist 'exp' alone: simulate the volatility of another law")
	}
	q, rates, err := s.cascade()
	if err != nil {
		return math.NaN(), err
	}
	up, down, variance := stat.Mean(jumps[0], nil), stat.Mean(jumps[1], nil), 0.0
	for i, rate := range rates {
		impact := up*q.At(0, i) - down*q.At(1, i)
		variance += rate * (impact*impact + stat.Moment(2, jumps[i], nil))
	}
	return math.Sqrt(variance * horizon), nil
}

// SimulatedVolatility is [Multi.HawkesVolatility] under any law, by
// simulation, with its Monte Carlo standard error. Paths start from the mean
// excitation of a Hawkes process if that is reached well within the horizon, and
// otherwise from a first event. Memory does not grow with their number.
func (m Multi) SimulatedVolatility(ctx context.Context, jumps [2][]float64, horizon float64, mc MonteCarlo) (vol, se float64, err error) {
	s, err := m.priceSystem(jumps, horizon)
	if err != nil {
		return math.NaN(), math.NaN(), err
	}
	expected, err := mc.prepare(s, horizon)
	if err != nil {
		return math.NaN(), math.NaN(), err
	}
	s.excitation = firstExcitation(s.tracks)
	if settling := 1 / (min(m.Beta[0], m.Beta[1]) * (1 - s.branching())); settling < horizon/4 {
		_, rates, _ := s.cascade() // prepare has shown that it works
		s.excitation = []float64{max(rates[0]-m.Mu[0], 0), max(rates[1]-m.Mu[1], 0)}
	}
	key := mixFloats(mixFloats(mix(mc.Seed, s.digest()), jumps[0]...), jumps[1]...)

	var origin float64 // the first change; powers are taken about it, so that a drift does not swamp them
	var powers [5]float64
	err = mc.run(ctx, key, func(ctx context.Context, r *randomStream, changes *[lanes]float64) error {
		return (&pricePaths{system: s, jumps: jumps}).walk(ctx, r, horizon, runaway(expected), changes)
	}, func(change float64) {
		if powers[0] == 0 {
			origin = change
		}
		for k, power := 0, 1.0; k < len(powers); k, power = k+1, power*(change-origin) {
			powers[k] += power
		}
	})
	if err != nil {
		return math.NaN(), math.NaN(), err
	}
	n := powers[0]
	m1, m2, m3, m4 := powers[1]/n, powers[2]/n, powers[3]/n, powers[4]/n
	second, fourth := m2-m1*m1, m4-4*m3*m1+6*m2*m1*m1-3*m1*m1*m1*m1
	vol = math.Sqrt(second * n / (n - 1))
	return vol, math.Sqrt(max(fourth-second*second*(n-3)/(n-1), 0)/n) / (2 * cmp.Or(vol, 1)), nil
}

// pricePaths walks paths of two types side by side, one in each lane.
type pricePaths struct {
	*system
	jumps [2][]float64

	u, x       [2][lanes]float64 // each type's excitation over mu, and its beta times its wait
	time, tau  [lanes]float64
	left, area [lanes]float64
	winner     [lanes]int
}

func (p *pricePaths) walk(ctx context.Context, r *randomStream, horizon float64, limit int64, changes *[lanes]float64) error {
	for typ, t := range p.tracks {
		vec.Combine(p.u[typ][:], p.excitation[typ]/t.mu, column.Ones[:lanes], 0, column.Ones[:lanes])
	}
	const round = 16 // steps for which residuals are drawn at once
	var residuals [round * 2 * lanes]float64
	ceiling := p.ceiling()
	for steps := int64(0); floats.Min(p.time[:]) <= horizon; steps += round {
		p.law.Draw(r.Rand, residuals[:])
		for i := range round {
			p.race(residuals[i*2*lanes:])
			for lane, typ := range p.winner {
				if p.time[lane] += p.tau[lane]; p.time[lane] <= horizon {
					changes[lane] += float64(1-2*typ) * p.jumps[typ][r.IntN(len(p.jumps[typ]))]
				}
			}
		}
		for lane, t := range p.time {
			if t <= horizon && p.backlog([]float64{p.u[0][lane] * p.tracks[0].mu, p.u[1][lane] * p.tracks[1].mu}) > ceiling {
				return errRace
			}
		}
		if steps > limit {
			return errRunaway
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// race takes one step in every lane.
func (p *pricePaths) race(residuals []float64) {
	for typ, t := range p.tracks {
		d, beta := residuals[typ*lanes:][:lanes], t.scales[0].beta
		vec.Combine(d, beta/t.mu, d, 0, d)
		vec.Invert(p.x[typ][:], p.left[:], p.u[typ][:], d)
		vec.Combine(p.x[typ][:], 1/beta, p.x[typ][:], 0, d)
	}
	for lane := range lanes {
		up, down := p.x[0][lane], p.x[1][lane]
		p.winner[lane] = int(math.Float64bits(down-up) >> 63)
		p.tau[lane] = p.x[p.winner[lane]][lane]
	}
	for typ, t := range p.tracks {
		s, u := t.scales[0], &p.u[typ]
		jump := [2]float64{s.alpha[0] / t.mu, s.alpha[1] / t.mu}
		vec.Decay(p.left[:], p.area[:], p.tau[:], s.beta)
		for lane, winner := range p.winner {
			u[lane] = u[lane]*p.left[lane] + jump[winner]
		}
	}
}
