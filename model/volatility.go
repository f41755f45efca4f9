// The volatility of a price that two types of event move up and down.

package model

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/hxsql/hxsql/model/internal/process"
	"github.com/hxsql/hxsql/model/internal/simulate"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// priceProcess checks the arguments of a volatility.
func (m Multi) priceProcess(jumps [2][]float64, horizon float64) (*process.Process, error) {
	p, err := m.process()
	if err != nil {
		return nil, err
	}
	if p.Types() != 2 {
		return nil, errors.New("a volatility needs a model of two types: up, then down")
	}
	for _, sizes := range jumps {
		if len(sizes) == 0 || !verify.Finite(floats.Dot(sizes, sizes)) {
			return nil, errors.New("a volatility needs at least one move up and one down, of finite size")
		}
	}
	return p, verify.Within("horizon", horizon, verify.Tiny, verify.Huge)
}

// HawkesVolatility returns the standard deviation of the change in price over
// a long horizon, by the formula for a Hawkes process. Type 0 moves the price
// up and type 1 down, by independent draws from their jumps.
//
// With Q = (I - alpha/beta)^-1, the mean rates L = Q*mu and w the mean signed
// jumps, the variance per second is w'Q diag(L) Q'w + the sum of Var(jump)*L.
func (m Multi) HawkesVolatility(jumps [2][]float64, horizon float64) (float64, error) {
	p, err := m.priceProcess(jumps, horizon)
	if err != nil {
		return math.NaN(), err
	}
	if !p.Law.Memoryless() {
		return math.NaN(), errors.New("the formula for volatility holds under dist 'exp' alone: simulate the volatility of another law")
	}
	q, rates, err := p.Cascade()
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
	p, err := m.priceProcess(jumps, horizon)
	if err != nil {
		return math.NaN(), math.NaN(), err
	}
	if err := needDraws(m.Law); err != nil {
		return math.NaN(), math.NaN(), err
	}
	return simulate.MonteCarlo(mc).Volatility(ctx, p, jumps, horizon)
}
