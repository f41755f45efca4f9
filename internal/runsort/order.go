package runsort

import (
	"cmp"
	"context"
	"math/bits"
	"slices"
)

// Order returns the positions of the values in ascending order. Equal values
// are in the order of their ranks, if there are any. If ctx ends first, the
// result is of no use.
//
// It sorts words that hold the leading bits of a value and then its position,
// and afterwards compares only the neighbours whose leading bits agree.
func Order(ctx context.Context, values, ranks []int64, workers int) []int {
	if len(values) == 0 {
		return nil
	}
	least, greatest := extremes([][]int64{values}, 1)
	low := bits.Len(uint(len(values)))
	dropped := max(0, bits.Len64(uint64(greatest-least))+low-63)
	packed, sorted := make([]int64, len(values)), make([]int64, len(values))
	for i, x := range values {
		packed[i] = int64(uint64(x-least)>>dropped)<<low | int64(i)
	}
	Sort(ctx, sorted, slices.Collect(slices.Chunk(packed, perWorker)), workers)

	compare := func(i, j int) int {
		if values[i] != values[j] || ranks == nil {
			return cmp.Compare(values[i], values[j])
		}
		return cmp.Compare(ranks[i], ranks[j])
	}
	order := make([]int, len(values))
	for start, end := 0, 0; start < len(order) && ctx.Err() == nil; start = end {
		for ; end < len(order) && sorted[end]>>low == sorted[start]>>low; end++ {
			order[end] = int(sorted[end] & (1<<low - 1))
		}
		if end > start+1 {
			slices.SortFunc(order[start:end], compare)
		}
	}
	return order
}
