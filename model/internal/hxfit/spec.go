// Package hxfit estimates the model of package hx by maximum likelihood.
//
// psi is a weighted sum of columns: the baseline's hats, and the excitation
// from each type, through each function of the mark, at each scale. The search
// has three levels.
//
//  1. The weights. Under a memoryless law the likelihood is concave in them and
//     splits by type (concave.go). Under another they are fitted together with
//     the law's parameters, from there (joint.go).
//  2. The kernel's own parameters, if it has any, on the likelihood with the weights profiled out (profile.go).
//  3. The memory, the baseline's knots and the links that are kept (memory.go, penalty.go).
package hxfit

import (
	"github.com/hxsql/hxsql/model/internal/baseline"
	"github.com/hxsql/hxsql/model/internal/coord"
	"github.com/hxsql/hxsql/model/internal/hx"
	"github.com/hxsql/hxsql/model/internal/law"
	"github.com/hxsql/hxsql/model/internal/marks"
)

// A Spec says what to fit.
type Spec struct {
	Baseline Baseline
	Period   float64
	Kernel   *Kernel
	Scales   int     // of a kernel that comes in several sizes
	Memory   float64 // in seconds; 0 lets the data choose
	// Families are the laws to choose from by BIC. Memoryless is the one that all start from.
	Families   []*law.Family
	Memoryless *law.Family
	Components int
	Penalty    float64 // in standard errors of a link's score; negative lets the data choose
	Robust     bool
	Workers    int
}

// A Baseline is a rule for the knots of a base rate.
type Baseline interface {
	// Knots returns those for one type, or an error that says why there can be none.
	Knots(baseline.Sample) ([]float64, error)
	// Memory returns the memory to try first and the longest that can be told
	// from this baseline, given the one that suits a baseline found from the data.
	Memory(e baseline.Exposure, usual float64) (first, longest float64)
	// Adapts reports whether the knots follow the data.
	Adapts() bool
}

// A Kernel is a family of shapes.
type Kernel struct {
	Name string
	// Coordinates are the variables eta that the shape depends on. Without any
	// the scales are a grid, fastest first, whose slow end the data may cut off.
	Coordinates func(Reach) []Coordinate
	Shape       func(eta []float64, r Reach) hx.Shape
	// Refine is optional. It returns the grid with more scales where they would help, given the events that each has caused.
	Refine func(grid hx.Shape, caused []float64) (finer hx.Shape, ok bool)
	// Params are what is reported of eta.
	Params func(eta []float64, r Reach) []Param
	// WholePast says that the kernel has no memory to set.
	WholePast bool
}

// A Coordinate is one of a kernel's variables, with the values to look at before climbing.
type Coordinate struct {
	coord.Coordinate
	Grid []float64
}

// Reach is what a kernel is told of the data.
type Reach struct {
	Memory  float64 // one over the slowest rate of decay allowed
	Fastest float64 // the fastest rate that the clock or the gaps can show; at least 1/Memory
	Scales  int
	Types   int
	// Hats suit the marks, whose standard deviation is MarkSpread. That is 0 without marks.
	Hats       marks.Hats
	MarkSpread float64
}

// A Param is a named number.
type Param struct {
	Name  string
	Value float64
}
