// Package sparse samples a price on a grid of times, as the paper does to thin out its changes.
package sparse

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/hxsql/hxsql/model/internal/events"
	"github.com/hxsql/hxsql/model/internal/verify"
)

// Quotes are prices at times. The fields are those of model.Quotes, which describes them.
type Quotes[T events.Time] struct {
	Times     []T
	Prices    []float64
	Seq       []int64
	PerSecond float64
}

// Moves calls moved, in order of time, for each change of price that is seen at the multiples of dt.
func Moves[T events.Time](q Quotes[T], dt float64, moved func(row int, jump float64)) error {
	if err := q.validate(dt); err != nil {
		return err
	}
	rows := q.instants()
	if len(rows) == 0 {
		return nil
	}
	end := intervalEnd[T](dt * cmp.Or(q.PerSecond, 1))
	recorded, changed := q.Prices[rows[0]], rows[0]
	for k, row := range rows {
		if !samePrice(q.Prices[row], q.Prices[changed]) {
			changed = row
		}
		closes := k == len(rows)-1 || dt == 0 || end(q.Times[row]) != end(q.Times[rows[k+1]])
		if price := q.Prices[changed]; closes && !samePrice(price, recorded) {
			moved(int(changed), price-recorded)
			recorded = price
		}
	}
	return nil
}

func (q *Quotes[T]) validate(dt float64) error {
	switch {
	case len(q.Prices) != len(q.Times) || q.Seq != nil && len(q.Seq) != len(q.Times) || len(q.Times) > math.MaxInt32:
		return errors.New("prices and seq need one entry for each of at most 2^31 times")
	case slices.ContainsFunc(q.Times, func(t T) bool { return !verify.Finite(t) }):
		return events.ErrNotFinite
	case slices.ContainsFunc(q.Prices, func(p float64) bool { return !verify.Finite(p) }):
		return errors.New("a price is NaN or infinite: filter out such rows")
	}
	return cmp.Or(verify.Within("dt", dt, 0, verify.Huge), verify.Within("ticks per second", q.PerSecond, 0, verify.Huge))
}

// samePrice allows for the rounding in (bid + ask) / 2.
func samePrice(a, b float64) bool { return math.Abs(a-b) <= 1e-12*max(math.Abs(a), math.Abs(b)) }

// instants returns the row that counts at each instant, in order of time.
func (q *Quotes[T]) instants() []int32 {
	seq := func(i int32) int64 {
		if q.Seq == nil {
			return 0
		}
		return q.Seq[i]
	}
	order := events.SortedOrder(len(q.Times), func(i, j int32) int { return cmp.Compare(q.Times[i], q.Times[j]) })
	rows := order[:0]
	for lo, hi := 0, 0; lo < len(order); lo = hi {
		for hi < len(order) && q.Times[order[hi]] == q.Times[order[lo]] {
			hi++
		}
		tied := order[lo:hi]
		slices.SortFunc(tied, func(i, j int32) int {
			return cmp.Or(cmp.Compare(seq(i), seq(j)), cmp.Compare(q.Prices[i], q.Prices[j]))
		})
		for seq(tied[0]) != seq(tied[len(tied)-1]) {
			tied = tied[1:]
		}
		rows = append(rows, tied[(len(tied)-1)/2])
	}
	return rows
}

// intervalEnd returns a function that takes a time to the end of its interval,
// for intervals of the given number of ticks. It is exact for whole ticks and a
// whole length. Otherwise a time within rounding of an end counts as on it, so
// that 0.3 closes an interval of 0.1.
func intervalEnd[T events.Time](length float64) func(T) T {
	if rounded := math.Round(length); events.Whole[T]() && math.Abs(length-rounded) < 1e-12*length && rounded < 1<<62 {
		step := int64(rounded)
		return func(t T) T { return t + T((step-int64(t)%step)%step) }
	}
	return func(t T) T {
		k := float64(t) / length
		if events.Whole[T]() && length < 1 || math.Abs(k) > 1<<53 {
			return t
		}
		return T(math.Ceil(k-math.Abs(k)*0x1p-52) * length)
	}
}
