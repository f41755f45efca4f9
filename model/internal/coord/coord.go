// Package coord describes the variables that a search moves. A coordinate stands
// for a parameter on a scale that suits Newton's method, usually its logarithm.
package coord

import (
	"fmt"
	"math"

	"github.com/hxsql/hxsql/model/internal/newton"
)

// A Coordinate is one variable of a search.
type Coordinate struct {
	newton.Range
	Name  string // the parameter that it stands for; empty when there is none
	Label string // what to call it when it has no name
	Start float64
	Role  Role
	Fixed bool // it is held at Start
}

// A Role is the part that a coordinate plays in the model.
type Role int

// The roles.
const (
	Law   Role = iota // a parameter of the residuals' law
	Mu                // the logarithm of a base rate
	Alpha             // the branching ratio of a jump
	Beta              // the logarithm of a rate of decay
	Shape             // the logarithm of a decay's shape k, above its floor
)

// Positive returns the logarithm of a positive parameter as a coordinate.
func Positive(name string, lowest, start, highest float64) Coordinate {
	return Coordinate{Name: name, Start: math.Log(start), Range: newton.Range{Lower: math.Log(lowest), Upper: math.Log(highest), Stride: 1.5}}
}

// OnBound reports whether a free coordinate is at an end of its range.
func (co *Coordinate) OnBound(value float64) bool {
	return !co.Fixed && (value <= co.Lower || value >= co.Upper)
}

// Numbered names one of several parameters by its index from 0, as in beta_1.
func Numbered(name string, index int) string { return fmt.Sprintf("%s_%d", name, index+1) }
