// Quotes in, and the moves of their price on a grid of times.

package model

import "github.com/hxsql/hxsql/model/internal/sparse"

// Quotes are prices at times, in any order.
type Quotes[T Time] struct {
	Times  []T
	Prices []float64
	// Seq orders the rows of one instant, of which the last counts. Without it,
	// or among rows that it does not tell apart, their lower median counts.
	Seq []int64
	// PerSecond is the number of ticks of Times in a second. The default is 1.
	PerSecond float64
}

// A Move is a change of price.
type Move struct {
	Row  int     // the quote that made it
	Jump float64 // from the price of the move before, or the first price
}

// Sparse is the paper's sparse sampling. It looks at the price at the end of
// each interval ((k-1)*dt, k*dt] on the clock, and when that differs from the
// last one recorded, records the last change within the interval, at its own
// time. The first price is the baseline. A dt of 0 keeps every change.
func Sparse[T Time](q Quotes[T], dt float64) (moves []Move, err error) {
	err = sparse.Moves(sparse.Quotes[T](q), dt, func(row int, jump float64) { moves = append(moves, Move{row, jump}) })
	return moves, err
}
