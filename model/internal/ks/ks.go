// Package ks finds the exact Kolmogorov-Smirnov distance of a sample from a
// law without sorting the sample, and from few values of the law.
package ks

import (
	"math"
	"slices"
	"sync"

	"github.com/hxsql/hxsql/model/internal/vec"
)

// A CDF replaces each of its numbers by a law's distribution function there.
type CDF func(x []float64)

// Pointwise returns a distribution function as a [CDF].
func Pointwise(cdf func(float64) float64) CDF {
	return func(x []float64) {
		for i := range x {
			x[i] = cdf(x[i])
		}
	}
}

// Exponential is the [CDF] of the unit exponential law.
func Exponential(x []float64) {
	var left, padded [16 * vec.Width]float64
	for part := range slices.Chunk(x, len(left)) {
		width := vec.Pad(copy(padded[:], part))
		vec.Decay(left[:width], padded[:width], padded[:width], 1)
		copy(part, padded[:])
	}
}

// Up to fewValues, the law at every value costs less than a histogram.
const fewValues = 2048

// Distance returns the largest difference between cdf and the distribution
// function of x, whose values are not negative and are mostly near 1.
//
// It counts a long x into narrow buckets. The counts and cdf at a bucket's edges
// bound the difference within it, so only the few buckets that could hold the
// largest are looked into.
func Distance(x []float64, cdf CDF, workers int) float64 {
	if len(x) == 0 {
		return math.NaN()
	}
	s := searches.Get().(*search)
	if len(x) <= piece {
		defer searches.Put(s)
	}
	s.cdf, s.size, s.largest = cdf, float64(len(x)), 0
	if len(x) <= fewValues {
		s.values = append(s.values[:0], x...)
		cdf(s.values)
		s.within(s.values, stretch{mark{}, mark{law: 1}})
		return s.largest
	}
	s.count(x, workers)
	suspects := s.suspects()
	s.values = s.gather(s.values, x, suspects, workers)
	cdf(s.values)
	rest := s.values
	for _, bucket := range suspects {
		s.within(rest[:bucket.count()], bucket)
		rest = rest[bucket.count():]
	}
	return s.largest
}

// A search holds the largest difference that has been seen, and memory that the next one uses again.
type search struct {
	histogram
	cdf     CDF
	size    float64 // of the sample
	largest float64

	values             []float64
	cells              []cell
	open, next, single []stretch
}

var searches = sync.Pool{New: func() any { return new(search) }}

// A cell holds the values of the law that lie within one step of the sample's distribution function.
type cell struct {
	count         int
	least, utmost uint64 // as bits, which order numbers that are not negative
}

// within takes the differences in a stretch into account, given the law at each
// of its values. Within a cell the sample gains on the law from each value to the
// next, so only the first and the last can hold the largest difference (Gonzalez,
// Sahni and Franta, 1977).
func (s *search) within(law []float64, r stretch) {
	last := max(int(min(r.to.law-r.from.law, 1)*s.size), 0)
	s.cells = slices.Grow(s.cells[:0], last+1)[:last+1]
	cells := s.cells
	for i := range cells {
		cells[i] = cell{least: math.MaxUint64}
	}
	for _, p := range law {
		p = max(p, 0)
		c, bits := &cells[min(max(int((p-r.from.law)*s.size), 0), last)], math.Float64bits(p)
		c.count, c.least, c.utmost = c.count+1, min(c.least, bits), max(c.utmost, bits)
	}
	below, share := r.from.below, 1/s.size
	for _, c := range cells {
		if c.count > 0 {
			under := math.Float64frombits(c.least) - float64(below)*share
			below += c.count
			if d := max(under, float64(below)*share-math.Float64frombits(c.utmost)); !(d <= s.largest) {
				s.largest = max(s.largest, d)
			}
		}
	}
}
