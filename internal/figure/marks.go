package figure

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A layer is a series ready to be drawn: a [plot.Plotter].
type layer struct {
	name   string
	mark   Mark
	colour color.NRGBA
	dashes []vg.Length
	points plotter.XYs
}

// dashPatterns tell lines apart once the palette has gone round.
var dashPatterns = [][]vg.Length{nil, {5, 2.5}, {1.2, 2}}

// layers resolves the inks and drops the points that have no position.
func (f Figure) layers() []layer {
	layers := make([]layer, len(f.Series))
	turn := 0
	for i, s := range f.Series {
		ink, round := s.Ink, 0
		switch {
		case s.Mark == Diagonal:
			ink = Grey
		case ink == Auto:
			ink, round = Blue+Ink(turn%len(palette)), turn/len(palette)
			turn++
		}
		layers[i] = layer{name: s.Name, mark: s.Mark, colour: palette[ink], dashes: dashPatterns[round%len(dashPatterns)]}
		for _, p := range s.outline() {
			if f.X.Scale.holds(p.X) && f.Y.Scale.holds(p.Y) {
				layers[i].points = append(layers[i].points, p)
			}
		}
	}
	return layers
}

// outline returns the points of the series, with both top corners of each bin.
func (s Series) outline() plotter.XYs {
	var points plotter.XYs
	for i := range min(len(s.X), len(s.Y)) {
		points = append(points, plotter.XY{X: s.X[i], Y: s.Y[i]})
		if s.Mark.binned() && i+1 < len(s.X) {
			points = append(points, plotter.XY{X: s.X[i+1], Y: s.Y[i]})
		}
	}
	return points
}

func (m Mark) binned() bool { return m == Bars || m == Steps }

// Plot draws the layer on the data area.
func (l layer) Plot(c draw.Canvas, p *plot.Plot) {
	points := l.points
	if l.mark == Diagonal {
		lo, hi := math.Max(p.X.Min, p.Y.Min), math.Min(p.X.Max, p.Y.Max)
		if lo >= hi {
			return
		}
		points = plotter.XYs{{X: lo, Y: lo}, {X: hi, Y: hi}}
	}
	x, y := p.Transforms(&c)
	path := make([]vg.Point, len(points))
	for i, point := range points {
		path[i] = vg.Point{X: hundredths(x(point.X)), Y: hundredths(y(point.Y))}
	}
	l.paint(c, path, c.Min.Y)
}

// hundredths rounds a position to what can be seen, which keeps an SVG small.
func hundredths(v vg.Length) vg.Length { return vg.Length(math.Round(float64(v)*100) / 100) }

// paint draws the mark along a path. Bars stand on the floor.
func (l layer) paint(c draw.Canvas, path []vg.Point, floor vg.Length) {
	if len(path) == 0 {
		return
	}
	line := draw.LineStyle{Color: l.colour, Width: 1.2, Dashes: l.dashes}
	switch l.mark {
	case Bars:
		fill := l.colour
		fill.A = 90
		c.FillPolygon(fill, append(path, vg.Point{X: path[len(path)-1].X, Y: floor}, vg.Point{X: path[0].X, Y: floor}))
		line.Width = 0.5
	case Diagonal:
		line.Width, line.Dashes = 0.8, []vg.Length{3, 3}
	default:
	}
	if l.mark != Points && l.mark != Dots {
		c.StrokeLines(line, path)
	}
	if l.mark == Points || l.mark == Dots || l.mark == Markers || len(path) == 1 {
		l.dots(c, path)
	}
}

// dots fills all the dots as one shape.
func (l layer) dots(c draw.Canvas, centres []vg.Point) {
	radius := vg.Length(1.7)
	if l.mark == Dots {
		radius = 3
	}
	var shape vg.Path
	for _, at := range centres {
		shape.Move(vg.Point{X: at.X + radius, Y: at.Y})
		shape.Arc(at, radius, 0, 2*math.Pi)
		shape.Close()
	}
	c.SetColor(l.colour)
	c.Fill(shape)
}

// swatch draws the layer's sample in a legend, from left to right at height y.
func (l layer) swatch(c draw.Canvas, left, right, y vg.Length) {
	switch l.mark {
	case Bars:
		l.paint(c, []vg.Point{{X: left, Y: y + 3}, {X: right, Y: y + 3}}, y-3)
	case Points, Dots:
		l.dots(c, []vg.Point{{X: (left + right) / 2, Y: y}})
	default:
		l.paint(c, []vg.Point{{X: left, Y: y}, {X: right, Y: y}}, y)
	}
}
