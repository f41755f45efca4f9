package runsort

import (
	"cmp"
	"context"
	"slices"
	"sort"
)

// findRuns cuts the pieces wherever they descend, unless that is too often.
func findRuns(pieces [][]int64, workers int) (runs [][]int64, ok bool) {
	found := make([][][]int64, workers)
	failed := make([]bool, workers)
	inParallel(workers, func(w int) {
		mine := share(pieces, w, workers)
		most := len(mine) + length(mine)/streak
		for _, piece := range mine {
			for len(piece) > 0 {
				if len(found[w]) > most {
					failed[w] = true
					return
				}
				n := ascent(piece)
				found[w], piece = append(found[w], piece[:n]), piece[n:]
			}
		}
	})
	if slices.Contains(failed, true) {
		return nil, false
	}
	return slices.Concat(found...), true
}

// ascent returns the length of the sorted start of xs.
func ascent(xs []int64) int {
	previous := xs[0]
	for i, x := range xs {
		if x < previous {
			return i
		}
		previous = x
	}
	return len(xs)
}

// split cuts sorted runs into n sets of similar size, each of whose values are
// less than all those of the next.
func split(runs [][]int64, n int) [][][]int64 {
	if n == 1 {
		return [][][]int64{runs}
	}
	var sample []int64
	next, step := 0, 1+length(runs)/(256*n)
	for _, run := range runs {
		for ; next < len(run); next += step {
			sample = append(sample, run[next])
		}
		next -= len(run)
	}
	slices.Sort(sample)
	parts := make([][][]int64, n)
	for _, run := range runs {
		for i := 0; len(run) > 0; i++ {
			end := len(run)
			if i < n-1 {
				end, _ = slices.BinarySearch(run, sample[len(sample)*(i+1)/n])
			}
			if end > 0 {
				parts[i], run = append(parts[i], run[:end]), run[end:]
			}
		}
	}
	return parts
}

// merge keeps the runs in a heap by their first value, and copies from the top
// one all that precedes the others.
func merge(ctx context.Context, dst []int64, runs [][]int64) {
	slices.SortFunc(runs, func(a, b []int64) int { return cmp.Compare(a[0], b[0]) })
	for steps, done := -2*len(runs), 0; len(runs) > 0; steps++ {
		if steps > tiny+done/streak {
			radixSort(ctx, dst[done:], runs, 1)
			return
		}
		top, n := runs[0], len(runs[0])
		for _, rival := range runs[1:min(3, len(runs))] {
			if top[n-1] > rival[0] {
				n = sort.Search(n, func(i int) bool { return top[i] > rival[0] })
			}
		}
		done += copy(dst[done:], top[:n])
		if runs[0] = top[n:]; n == len(top) {
			runs[0], runs = runs[len(runs)-1], runs[:len(runs)-1]
		}
		siftDown(runs)
	}
}

// siftDown restores the heap after its top has changed.
func siftDown(runs [][]int64) {
	for i, child := 0, 1; child < len(runs); i, child = child, 2*child+1 {
		if child+1 < len(runs) && runs[child+1][0] < runs[child][0] {
			child++
		}
		if runs[i][0] <= runs[child][0] {
			return
		}
		runs[i], runs[child] = runs[child], runs[i]
	}
}
