// Package terminal measures, wraps and colours text for a terminal.
package terminal

import (
	"io"
	"os"

	"golang.org/x/term"
)

// The size of a terminal that does not tell it.
const (
	DefaultWidth  = 80
	defaultHeight = 24
)

// Reads reports whether r is a terminal.
func Reads(r io.Reader) bool {
	file, ok := r.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Size measures the terminal that w is, in characters. It is zero if w is none.
func Size(w io.Writer) (width, height int) {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return 0, 0
	}
	if width, height, err := term.GetSize(int(file.Fd())); err == nil && width > 0 && height > 0 {
		return width, height
	}
	return DefaultWidth, defaultHeight
}

// Columns is the width of the terminal that w is, or 0 if it is none.
func Columns(w io.Writer) int {
	width, _ := Size(w)
	return width
}

// Capable reports whether w is a terminal that understands escape sequences.
func Capable(w io.Writer) bool {
	return Columns(w) > 0 && os.Getenv("TERM") != "dumb"
}

// Style is a look of text, as the parameters of its escape sequence.
type Style string

// The styles, from the terminal's own palette so that they suit its background.
const (
	Plain   Style = ""
	Bold    Style = "1"
	Faint   Style = "2"
	Red     Style = "31"
	Green   Style = "32"
	Yellow  Style = "33"
	Blue    Style = "34"
	Magenta Style = "35"
	Cyan    Style = "36"
)

// Painter applies styles. Its zero value leaves text as it is.
type Painter struct{ on bool }

// PainterFor paints if w is a capable terminal and NO_COLOR is not set.
func PainterFor(w io.Writer) Painter {
	return Painter{on: Capable(w) && os.Getenv("NO_COLOR") == ""}
}

// Paint returns text in the style.
func (p Painter) Paint(style Style, text string) string {
	if !p.on || style == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(style) + "m" + text + "\x1b[0m"
}
