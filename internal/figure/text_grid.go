package figure

import (
	"math"
	"strings"

	"gonum.org/v1/plot/plotter"

	"github.com/hxsql/hxsql/internal/terminal"
)

// A braille character is two dots wide and four high, with a bit for each dot.
const blankBraille = '\u2800'

var (
	brailleBits = [2][4]rune{{0x40, 0x04, 0x02, 0x01}, {0x80, 0x20, 0x10, 0x08}} // from the bottom up
	eighths     = []rune("▁▂▃▄▅▆▇█")
)

type character struct {
	glyph rune
	ink   terminal.Style
}

// A grid is the data area of a figure in text. Row 0 is at the bottom.
type grid struct {
	x, y    span
	columns int
	cells   [][]character
}

func newGrid(x, y span, columns, rows int) grid {
	g := grid{x, y, columns, make([][]character, rows)}
	for i := range g.cells {
		g.cells[i] = make([]character, columns)
	}
	return g
}

func (g grid) draw(l layer, ink terminal.Style) {
	switch l.mark {
	case Bars:
		for i := 0; i+1 < len(l.points); i += 2 {
			g.bar(l.points[i].X, l.points[i+1].X, l.points[i].Y, ink)
		}
	case Diagonal:
		if lo, hi := max(g.x.lo, g.y.lo), min(g.x.hi, g.y.hi); lo < hi {
			g.line(plotter.XY{X: lo, Y: lo}, plotter.XY{X: hi, Y: hi}, 3, ink)
		}
	default:
		for i, p := range l.points {
			from := p
			if i > 0 && l.mark != Points {
				from = l.points[i-1]
			}
			g.line(from, p, 1, ink)
		}
	}
}

// bar rounds its height up, so that a lone value in a tail still shows.
func (g grid) bar(left, right, top float64, ink terminal.Style) {
	edge := func(v float64) int { return int(math.Round(g.x.share(v) * float64(g.columns))) }
	first := min(edge(left), g.columns-1)
	height := int(math.Ceil(g.y.share(top) * float64(8*len(g.cells))))
	for column := first; column < max(edge(right), first+1); column++ {
		for row := 0; 8*row < height; row++ {
			cell := &g.cells[row][column]
			*cell = character{max(cell.glyph, eighths[min(height-8*row, 8)-1]), ink}
		}
	}
}

// line sets every stride-th dot between two points. It leaves a character the
// ink of the first line through it.
func (g grid) line(from, to plotter.XY, stride int, ink terminal.Style) {
	x0, y0 := g.x.step(from.X, 2*g.columns), g.y.step(from.Y, 4*len(g.cells))
	dx, dy := g.x.step(to.X, 2*g.columns)-x0, g.y.step(to.Y, 4*len(g.cells))-y0
	steps := max(dx, -dx, dy, -dy, 1)
	for i := 0; i <= steps; i += stride {
		along := float64(i) / float64(steps)
		x, y := x0+int(math.Round(along*float64(dx))), y0+int(math.Round(along*float64(dy)))
		cell := &g.cells[y/4][x/2]
		if cell.glyph < blankBraille {
			*cell = character{blankBraille, ink}
		}
		cell.glyph |= brailleBits[x%2][y%4]
	}
}

func (g grid) row(i int, painter terminal.Painter) string {
	var b strings.Builder
	for _, cell := range g.cells[i] {
		if cell.glyph == 0 {
			cell.glyph = ' '
		}
		b.WriteString(painter.Paint(cell.ink, string(cell.glyph)))
	}
	return strings.TrimRight(b.String(), " ")
}
