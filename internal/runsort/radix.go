package runsort

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync/atomic"
)

// mostBits limits the buckets of one pass to what the caches can serve.
const mostBits = 11

// radixSort deals the values into buckets of equal width between the least and
// the greatest, and sorts each bucket in the same way.
func radixSort(ctx context.Context, dst []int64, pieces [][]int64, workers int) {
	least, greatest := extremes(pieces, workers)
	width := uint64(greatest - least)
	shift := max(0, bits.Len64(width)-min(mostBits, bits.Len(uint(len(dst)))-1))
	bucket := func(x int64) uint64 { return uint64(x-least) >> (shift & 63) }

	// next[w][b] is where worker w puts its next value of bucket b.
	next := make([][]int, workers)
	inParallel(workers, func(w int) {
		counts := make([]int, bucket(greatest)+1)
		for _, piece := range share(pieces, w, workers) {
			for _, x := range piece {
				counts[bucket(x)]++
			}
		}
		next[w] = counts
	})
	start := 0
	for b := range next[0] {
		for _, counts := range next {
			counts[b], start = start, start+counts[b]
		}
	}
	inParallel(workers, func(w int) {
		at := next[w]
		for _, piece := range share(pieces, w, workers) {
			if ctx.Err() != nil {
				return
			}
			for _, x := range piece {
				b := bucket(x)
				dst[at[b]] = x
				at[b]++
			}
		}
	})
	if shift > 0 && ctx.Err() == nil {
		sortBuckets(ctx, dst, next[workers-1], workers)
	}
}

// sortBuckets sorts the parts of dst that have the given ends.
func sortBuckets(ctx context.Context, dst []int64, ends []int, workers int) {
	const batch = 32 // buckets that a worker takes at a time
	var taken atomic.Int64
	inParallel(workers, func(int) {
		var scratch []int64
		for ctx.Err() == nil {
			first := int(taken.Add(batch)) - batch
			if first >= len(ends) {
				return
			}
			start := 0
			if first > 0 {
				start = ends[first-1]
			}
			for _, end := range ends[first:min(first+batch, len(ends))] {
				if part := dst[start:end]; len(part) <= tiny {
					insertionSort(part)
				} else {
					scratch = append(scratch[:0], part...)
					radixSort(ctx, part, [][]int64{scratch}, 1)
				}
				start = end
			}
		}
	})
}

func insertionSort(xs []int64) {
	for i := 1; i < len(xs); i++ {
		x, j := xs[i], i
		for ; j > 0 && xs[j-1] > x; j-- {
			xs[j] = xs[j-1]
		}
		xs[j] = x
	}
}

func extremes(pieces [][]int64, workers int) (least, greatest int64) {
	lows, highs := make([]int64, workers), make([]int64, workers)
	inParallel(workers, func(w int) {
		low, high := int64(math.MaxInt64), int64(math.MinInt64)
		for _, piece := range share(pieces, w, workers) {
			for _, x := range piece {
				low, high = min(low, x), max(high, x)
			}
		}
		lows[w], highs[w] = low, high
	})
	return slices.Min(lows), slices.Max(highs)
}
