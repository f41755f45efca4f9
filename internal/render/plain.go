package render

import (
	"fmt"
	"io"
	"strings"

	"github.com/hxsql/hxsql/internal/terminal"
)

// writeDelimited writes a line for each row. It gives up when w fails, and so
// do the other writers: w keeps its error for Flush.
func writeDelimited(w io.Writer, r *result, opts Options, separator string, field func(value) string) {
	var line []byte
	newline := textOr(opts.Newline, "\n")
	write := func(row []value) error {
		line = line[:0]
		for _, v := range row {
			line = append(append(line, field(v)...), separator...)
		}
		_, err := w.Write(append(line[:len(line)-len(separator)], newline...))
		return err
	}
	if !opts.NoHeader {
		header := make([]value, len(r.names))
		for i, name := range r.names {
			header[i].text = name
		}
		_ = write(header)
	}
	for row := range r.all() {
		if write(row) != nil {
			return
		}
	}
}

// writeCSV quotes a value that would read as NULL, which encoding/csv cannot.
func writeCSV(w io.Writer, r *result, opts Options) {
	separator := textOr(opts.Separator, ",")
	special := "\"\r\n" + separator + textOr(opts.Newline, "")
	writeDelimited(w, r, opts, separator, func(v value) string {
		if v.null || v.text != "" && v.text != r.null && !strings.ContainsAny(v.text, special) {
			return v.text
		}
		return `"` + strings.ReplaceAll(v.text, `"`, `""`) + `"`
	})
}

// writeLines writes "name = value" lines, with an empty line between rows.
func writeLines(w io.Writer, r *result) {
	width, gap := terminal.Widest(r.names), ""
	for row := range r.all() {
		if _, err := io.WriteString(w, gap); err != nil {
			return
		}
		for i, v := range row {
			fmt.Fprintf(w, "%s = %s\n", terminal.AlignRight(r.names[i], width), v)
		}
		gap = "\n"
	}
}

// writePlan writes the drawing that EXPLAIN returns.
func writePlan(w io.Writer, r *result) {
	for row := range r.all() {
		fmt.Fprintln(w, strings.TrimRight(row[1].text, "\n"))
	}
}
