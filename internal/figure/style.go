package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// palette can be told apart with the common kinds of colour blindness.
var palette = map[Ink]color.NRGBA{
	Blue:   {R: 0x1f, G: 0x6f, B: 0xc4, A: 0xff},
	Orange: {R: 0xe0, G: 0x7b, B: 0x12, A: 0xff},
	Green:  {R: 0x10, G: 0x96, B: 0x78, A: 0xff},
	Purple: {R: 0xa0, G: 0x55, B: 0xb0, A: 0xff},
	Grey:   {R: 0x74, G: 0x7e, B: 0x8b, A: 0xff},
}

var (
	strongColour = color.NRGBA{R: 0x1c, G: 0x24, B: 0x30, A: 0xff}
	quietColour  = color.NRGBA{R: 0x55, G: 0x60, B: 0x6e, A: 0xff}
	axisColour   = color.NRGBA{R: 0xb4, G: 0xbc, B: 0xc6, A: 0xff}
	gridColour   = color.NRGBA{R: 0xeb, G: 0xee, B: 0xf2, A: 0xff}
)

// Sizes, in points.
const (
	titleSize = 11
	labelSize = 9
	margin    = 8
)

func textStyle(size vg.Length, colour color.Color) text.Style {
	return text.Style{
		Color:   colour,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: plot.DefaultTextHandler,
		YAlign:  text.YCenter,
	}
}

// draw lays out the title, the legend and the axes from the top down.
func (f Figure) draw(c draw.Canvas) error {
	layers := f.layers()
	p, err := f.axes(layers)
	if err != nil {
		return err
	}
	c = draw.Crop(c, margin, -margin, margin, -margin)
	if f.Title != "" {
		c.FillText(textStyle(titleSize, strongColour), vg.Point{X: c.Min.X, Y: c.Max.Y - titleSize/2}, f.Title)
		c.Max.Y -= titleSize + margin
	}
	p.Draw(drawLegend(c, layers))
	return nil
}

// drawLegend writes the names in rows above the data, where they can hide
// nothing, and returns the room that is left.
func drawLegend(c draw.Canvas, layers []layer) draw.Canvas {
	const swatch, space, row = 12, 4, labelSize + 6
	style := textStyle(labelSize, quietColour)
	x := vg.Length(math.Inf(1))
	for _, l := range layers {
		if l.name == "" || len(l.points) == 0 && l.mark != Diagonal {
			continue
		}
		width := swatch + space + style.Width(l.name)
		if x+width > c.Max.X {
			if c.Size().Y < 8*row {
				break
			}
			x, c.Max.Y = c.Min.X, c.Max.Y-row
		}
		y := c.Max.Y + row - labelSize/2
		l.swatch(c, x, x+swatch, y)
		c.FillText(style, vg.Point{X: x + swatch + space, Y: y + 1}, l.name)
		x += width + 3*space
	}
	return c
}

func (f Figure) axes(layers []layer) (*plot.Plot, error) {
	p := plot.New()
	p.BackgroundColor = nil
	grid := plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = gridColour, gridColour
	grid.Horizontal.Width, grid.Vertical.Width = 0.6, 0.6
	p.Add(grid)
	for i, l := range layers {
		if l.mark == Cells {
			grid.Horizontal.Color, grid.Vertical.Color = nil, nil
			p.Add(heatMap{f.Series[i], l.colour})
		} else {
			p.Add(l)
		}
		f.Y.FromZero = f.Y.FromZero || l.mark.binned()
		for _, point := range l.points {
			p.X.Min, p.X.Max = min(p.X.Min, point.X), max(p.X.Max, point.X)
			p.Y.Min, p.Y.Max = min(p.Y.Min, point.Y), max(p.Y.Max, point.Y)
		}
	}
	if p.X.Min > p.X.Max {
		return nil, ErrEmpty
	}
	f.X.style(&p.X)
	f.Y.style(&p.Y)
	f.nameCategories(p)
	return p, nil
}

// style dresses an axis whose Min and Max are those of the data.
func (a Axis) style(axis *plot.Axis) {
	const air = 0.03 // the share of the range left free at each end
	lo, hi := widen(axis.Min, axis.Max, a.Scale)
	switch {
	case a.Scale.logarithmic():
		factor := math.Exp(air * (math.Log(hi) - math.Log(lo)))
		axis.Min, axis.Max = max(lo/factor, math.SmallestNonzeroFloat64), min(hi*factor, math.MaxFloat64)
		axis.Scale = plot.LogScale{}
	case a.FromZero && axis.Min >= 0:
		axis.Min, axis.Max = 0, hi+air*hi
	default:
		axis.Min, axis.Max = lo-air*(hi-lo), hi+air*(hi-lo)
	}
	axis.Padding = 0
	axis.Color, axis.Width = axisColour, 0.6
	axis.Tick.Color, axis.Tick.Width, axis.Tick.Length = axisColour, 0.6, 3
	axis.Tick.Marker = a.Scale
	axis.Label.Text, axis.Label.Padding = a.Label, 4
	quiet := textStyle(labelSize, quietColour)
	axis.Tick.Label.Font, axis.Tick.Label.Color = quiet.Font, quiet.Color
	axis.Label.TextStyle.Font, axis.Label.TextStyle.Color = quiet.Font, quiet.Color
}
