package render

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/terminal"
)

const (
	maxHeadingLines = 2
	countedRows     = 10 // a result of this many rows has its size written below it
)

// table draws a result in a box.
type table struct {
	w       io.Writer
	painter terminal.Painter
	heading bool
	rows    int // shown
	gap     int // the row before which others were left out, or -1
	// maxLines is how many lines a text may wrap to; 0 sets no limit.
	maxLines int
}

func writeTable(w io.Writer, r *result, opts Options, painter terminal.Painter) {
	columns, warnings := readColumns(r, opts)
	if r.err != nil {
		return
	}
	t := table{w: w, painter: painter, heading: !opts.NoHeader, rows: len(columns[0].cells), gap: -1}
	if t.rows < r.total {
		t.gap = headRows(t.rows)
	}
	blocks := layOut(columns, opts.Width)
	if opts.MaxRows > 0 { // a short result may spend its unused rows on wrapping, and on more blocks
		room := max(opts.MaxRows/max(t.rows, 1), 1)
		t.maxLines, blocks = room, blocks[:min(len(blocks), room)]
	}
	for _, block := range blocks {
		t.writeBlock(block, r.cancelled)
	}
	shown := len(slices.Concat(blocks...))
	if t.heading && (r.total == 0 || r.total >= countedRows) || t.rows < r.total || shown < len(columns) {
		t.writeSize(size(r.total, t.rows, "row")+", "+size(len(columns), shown, "column"), shown < len(columns), opts.Width)
	}
	for _, text := range warnings {
		for _, line := range prose(text).arrange(cmp.Or(max(opts.Width, 0), len(text))) {
			fmt.Fprintln(w, line)
		}
	}
}

func (t table) writeSize(text string, columnsHidden bool, screen int) {
	if columnsHidden {
		text += "; .mode line shows all"
	}
	if screen <= 0 {
		screen = len(text)
	}
	for _, line := range terminal.Wrap(text, screen, 0) {
		fmt.Fprintln(t.w, t.painter.Paint(terminal.Faint, line))
	}
}

func size(total, shown int, noun string) string {
	text := fmt.Sprintf("%d %s", total, noun)
	if total != 1 {
		text += "s"
	}
	if shown < total {
		text += fmt.Sprintf(" (%d shown)", shown)
	}
	return text
}

func (t table) writeBlock(block []*column, cancelled func() bool) {
	t.writeRule(block, "┌", "┬", "┐")
	if t.heading {
		t.writeRow(block, func(c *column) piece {
			return piece{terminal.Wrap(c.name, c.width, maxHeadingLines), terminal.Centre, terminal.Bold}
		})
		t.writeRow(block, func(c *column) piece {
			return piece{terminal.Wrap(c.label, c.width, 1), terminal.Centre, terminal.Faint}
		})
	}
	// Rows of several lines need rules to tell them apart.
	ruled := slices.ContainsFunc(block, func(c *column) bool {
		return slices.ContainsFunc(c.cells, func(cell cell) bool { return cell.summary != nil })
	})
	for i := 0; i < t.rows && !cancelled(); i++ {
		if i == 0 && t.heading || i > 0 && ruled {
			t.writeRule(block, "├", "┼", "┤")
		}
		t.writeRow(block, func(c *column) piece { return t.cellPiece(c, i) })
		if i+1 == t.gap {
			t.writeRow(block, func(*column) piece { return piece{[]string{"⋮"}, terminal.Centre, terminal.Faint} })
		}
	}
	t.writeRule(block, "└", "┴", "┘")
}

// A piece is what one column contributes to a row.
type piece struct {
	lines []string
	align func(text string, width int) string
	style terminal.Style
}

func (t table) cellPiece(c *column, i int) piece {
	p := piece{c.lines(i, t.maxLines), terminal.AlignLeft, terminal.Plain}
	if c.numeric {
		p.lines, p.align = c.lines(i, 0), terminal.AlignRight
	}
	if c.cells[i].null {
		p.style = terminal.Faint
	}
	return p
}

func (t table) writeRow(block []*column, pieceOf func(*column) piece) {
	pieces, height := make([]piece, len(block)), 0
	for i, c := range block {
		pieces[i] = pieceOf(c)
		height = max(height, len(pieces[i].lines))
	}
	bar := t.painter.Paint(terminal.Faint, "│")
	for y := range height {
		var line strings.Builder
		for i, p := range pieces {
			text := ""
			if y < len(p.lines) {
				text = p.lines[y]
			}
			line.WriteString(bar + " " + t.painter.Paint(p.style, p.align(text, block[i].width)) + " ")
		}
		fmt.Fprintln(t.w, line.String()+bar)
	}
}

func (t table) writeRule(block []*column, left, middle, right string) {
	dashes := make([]string, len(block))
	for i, c := range block {
		dashes[i] = strings.Repeat("─", c.width+2)
	}
	fmt.Fprintln(t.w, t.painter.Paint(terminal.Faint, left+strings.Join(dashes, middle)+right))
}
