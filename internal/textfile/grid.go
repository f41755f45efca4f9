package textfile

import (
	"errors"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// gridRows is how many rows are looked at to find the delimiter and the header.
const gridRows = 200

// A grid is the head of a file as one delimiter splits it, without empty rows.
type grid struct {
	syntax  syntax
	rows    [][]string
	starts  []int // where each row begins in the text, and then where the last ends
	width   int   // the commonest number of cells
	regular int   // how many rows have that number
}

// bestGrid picks the delimiter that gives the most rows one width. The comma
// comes late because it also stands in numbers and times, and spaces only where nothing else does.
func bestGrid(head string) grid {
	column := newGrid(head, delimiter('\n'))
	best := column
	for _, d := range []delimiter{'\t', ';', '|', ','} {
		if strings.IndexByte(head, byte(d)) < 0 {
			continue
		}
		if g := newGrid(head, d); g.width > 1 && (best.width == 1 || g.regular > best.regular) {
			best = g
		}
	}
	switch {
	case best.syntax == delimiter(',') && len(best.rows[0]) == 1 && column.isOneNamedColumn():
		return column
	case len(best.valueColumns()) == 0 || best.syntax == delimiter(',') && 2*best.regular < len(best.rows):
		if g := spacedGrid(head); g.width > 1 && len(g.valueColumns()) > 0 && (best.width == 1 || g.regular >= best.regular) {
			return g
		}
	case best.syntax == delimiter(',') && len(best.valueColumns()) < best.width: // the commas may be decimal
		if g := spacedGrid(head); len(g.valueColumns()) == g.width && g.width > len(best.valueColumns()) && g.regular >= best.regular {
			return g
		}
	}
	return best
}

func newGrid(head string, s syntax) grid {
	g := grid{syntax: s, width: 1}
	widths := map[int]int{}
	rest := head
	for rest != "" && len(g.rows) < gridRows {
		var cells []string
		start := len(head) - len(rest)
		if cells, rest, _ = s.split(rest, nil); blank(cells) {
			continue
		}
		g.rows, g.starts = append(g.rows, cells), append(g.starts, start)
		if widths[len(cells)]++; widths[len(cells)] >= g.regular {
			g.width, g.regular = len(cells), widths[len(cells)]
		}
	}
	g.starts = append(g.starts, len(head)-len(rest))
	return g
}

// isOneNamedColumn reports whether each line but the first is a single value, such as 12,5.
func (g grid) isOneNamedColumn() bool {
	return !slices.ContainsFunc(g.rows[1:], func(row []string) bool { return !isValue(row[0]) })
}

// isFixedWidth reports whether the lines have one length, and yet no delimiter
// or run of spaces splits them evenly into values.
func (g grid) isFixedWidth(head string) bool {
	const fewestRows, shortestLine = 5, 20
	_, spaced := g.syntax.(spaces)
	if len(g.rows) < fewestRows || !spaced && g.width > 1 {
		return false
	}
	body := strings.Split(strings.TrimRight(head[g.starts[1]:g.starts[len(g.rows)-1]], "\r\n"), "\n") // less a header and a trailer
	length := len(strings.TrimRight(body[0], "\r"))
	if length < shortestLine || slices.ContainsFunc(body, func(line string) bool { return len(strings.TrimRight(line, "\r")) != length }) {
		return false
	}
	middle := g.rows[len(g.rows)/2]
	if !spaced {
		return !isValue(middle[0]) && !strings.ContainsAny(middle[0], ":/-") || isRunOn(middle[0])
	}
	return g.regular < len(g.rows)-2 || slices.ContainsFunc(middle, isRunOn)
}

// isRunOn reports whether a cell is several fields without a gap: more digits
// than a number has, or a time of day's digits with a letter straight after.
func isRunOn(cell string) bool {
	rest := strings.TrimLeft(cell, "0123456789")
	digits := len(cell) - len(rest)
	return digits > len("20240131093000123456789") || digits >= len("093000123") && rest != "" && rest[0] >= 'A' && rest[0] <= 'Z' && !isValue(cell)
}

// valueColumns returns the columns that mostly hold values, judged well below any title.
func (g grid) valueColumns() []int {
	var columns []int
	body := g.rows[len(g.rows)/2:]
	for column := range g.width {
		values := 0
		for _, row := range body {
			if column < len(row) && isValue(row[column]) {
				values++
			}
		}
		if values > 0 && 2*values >= len(body) {
			columns = append(columns, column)
		}
	}
	return columns
}

// isValue reports whether a cell is a number or a time.
func isValue(cell string) bool {
	if isTime(cell) {
		return true
	}
	_, err := spelling.ParseNumber(cell, spelling.NoMark)
	return !errors.Is(err, spelling.ErrNotNumber)
}

func isTime(cell string) bool {
	_, err := spelling.ParseTime(cell, spelling.NoOrder)
	return !errors.Is(err, spelling.ErrNotTime)
}
