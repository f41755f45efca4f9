package textfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// findTable sets the delimiter, the names and the start of the rows.
func (f *File) findTable(h *head) (bool, error) {
	head := h.text
	if !h.all {
		head = head[:strings.LastIndexByte(head, '\n')+1]
	}
	g := bestGrid(head)
	if g.width > maxColumns {
		return false, f.errWide()
	}
	if g.isFixedWidth(head) {
		return false, fmt.Errorf("%s has fixed-width fields, which it does not mark: cut them out in SQL, as in "+
			"COPY (SELECT line[1:9] AS time, line[10:20] AS price FROM read_csv('FILE', columns := {line: 'VARCHAR'})) TO 'ticks.csv'", f.Name)
	}
	f.syntax = g.syntax
	header, first := g.findHeader()
	f.start, f.Headerless = g.starts[first], header < 0
	written := make([]string, g.width)
	if !f.Headerless {
		for _, cell := range g.rows[header] {
			f.header = append(f.header, strings.Clone(cell))
		}
		written = slices.Clone(f.header)
		written[0] = strings.TrimLeft(written[0], "# ")
	}
	for len(written) > 1 && written[len(written)-1] == "" && g.emptyFrom(first, len(written)-1) {
		written = written[:len(written)-1] // a delimiter ends each row
	}
	if written = f.allowRagged(g, written, g.rows[first:]); len(written) > maxColumns {
		return false, f.errWide()
	}
	for _, name := range written {
		f.addName(name)
	}
	var skipped []string
	for i := range first {
		if i != header {
			skipped = append(skipped, fmt.Sprint(1+strings.Count(head[:g.starts[i]], "\n")))
		}
	}
	if first > 0 && header != 0 {
		f.opening = strings.Fields(strings.Clone(strings.Join(g.rows[0], " ")))
	}
	if skipped != nil {
		f.notef("skipped text above the data, on line %s", strings.Join(skipped, ", "))
	}
	return true, nil
}

func (f *File) notef(format string, args ...any) {
	f.Notes = append(f.Notes, f.Name+": "+fmt.Sprintf(format, args...))
}

// findHeader returns the row of names, or -1, and the first row of data.
// The header is the fullest row above the data that has words over its values.
func (g grid) findHeader() (header, first int) {
	columns := g.valueColumns()
	if len(columns) == 0 {
		header = slices.IndexFunc(g.rows, func(row []string) bool { return len(row) == g.width })
		return header, header + 1
	}
	data := slices.IndexFunc(g.rows, func(row []string) bool {
		return len(row) == g.width && 2*count(row, columns, isValue) > len(columns)
	})
	header = -1
	for i, row := range g.rows[:max(data, 0)] {
		wideEnough := len(row) >= g.width-1 || len(row) > max(1, columns[len(columns)-1]) && distinctWords(row) == len(row)
		if 2*count(row, columns, isWord) >= len(columns) && wideEnough && (header < 0 || betterHeader(row, g.rows[header])) {
			header = i
		}
	}
	first = header + 1
	for first < data && count(g.rows[first], columns, isValue) == 0 { // units, or a title with no header
		first++
	}
	return header, first
}

// betterHeader reports whether row names more columns than an earlier one does.
// Between equals, titles and comments are above the header, and units below it.
func betterHeader(row, earlier []string) bool {
	if more := distinctWords(row) - distinctWords(earlier); more != 0 {
		return more > 0
	}
	isTitle := len(earlier) == 1 && strings.ContainsAny(earlier[0], " =")
	return isTitle || isRemark(earlier[0])
}

func distinctWords(row []string) int {
	words := slices.DeleteFunc(slices.Clone(row), func(cell string) bool { return !isWord(cell) })
	slices.Sort(words)
	return len(slices.Compact(words))
}

func isWord(cell string) bool { return !spelling.Missing(cell) && !isValue(cell) }

// count returns how many of a row's cells in the given columns pass a test.
func count(row []string, columns []int, test func(string) bool) int {
	n := 0
	for _, column := range columns {
		if column < len(row) && test(row[column]) {
			n++
		}
	}
	return n
}

// emptyFrom reports whether a column is empty from a row down.
func (g grid) emptyFrom(first, column int) bool {
	return !slices.ContainsFunc(g.rows[first:], func(row []string) bool { return column < len(row) && row[column] != "" })
}

// addName names the next column.
func (f *File) addName(written string) {
	name, _ := Text(written) // a garbled name does no harm
	if name = strings.ReplaceAll(name, "\x00", ""); name == "" {
		name = fmt.Sprint("column", len(f.Names))
	}
	free := name
	for i := 1; f.taken[strings.ToLower(free)]; i++ {
		free = fmt.Sprint(name, "_", i)
	}
	f.Names, f.Written, f.taken[strings.ToLower(free)] = append(f.Names, free), append(f.Written, name), true
}

// Garbled reports whether the header is in a code page that was not named.
func (f *File) Garbled() bool {
	return slices.ContainsFunc(f.header, func(name string) bool {
		_, err := Text(name)
		return err != nil
	})
}

// FreeName returns name, or name_1, name_2 and so on if it is taken in any letter case.
func FreeName(name string, taken []string) string {
	free := name
	for i := 1; slices.ContainsFunc(taken, func(other string) bool { return strings.EqualFold(other, free) }); i++ {
		free = fmt.Sprint(name, "_", i)
	}
	return free
}
