package render

import (
	"fmt"
	"io"
	"strings"

	"github.com/hxsql/hxsql/internal/terminal"
)

// markdownEscapes keep a value from ending its cell or turning into HTML.
var markdownEscapes = strings.NewReplacer(`\`, `\\`, "|", `\|`, "<", `\<`, "\r\n", "<br>", "\n", "<br>")

// writeMarkdown always writes the header, without which there is no table.
func writeMarkdown(w io.Writer, r *result) {
	columns := make([][]string, len(r.names))
	add := func(i int, text string) {
		columns[i] = append(columns[i], terminal.Printable(markdownEscapes.Replace(text)))
	}
	for i, name := range r.names {
		add(i, name)
	}
	for row := range r.all() {
		for i, v := range row {
			add(i, v.String())
		}
	}
	if r.err != nil {
		return
	}
	rule := make([]string, len(columns))
	for i, cells := range columns {
		width, align, mark := terminal.Widest(cells), terminal.AlignLeft, "-"
		if IsNumeric(r.types[i]) {
			align, mark = terminal.AlignRight, ":"
		}
		for j, cell := range cells {
			cells[j] = align(cell, width)
		}
		rule[i] = strings.Repeat("-", width+1) + mark
	}
	for j := 0; j < len(columns[0]) && !r.cancelled(); j++ {
		for _, cells := range columns {
			fmt.Fprintf(w, "| %s ", cells[j])
		}
		fmt.Fprintln(w, "|")
		if j == 0 {
			fmt.Fprintf(w, "|%s|\n", strings.Join(rule, "|"))
		}
	}
}
