package figure

import (
	"cmp"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"

	"github.com/hxsql/hxsql/internal/terminal"
)

// RowHeight is the pixels that a category needs for its label. With less, only some are labelled.
const RowHeight = 15

// Frame is about the pixels of a figure's width or height that its legend and its axes take.
const Frame = 90

// The characters of a label, beside the plot, under it and in its legend.
const sideLabel, footLabel, legendLabel = 22, 10, 14

// Label makes any text fit to be a part of a name in a legend.
func Label(text string) string { return shorten(text, legendLabel) }

func shorten(text string, characters int) string {
	return terminal.Truncate(terminal.Printable(text), characters)
}

// nameCategories dresses the axes that have categories.
func (f Figure) nameCategories(p *plot.Plot) {
	width, height := cmp.Or(f.Width, defaultWidth), cmp.Or(f.Height, defaultHeight)
	if names := f.Y.Categories; names != nil {
		categorise(&p.Y, names, height, sideLabel)
		p.Y.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	if names := f.X.Categories; names != nil {
		categorise(&p.X, names, width-Frame, footLabel)
		const character = 8 // pixels, for a wide one
		if widest := min(terminal.Widest(names), footLabel); widest*character*len(names) > width-2*Frame {
			label := &p.X.Tick.Label
			label.Rotation, label.XAlign, label.YAlign = math.Pi/2, text.XRight, text.YCenter
		}
	}
}

// categorise labels as many of the names as have room in so many pixels.
func categorise(axis *plot.Axis, names []string, pixels, characters int) {
	room := max(1, (pixels-Frame)/RowHeight)
	var ticks plot.ConstantTicks
	for i := 0; i < len(names); i += (len(names) + room - 1) / room {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: shorten(names[i], characters)})
	}
	axis.Min, axis.Max, axis.Tick.Marker = -0.5, float64(len(names))-0.5, ticks
}
