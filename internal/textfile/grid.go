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
	delimiter delimiter
	rows      [][]string
	starts    []int // where each row begins in the text, and then where the last ends
	width     int   // the commonest number of cells
	regular   int   // how many rows have that number
}

// bestGrid picks the delimiter that gives the most rows one width. The comma
// comes last because it also stands in numbers and times.
func bestGrid(head string) grid {
	column := newGrid(head, '\n')
	best := column
	for _, d := range []delimiter{'\t', ';', '|', ','} {
		if strings.IndexByte(head, byte(d)) < 0 {
			continue
		}
		if g := newGrid(head, d); g.width > 1 && (best.width == 1 || g.regular > best.regular) {
			best = g
		}
	}
	if best.delimiter == ',' && len(best.rows[0]) == 1 && column.isOneNamedColumn() {
		return column
	}
	return best
}

func newGrid(head string, d delimiter) grid {
	g := grid{delimiter: d, width: 1}
	widths := map[int]int{}
	rest := head
	for rest != "" && len(g.rows) < gridRows {
		var cells []string
		start := len(head) - len(rest)
		if cells, rest, _ = d.record(rest, nil); blank(cells) {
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
	if _, err := spelling.ParseTime(cell, spelling.NoOrder); !errors.Is(err, spelling.ErrNotTime) {
		return true
	}
	_, err := spelling.ParseNumber(cell, spelling.NoMark)
	return !errors.Is(err, spelling.ErrNotNumber)
}
