package figure

import (
	"math"
	"slices"
	"sort"
)

// maxQuantiles bounds the points of a Q-Q plot: more would only overprint.
const maxQuantiles = 200

// Edges returns the bins+1 edges of bins that are equally wide on the scale
// and cover the values. Zero bins picks a number that suits the sample.
// It returns nil when no value has a position on the scale.
func Edges(values []float64, bins int, scale Scale) []float64 {
	lo, hi, n := math.Inf(1), math.Inf(-1), 0
	for _, v := range values {
		if scale.holds(v) {
			lo, hi, n = min(lo, v), max(hi, v), n+1
		}
	}
	if n == 0 {
		return nil
	}
	if bins <= 0 {
		bins = min(60, int(math.Ceil(2*math.Cbrt(float64(n))))) // Rice's rule
	}
	lo, hi = widen(lo, hi, scale)
	edges := make([]float64, bins+1)
	for i := range edges {
		f := float64(i) / float64(bins)
		if scale.logarithmic() {
			edges[i] = math.Exp((1-f)*math.Log(lo) + f*math.Log(hi))
		} else {
			edges[i] = (1-f)*lo + f*hi
		}
	}
	edges[0], edges[bins] = lo, hi
	return edges
}

// widen gives some width to a range that has none beyond rounding error.
func widen(lo, hi float64, scale Scale) (float64, float64) {
	switch {
	case hi-lo > 1e-14*math.Abs(hi):
		return lo, hi
	case scale.logarithmic():
		return lo / 2, hi * 2
	}
	margin := max(0.5, math.Abs(lo)*1e-9)
	return lo - margin, hi + margin
}

// Histogram counts the values in each bin. A bin holds its lower edge, and
// the last one its upper edge too. Values outside the edges are not counted.
func Histogram(name string, values, edges []float64) Series {
	s := Series{Name: name, Mark: Bars}
	if len(edges) < 2 {
		return s
	}
	bins := len(edges) - 1
	s.X, s.Y = edges, make([]float64, bins)
	for _, v := range values {
		if v >= edges[0] && v <= edges[bins] {
			s.Y[sort.Search(bins-1, func(i int) bool { return v < edges[i+1] })]++
		}
	}
	return s
}

// QQ plots the sample's quantiles (Y) against those of a law (X), at the
// probabilities (i - 1/2) / n. A large sample is thinned evenly in the
// log-odds, which keeps the tails, where laws differ.
func QQ(name string, sample []float64, quantile func(p float64) float64) Series {
	sorted := slices.DeleteFunc(slices.Clone(sample), func(v float64) bool { return !Linear.holds(v) })
	slices.Sort(sorted)
	s := Series{Name: name, Mark: Points}
	for _, i := range ranks(len(sorted)) {
		s.X = append(s.X, quantile((float64(i)+0.5)/float64(len(sorted))))
		s.Y = append(s.Y, sorted[i])
	}
	return s
}

// ranks picks at most maxQuantiles of 0..n-1, the two ends among them.
func ranks(n int) []int {
	picked := make([]int, min(n, maxQuantiles))
	reach := math.Log(2*float64(n) - 1) // the log-odds of the last rank
	for k := range picked {
		picked[k] = k
		if n > maxQuantiles {
			logOdds := reach * (2*float64(k)/(maxQuantiles-1) - 1)
			picked[k] = int(float64(n) / (1 + math.Exp(-logOdds)))
		}
	}
	return slices.Compact(picked)
}
