package render

import (
	"regexp"
	"strings"

	"github.com/hxsql/hxsql/internal/terminal"
)

// How narrow a table may make a column of text, and a heading.
const (
	minTextWidth    = 20
	minHeadingWidth = 12
)

var (
	numericType = regexp.MustCompile(`^(U?(TINY|SMALL|BIG|HUGE)INT|U?INTEGER|BIGNUM|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\))$`)
	timeType    = regexp.MustCompile(`^(DATE|TIME[A-Z_ ]*)$`)
	typeDetail  = regexp.MustCompile(`(?s)\b(STRUCT|UNION|ENUM|TUPLE|MAP)\(.*\)`)
)

// IsNumeric reports whether a type, as DuckDB names it, is a kind of number.
func IsNumeric(sqlType string) bool { return numericType.MatchString(sqlType) }

// IsTime reports whether a type is a date, a time of day or a timestamp.
func IsTime(sqlType string) bool { return timeType.MatchString(sqlType) }

// A cell is a value in a table.
type cell struct {
	text    string
	null    bool
	summary summary // shown in place of the text, if the value holds a fit
}

// column is one column of a table.
type column struct {
	name, label string // label is the type, in short
	numeric     bool
	cells       []cell
	// The column looks best at its natural width and is of no use below the
	// least, since a number or a time that is cut short would mislead.
	natural, least, width int
}

// readColumns reads a result. Of a long one it keeps the first and last rows.
// The warnings are those to write below it.
func readColumns(r *result, opts Options) (columns []*column, warnings []string) {
	columns = make([]*column, len(r.names))
	for i, name := range r.names {
		columns[i] = &column{name: terminal.Printable(name)}
	}
	for row := range r.all() {
		for i, v := range row {
			columns[i].cells = append(columns[i].cells, cell{terminal.Printable(v.String()), v.null, summarise(v.tree)})
		}
	}
	if r.err != nil {
		return nil, nil
	}
	for _, c := range columns {
		if extra := len(c.cells) - opts.MaxRows; opts.MaxRows > 0 && extra > 0 {
			head := headRows(opts.MaxRows)
			c.cells = append(c.cells[:head], c.cells[head+extra:]...)
		}
	}
	warnings = gatherWarnings(columns, r.total)
	for i, c := range columns {
		c.measure(r.types[i], !opts.NoHeader)
	}
	return columns, warnings
}

func (c *column) measure(sqlType string, withHeading bool) {
	c.label, c.numeric = typeLabel(sqlType), IsNumeric(sqlType)
	whole := c.numeric || IsTime(sqlType) || sqlType == "UUID"
	c.natural, c.least = 1, 1
	widen := func(natural, least int) {
		c.natural, c.least = max(c.natural, natural), max(c.least, min(natural, least))
	}
	for _, cell := range c.cells {
		switch width := terminal.Width(cell.text); {
		case cell.summary != nil:
			widen(cell.summary.widths())
		case whole:
			widen(width, width)
		default:
			widen(width, minTextWidth)
		}
	}
	if withHeading {
		// A long name, such as an expression's, wraps before it widens the column much.
		widen(min(terminal.Width(c.name), max(c.natural, 2*minTextWidth)), minHeadingWidth)
		widen(terminal.Width(c.label), minHeadingWidth)
	}
}

// typeLabel shortens a type, as from STRUCT(a INTEGER)[] to struct[].
func typeLabel(sqlType string) string {
	label := strings.ReplaceAll(typeDetail.ReplaceAllString(sqlType, "$1"), " WITH TIME ZONE", "TZ")
	return terminal.Printable(strings.ToLower(strings.ReplaceAll(label, `"`, "")))
}

// lines lays out the cell of row i. Text takes at most maxLines, unless that is 0.
func (c *column) lines(i, maxLines int) []string {
	cell := c.cells[i]
	switch {
	case cell.summary != nil:
		return cell.summary.lines(c.width)
	case terminal.Width(cell.text) <= c.width:
		return []string{cell.text}
	}
	return terminal.Wrap(cell.text, c.width, maxLines)
}
