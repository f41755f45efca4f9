package textfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// raggedness says which rows of another width than the header's are sound.
type raggedness struct {
	short bool   // they leave off their last cells
	joint string // if not empty, they have this delimiter in their last cell, unquoted
}

// allowRagged accepts rows of another width if the file makes a habit of them, and
// none shows that cells have slipped. It returns the names, with a blank for each column that has none.
func (f *File) allowRagged(g grid, names []string, rows [][]string) []string {
	const habit = 2 // a single row is as likely damaged
	var even, short, long [][]string
	width, widest := len(names), len(names)
	for _, row := range rows {
		switch {
		case isRemark(row[0]):
		case len(row) < width:
			short = append(short, row)
		case blank(row[width:]):
			even = append(even, row)
		default:
			long, widest = append(long, row), max(widest, len(row))
		}
	}
	d, delimited := g.syntax.(delimiter)
	sound := func(odd [][]string) bool {
		return f.options.Ragged || delimited && len(odd) >= habit && inStep(odd, even)
	}
	if f.ragged.short = sound(short); f.ragged.short && short != nil {
		f.notef("rows that are shorter than the header lack their last cells")
	}
	if !sound(long) || !f.options.Ragged && d == ',' && slices.ContainsFunc(long, splitsNumber) {
		return names
	}
	switch unnamed := unnamedColumn(names, long); {
	case even == nil && widest == width+1 && unnamed >= 0:
		f.notef("the header has no name for column %d", 1+unnamed)
		return slices.Insert(names, unnamed, "")
	case !slices.ContainsFunc(slices.Concat(even, long), func(row []string) bool { return isValue(row[width-1]) }):
		if f.ragged.joint = " "; delimited {
			f.ragged.joint = string(rune(d))
		}
		if long != nil {
			f.notef("in rows that are longer than the header, the last column takes the rest")
		}
	case long != nil:
		f.notef("rows are longer than the header; the columns past it have no names")
		f.ragged.short = f.ragged.short || even != nil || slices.ContainsFunc(long, func(row []string) bool { return len(row) < widest })
		return append(names, make([]string, widest-width)...)
	}
	return names
}

// inStep reports whether odd rows have values and words in the columns in which the even rows do.
func inStep(odd, even [][]string) bool {
	if even == nil {
		even = odd[:1]
	}
	for column := range even[0] {
		for _, is := range []func(string) bool{isValue, isWord} {
			strays := func(row []string) bool {
				return column < len(row) && !spelling.Missing(row[column]) && !is(row[column])
			}
			agrees := func(row []string) bool { return column < len(row) && is(row[column]) }
			if slices.ContainsFunc(even, agrees) && !slices.ContainsFunc(even, strays) && slices.ContainsFunc(odd, strays) {
				return false
			}
		}
	}
	return true
}

// splitsNumber reports whether a comma may have cut a number of the row in two, as in 1,199.75 or 50,01.
func splitsNumber(row []string) bool {
	pointless := !slices.ContainsFunc(row, func(cell string) bool { return spelling.MarkOf(cell) == spelling.Point })
	for i := 1; i < len(row); i++ {
		joined := row[i-1] + "," + row[i]
		if _, err := spelling.ParseNumber(joined, spelling.Point); err == nil {
			return true
		}
		if _, err := spelling.ParseNumber(joined, spelling.Comma); err == nil && pointless && row[i] != "" && row[i-1] != "" {
			return true
		}
	}
	return false
}

// unnamedColumn returns the column that a header has left out, if the rows show it, or else -1: the time of day
// after a date, under one name for both; or the names of the rows, which R and pandas number or give a time.
func unnamedColumn(names []string, rows [][]string) int {
	if rows == nil {
		return -1
	}
	namesTime := func(name string) bool {
		name = strings.ToLower(name)
		return strings.Contains(name, "time") || strings.Contains(name, "date") || name == "t" || name == "ts"
	}
	isClock := func(cell string) bool { return isTime(cell) && strings.Contains(cell, ":") }
	first, last := rows[0], rows[len(rows)-1]
	for i, name := range names {
		if namesTime(name) && isTime(first[i]) && !isClock(first[i]) && isClock(first[i+1]) && !slices.ContainsFunc(names[i+1:], namesTime) {
			return i + 1
		}
	}
	numbered := first[0] == "0" && last[0] == fmt.Sprint(len(rows)-1) || first[0] == "1" && last[0] == fmt.Sprint(len(rows))
	if numbered && !strings.Contains(strings.ToLower(names[0]), "id") || isClock(first[0]) && !slices.ContainsFunc(names, namesTime) {
		return 0
	}
	return -1
}

// mend gives the current row the table's width, if it is sound. A last row
// of one cell, without a line end, was cut off.
func (b *Block) mend(width int) ([]string, error) {
	switch ragged, n := b.file.ragged, len(b.cells); {
	case n < width && ragged.short && (n > 1 || b.rest != "" || strings.HasSuffix(b.text, "\n")):
		b.cells = append(b.cells, make([]string, width-n)...)
	case n > width && ragged.joint != "":
		b.cells[width-1] = strings.Join(b.cells[width-1:], ragged.joint)
	default:
		return nil, b.Locate(fmt.Errorf("the table has %d columns, but the row has %d; if such rows are sound, give --ragged (ragged := in SQL)", width, n))
	}
	return b.cells[:width], nil
}
