// Package ks finds the exact Kolmogorov-Smirnov distance of a sample from a
// law without sorting the sample, and from few values of the law.
package ks

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/parallel"
)

// Distance returns the largest difference between cdf and the distribution
// function of x, whose values are not negative and are mostly near 1.
//
// It counts x into narrow buckets. The counts and cdf at a bucket's edges bound
// the difference within it, so only the few buckets that could hold the largest
// are sorted.
func Distance(x []float64, cdf func(float64) float64, workers int) float64 {
	if len(x) == 0 {
		return math.NaN()
	}
	s := search{cdf: cdf, share: 1 / float64(len(x))}
	if len(x) < 256 {
		x = slices.Clone(x)
		slices.Sort(x)
		s.sorted(x, func(i int) int { return i })
		return s.largest
	}
	h := count(x, workers)
	defer histograms.Put(h)
	s.sorted(h.gather(x, s.suspects(h), workers))
	return s.largest
}

// A histogram's buckets are the leading bits of numbers from 2^-40 to 2^8.
// Numbers beyond those fall into the first or last bucket.
type histogram struct {
	shift uint
	first int
	below []int32 // how many values lie below each bucket, and below the end
}

const lowest, octaves = 0x1p-40, 48

var histograms = sync.Pool{New: func() any { return new(histogram) }}

// piece is the least number of values that is worth a core.
const piece = 1 << 20

func (h *histogram) buckets() int { return len(h.below) - 1 }

func (h *histogram) bucket(x float64) int {
	return min(max(int(math.Float64bits(x)>>(h.shift&63))-h.first, 0), len(h.below)-2)
}

func (h *histogram) edge(bucket int) float64 {
	return math.Float64frombits(uint64(bucket+h.first) << h.shift)
}

func count(x []float64, workers int) *histogram {
	h := histograms.Get().(*histogram)
	fine := uint(bits.Len(uint(len(x))))/2 + 1 // a bucket holds a fraction of the usual distance, 1/sqrt(n)
	fine = min(fine, 14)
	h.shift = 52 - fine
	h.first = int(math.Float64bits(lowest) >> h.shift)
	h.below = append(h.below[:0], make([]int32, octaves<<fine+1)...)

	parts := make([][]int32, parallel.Pieces(len(x), piece))
	parallel.Ranges(workers, len(x), piece, func(i, lo, hi int) {
		counts, local := h.below[1:], *h
		if i > 0 {
			counts = make([]int32, h.buckets())
		}
		for _, v := range x[lo:hi] {
			counts[local.bucket(v)]++
		}
		parts[i] = counts
	})
	for _, counts := range parts[1:] {
		for b, c := range counts {
			h.below[b+1] += c
		}
	}
	total := int32(0)
	for b, c := range h.below {
		total += c
		h.below[b] = total
	}
	return h
}

// gather returns the values in the given buckets, sorted, and each one's rank in x.
func (h *histogram) gather(x []float64, buckets []int, workers int) (values []float64, rank func(int) int) {
	wanted := make([]bool, h.buckets())
	for _, b := range buckets {
		wanted[b] = true
	}
	parts := make([][]float64, parallel.Pieces(len(x), piece))
	parallel.Ranges(workers, len(x), piece, func(i, lo, hi int) {
		local := *h
		for _, v := range x[lo:hi] {
			if wanted[local.bucket(v)] {
				parts[i] = append(parts[i], v)
			}
		}
	})
	values = slices.Concat(parts...)
	slices.Sort(values)
	return values, func(i int) int {
		b := h.bucket(values[i])
		first, _ := slices.BinarySearchFunc(values, b, func(v float64, b int) int { return h.bucket(v) - b })
		return int(h.below[b]) + i - first
	}
}
