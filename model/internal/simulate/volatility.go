// The volatility of a price that two types of event move up and down, by simulation.

package simulate

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hxsql/hxsql/model/internal/column"
	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/vec"
)

// Volatility returns the standard deviation of the change in price over the
// horizon, and its Monte Carlo standard error. Type 0 moves the price up and
// type 1 down, by independent draws from their jumps.
func (mc MonteCarlo) Volatility(ctx context.Context, p *process.Process, jumps [2][]float64, horizon float64) (vol, se float64, err error) {
	if !p.Kernel().ConstantRate || p.Scales() > 1 {
		return math.NaN(), math.NaN(), p.Kernel().Unable("prices cannot be simulated, which needs one constant rate of decay for each type")
	}
	expected, err := mc.prepare(p, horizon)
	if err != nil {
		return math.NaN(), math.NaN(), err
	}
	start := *p
	start.Excitation = settled(p, horizon)
	var sums powerSums
	err = mc.run(ctx, Key(mc.Seed, &start, jumps[:]...), func(ctx context.Context, r *Stream, changes *[lanes]float64) error {
		return (&pricePaths{Process: &start, jumps: jumps}).walk(ctx, r, horizon, Runaway(expected), changes)
	}, sums.add)
	if err != nil {
		return math.NaN(), math.NaN(), err
	}
	vol, se = sums.deviation()
	return vol, se, nil
}

// settled returns the mean excitation of a Hawkes process if that is reached
// well within the horizon, and otherwise that of a first event.
func settled(p *process.Process, horizon float64) []float64 {
	up, down := &p.Intensities[0], &p.Intensities[1]
	settling := 1 / (min(up.Scales[0].Beta, down.Scales[0].Beta) * (1 - process.Branching(p.Intensities)))
	if _, rates, err := p.Cascade(); err == nil && settling < horizon/4 {
		return []float64{max(rates[0]-up.Mu, 0), max(rates[1]-down.Mu, 0)}
	}
	return p.FirstExcitation()
}

// powerSums are taken about the first value, so that a drift does not swamp them.
type powerSums struct {
	origin float64
	sums   [5]float64
}

func (s *powerSums) add(x float64) {
	if s.sums[0] == 0 {
		s.origin = x
	}
	for k, power := 0, 1.0; k < len(s.sums); k, power = k+1, power*(x-s.origin) {
		s.sums[k] += power
	}
}

// deviation returns the standard deviation, and its standard error.
func (s *powerSums) deviation() (sd, se float64) {
	n := s.sums[0]
	m1, m2, m3, m4 := s.sums[1]/n, s.sums[2]/n, s.sums[3]/n, s.sums[4]/n
	second, fourth := m2-m1*m1, m4-4*m3*m1+6*m2*m1*m1-3*m1*m1*m1*m1
	sd = math.Sqrt(second * n / (n - 1))
	return sd, math.Sqrt(max(fourth-second*second*(n-3)/(n-1), 0)/n) / (2 * cmp.Or(sd, 1))
}

// pricePaths walks paths of two types side by side, one in each lane.
type pricePaths struct {
	*process.Process
	jumps [2][]float64

	u, x       [2][lanes]float64 // each type's excitation over mu, and its beta times its wait
	time, tau  [lanes]float64
	left, area [lanes]float64
	winner     [lanes]int
}

func (p *pricePaths) walk(ctx context.Context, r *Stream, horizon float64, limit int64, changes *[lanes]float64) error {
	for typ, t := range p.Intensities {
		vec.Combine(p.u[typ][:], p.Excitation[typ]/t.Mu, column.Ones[:lanes], 0, column.Ones[:lanes])
	}
	const round = 16 // steps for which residuals are drawn at once
	var residuals [round * 2 * lanes]float64
	most := ceiling(p.Process)
	for steps := int64(0); floats.Min(p.time[:]) <= horizon; steps += round {
		p.Law.Draw(r.Rand, residuals[:])
		for i := range round {
			p.race(residuals[i*2*lanes:])
			for lane, typ := range p.winner {
				if p.time[lane] += p.tau[lane]; p.time[lane] <= horizon {
					changes[lane] += float64(1-2*typ) * p.jumps[typ][r.IntN(len(p.jumps[typ]))]
				}
			}
		}
		for lane, t := range p.time {
			if t <= horizon && backlog(p.Process, []float64{p.u[0][lane] * p.Intensities[0].Mu, p.u[1][lane] * p.Intensities[1].Mu}) > most {
				return errRace
			}
		}
		if steps > limit {
			return ErrRunaway
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}

// race takes one step in every lane.
func (p *pricePaths) race(residuals []float64) {
	for typ, t := range p.Intensities {
		d, beta := residuals[typ*lanes:][:lanes], t.Scales[0].Beta
		vec.Combine(d, beta/t.Mu, d, 0, d)
		vec.Invert(p.x[typ][:], p.left[:], p.u[typ][:], d)
		vec.Combine(p.x[typ][:], 1/beta, p.x[typ][:], 0, d)
	}
	for lane := range lanes {
		up, down := p.x[0][lane], p.x[1][lane]
		p.winner[lane] = int(math.Float64bits(down-up) >> 63)
		p.tau[lane] = p.x[p.winner[lane]][lane]
	}
	for typ, t := range p.Intensities {
		s, u := t.Scales[0], &p.u[typ]
		jump := [2]float64{s.Alpha[0] / t.Mu, s.Alpha[1] / t.Mu}
		vec.Decay(p.left[:], p.area[:], p.tau[:], s.Beta)
		for lane, winner := range p.winner {
			u[lane] = u[lane]*p.left[lane] + jump[winner]
		}
	}
}
