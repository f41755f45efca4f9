// A sample counted into buckets by the leading bits of its values.

package ks

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hxsql/hxsql/model/internal/parallel"
)

// A histogram's buckets are the leading bits of numbers from 2^-40 to 2^8.
// Numbers beyond those fall into the first or last bucket.
type histogram struct {
	ruler
	below []int32 // how many values lie below each bucket, and below the end
}

const lowest, octaves = 0x1p-40, 48

// piece is the least number of values that is worth a core.
const piece = 1 << 20

func pieces(x []float64) int { return parallel.Pieces(len(x), piece) }

// A ruler finds the bucket of a number.
type ruler struct {
	shift       uint
	first, last int
}

func (r ruler) buckets() int { return r.last + 1 }

func (r ruler) bucket(x float64) int {
	return min(max(int(int64(math.Float64bits(x))>>(r.shift&63))-r.first, 0), r.last)
}

func (r ruler) edge(bucket int) float64 {
	return math.Float64frombits(uint64(bucket+r.first) << r.shift)
}

func (h *histogram) count(x []float64, workers int) {
	fine := min(uint(bits.Len(uint(len(x))))/2+1, 14) // a bucket holds a fraction of the usual distance, 1/sqrt(n)
	r := ruler{shift: 52 - fine, first: int(math.Float64bits(lowest) >> (52 - fine)), last: octaves<<fine - 1}
	h.ruler, h.below = r, append(h.below[:0], make([]int32, r.buckets()+1)...)

	parts := make([][]int32, pieces(x))
	parallel.Ranges(workers, len(x), piece, func(i, lo, hi int) {
		counts, r := h.below[1:], r
		if i > 0 {
			counts = make([]int32, r.buckets())
		}
		for _, v := range x[lo:hi] {
			counts[r.bucket(v)]++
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
}

// gather returns the values of the given buckets, bucket after bucket, in the memory of dst. It uses the histogram up.
func (h *histogram) gather(dst, x []float64, buckets []stretch, workers int) []float64 {
	place, total := h.below, 0 // of each wanted bucket's next value, counted from 1
	clear(place)
	for _, b := range buckets {
		place[b.from.bucket], total = int32(total+1), total+b.count()
	}
	dst = slices.Grow(dst[:0], total)[:total]
	if r := h.ruler; pieces(x) > 1 { // the cores sift first
		parts := make([][]float64, pieces(x))
		parallel.Ranges(workers, len(x), piece, func(i, lo, hi int) {
			for _, v := range x[lo:hi] {
				if place[r.bucket(v)] > 0 {
					parts[i] = append(parts[i], v)
				}
			}
		})
		x = slices.Concat(parts...)
	}
	r := h.ruler
	for _, v := range x {
		if at := &place[r.bucket(v)]; *at > 0 {
			dst[*at-1] = v
			*at++
		}
	}
	return dst
}
