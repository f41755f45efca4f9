package figure

import (
	"io"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"

	"github.com/hxsql/hxsql/internal/terminal"
)

// The data area of a figure in text, in characters.
const (
	textRows       = 15
	minTextColumns = 10
)

var textInks = []terminal.Style{terminal.Blue, terminal.Yellow, terminal.Green, terminal.Magenta, terminal.Cyan}

// WriteText draws the figure in characters, for a terminal of the given width.
func (f Figure) WriteText(w io.Writer, width int, painter terminal.Painter) error {
	layers := f.layers()
	x, y, err := f.spans(layers)
	if err != nil {
		return err
	}
	labels := make([]string, textRows)
	for _, tick := range y.ticks() {
		labels[y.step(tick.Value, textRows)] = tick.Label
	}
	gutter := terminal.Widest(labels) + 1
	columns := max(width-gutter-2, minTextColumns)
	if s := f.Series[0]; s.Mark.binned() && len(s.Y) > 0 && len(s.Y) <= columns {
		columns -= columns % len(s.Y) // so that the bins are equally wide
	}

	g := newGrid(x, y, columns, textRows)
	lines := []string{painter.Paint(terminal.Bold, terminal.Printable(f.Title)), terminal.Printable(f.Y.Label)}
	for i, l := range layers {
		ink := textInks[i%len(textInks)]
		if l.mark == Diagonal {
			ink = terminal.Faint
		}
		g.draw(l, ink)
		if l.name != "" {
			lines = append(lines, painter.Paint(ink, "■ ")+terminal.Truncate(terminal.Printable(l.name), width-2))
		}
	}
	for row := textRows - 1; row >= 0; row-- {
		axis := " │"
		if labels[row] != "" {
			axis = " ┤"
		}
		lines = append(lines, terminal.AlignRight(labels[row], gutter-1)+painter.Paint(terminal.Faint, axis)+g.row(row, painter))
	}
	rule, numbers := x.ruler(gutter, columns, width)
	lines = append(lines, painter.Paint(terminal.Faint, rule), numbers,
		strings.TrimRight(terminal.Centre(terminal.Printable(f.X.Label), 2*gutter+columns), " "))
	lines = slices.DeleteFunc(lines, func(line string) bool { return line == "" })
	_, err = io.WriteString(w, strings.Join(lines, "\n")+"\n")
	return err
}

// A span is the range of values that an axis covers.
type span struct {
	scale  Scale
	lo, hi float64
}

func (f Figure) spans(layers []layer) (x, y span, err error) {
	x, y = span{f.X.Scale, math.Inf(1), math.Inf(-1)}, span{f.Y.Scale, math.Inf(1), math.Inf(-1)}
	for _, l := range layers {
		for _, p := range l.points {
			x.lo, x.hi, y.lo, y.hi = min(x.lo, p.X), max(x.hi, p.X), min(y.lo, p.Y), max(y.hi, p.Y)
		}
		if (f.Y.FromZero || l.mark.binned()) && !y.scale.logarithmic() {
			y.lo = min(y.lo, 0)
		}
	}
	if x.lo > x.hi {
		return x, y, ErrEmpty
	}
	x.lo, x.hi = widen(x.lo, x.hi, x.scale)
	y.lo, y.hi = widen(y.lo, y.hi, y.scale)
	return x, y, nil
}

// share is how far along the span v lies, from 0 to 1.
func (s span) share(v float64) float64 {
	lo, hi := s.lo, s.hi
	if s.scale.logarithmic() {
		v, lo, hi = math.Log(v), math.Log(lo), math.Log(hi)
	}
	return (v/2 - lo/2) / (hi/2 - lo/2) // halves cannot overflow
}

// step is which of n equal steps of the span holds v.
func (s span) step(v float64, n int) int {
	return min(max(int(s.share(v)*float64(n)), 0), n-1)
}

func (s span) ticks() []plot.Tick { return s.scale.Ticks(s.lo, s.hi) }

// ruler draws a horizontal axis and its numbers, leaving out any that would touch.
func (s span) ruler(gutter, columns, width int) (rule, numbers string) {
	dashes := slices.Repeat([]string{"─"}, columns)
	for _, tick := range s.ticks() {
		at, size := s.step(tick.Value, columns), terminal.Width(tick.Label)
		start := min(max(gutter+1+at-size/2, 0), width-size)
		if numbers == "" || start > terminal.Width(numbers) {
			dashes[at], numbers = "┬", terminal.AlignLeft(numbers, start)+tick.Label
		}
	}
	return strings.Repeat(" ", gutter) + "└" + strings.Join(dashes, ""), numbers
}
