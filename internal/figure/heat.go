package figure

import (
	"image/color"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A heatMap is a series of [Cells] ready to be drawn: a [plot.Plotter].
type heatMap struct {
	Series
	colour color.NRGBA
}

// Plot shades each cell, and writes its value there if that fits.
func (h heatMap) Plot(c draw.Canvas, p *plot.Plot) {
	const faintest, dark = 0.04, 0.6 // shares of the full colour
	x, y := p.Transforms(&c)
	largest := slices.Max(h.Z)
	for i, z := range h.Z {
		left, right := hundredths(x(h.X[i]-0.5)), hundredths(x(h.X[i]+0.5))
		top, bottom := hundredths(y(h.Y[i]-0.5)), hundredths(y(h.Y[i]+0.5))
		share := faintest
		if z > 0 {
			share += (1 - faintest) * min(z/largest, 1)
		}
		tint := func(full uint8) uint8 { return uint8(255 - share*float64(255-full)) }
		c.FillPolygon(color.NRGBA{R: tint(h.colour.R), G: tint(h.colour.G), B: tint(h.colour.B), A: 0xff},
			[]vg.Point{{X: left, Y: top}, {X: right, Y: top}, {X: right, Y: bottom}, {X: left, Y: bottom}})
		style, label := textStyle(labelSize, strongColour), strconv.FormatFloat(z, 'f', 2, 64)
		if style.XAlign = text.XCenter; share > dark {
			style.Color = color.White
		}
		if style.Width(label)+2 < right-left && max(top-bottom, bottom-top) > labelSize {
			c.FillText(style, vg.Point{X: (left + right) / 2, Y: (top + bottom) / 2}, label)
		}
	}
}
