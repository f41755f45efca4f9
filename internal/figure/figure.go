// Package figure draws histograms, Q-Q plots and lines in one house style.
//
// A [Figure] is plain data, so a caller that draws elsewhere, such as on a
// terminal, can share the binning and the quantiles with the SVG and PNG forms.
package figure

import (
	"errors"
	"math"
)

// ErrEmpty is returned for a figure that has no point to draw.
var ErrEmpty = errors.New("nothing to draw: no value is finite (and, on a log axis, positive)")

// A Figure is one pair of axes and what is drawn on them.
type Figure struct {
	Title  string
	X, Y   Axis
	Series []Series

	// Width and Height are in CSS pixels. Zero means 720 by 440.
	Width, Height int
}

// An Axis says how one coordinate is laid out.
type Axis struct {
	Label string
	Scale Scale
	// FromZero extends a linear axis down to zero.
	FromZero bool
	// Categories, if there are any, name the values 0, 1, 2... of a linear axis. They run from left to right, or downwards.
	Categories []string
}

// A Scale maps values to positions and labels them.
type Scale int

// The scales of an axis.
const (
	Linear     Scale = iota
	Log              // powers of ten
	LogSeconds       // powers of ten, labelled as durations
	Clock            // seconds since the Unix epoch, labelled as dates and times in UTC
)

func (s Scale) logarithmic() bool { return s == Log || s == LogSeconds }

// holds reports whether v has a position on the scale.
func (s Scale) holds(v float64) bool {
	return !math.IsNaN(v) && !math.IsInf(v, 0) && (v > 0 || !s.logarithmic())
}

// A Series is a run of points drawn in one way. Points that have no position
// on the axes, such as NaN, are left out.
type Series struct {
	Name string // its entry in the legend; none when empty
	Mark Mark
	X, Y []float64 // for Bars and Steps, X holds the len(Y)+1 edges
	Z    []float64 // for Cells, the value of each
	Ink  Ink
}

// A Mark is a way to draw a series.
type Mark int

// The marks of a series.
const (
	Line     Mark = iota
	Points        // unconnected dots
	Markers       // a line with a dot at each point
	Bars          // a filled histogram
	Steps         // a histogram's outline
	Diagonal      // the dashed line y = x, which needs no points
	Dots          // Points that are few, and larger
	Cells         // a heat map: unit squares, shaded from 0 to the largest Z
)

// An Ink is a colour of the house palette.
type Ink int

// The inks. Auto takes the next one in turn.
const (
	Auto Ink = iota
	Blue
	Orange
	Green
	Purple
	Grey
)
