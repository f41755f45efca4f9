// Package runsort sorts times that arrive in pieces.
//
// Ticks are mostly stored in order, and each thread of a scan reads long
// stretches of them, so the pieces are usually a few sorted runs that interleave
// in large blocks. Those are merged at the speed of a copy. Anything else gets
// a radix sort.
package runsort

import (
	"context"
	"math"
	"slices"
	"sync"
)

const (
	// tiny is the length up to which a comparison sort is the fastest.
	tiny = 48
	// perWorker is the fewest values that are worth a goroutine.
	perWorker = 1 << 16
	// streak is the mean length of a run, or of a stretch that a merge takes
	// from one run, below which the radix sort wins.
	streak = 16
)

// Sort fills dst with the values of the pieces in ascending order, on up to the
// given number of cores. dst must be exactly as long as all the pieces, which
// are not modified. If ctx ends first, dst holds nothing of use.
func Sort(ctx context.Context, dst []int64, pieces [][]int64, workers int) {
	workers = max(1, min(workers, len(dst)/perWorker))
	if workers == 1 && copyInOrder(dst, pieces) {
		return
	}
	if len(dst) <= tiny {
		rest := dst
		for _, piece := range pieces {
			rest = rest[copy(rest, piece):]
		}
		slices.Sort(dst)
		return
	}
	if runs, ok := findRuns(pieces, workers); ok {
		parts, start := split(runs, workers), 0
		regions := make([][]int64, len(parts))
		for i, part := range parts {
			regions[i] = dst[start : start+length(part)]
			start += len(regions[i])
		}
		inParallel(len(parts), func(i int) { merge(ctx, regions[i], parts[i]) })
		return
	}
	radixSort(ctx, dst, pieces, workers)
}

// copyInOrder copies the pieces, unless it finds that they do not ascend as they are.
func copyInOrder(dst []int64, pieces [][]int64) bool {
	previous := int64(math.MinInt64)
	for _, piece := range pieces {
		to := dst[:len(piece)]
		for i, x := range piece {
			if x < previous {
				return false
			}
			to[i], previous = x, x
		}
		dst = dst[len(piece):]
	}
	return true
}

func length(pieces [][]int64) (n int) {
	for _, piece := range pieces {
		n += len(piece)
	}
	return n
}

// share returns the i-th of n nearly equal parts of the pieces.
func share(pieces [][]int64, i, n int) [][]int64 {
	return pieces[len(pieces)*i/n : len(pieces)*(i+1)/n]
}

func inParallel(n int, f func(i int)) {
	var others sync.WaitGroup
	for i := 1; i < n; i++ {
		others.Go(func() { f(i) })
	}
	f(0)
	others.Wait()
}
