package terminal

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/rivo/uniseg"
)

// Width is the number of columns that a line of text takes.
func Width(text string) int {
	for i := range len(text) {
		if text[i] < ' ' || text[i] > '~' {
			return uniseg.StringWidth(text)
		}
	}
	return len(text)
}

// Widest is the greatest Width among the lines.
func Widest(lines []string) int {
	widest := 0
	for _, line := range lines {
		widest = max(widest, Width(line))
	}
	return widest
}

// Printable spells out control characters, as in \n, so that data can neither
// break a layout nor command the terminal.
func Printable(text string) string {
	if !strings.ContainsFunc(text, unicode.IsControl) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if unicode.IsControl(r) {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// AlignLeft pads text with spaces on its right, to the width.
func AlignLeft(text string, width int) string { return text + spaces(width-Width(text)) }

// AlignRight pads text with spaces on its left, to the width.
func AlignRight(text string, width int) string { return spaces(width-Width(text)) + text }

// Centre pads text with spaces on both sides, to the width.
func Centre(text string, width int) string {
	return AlignLeft(spaces((width-Width(text))/2)+text, width)
}

func spaces(n int) string { return strings.Repeat(" ", max(n, 0)) }

// Truncate shortens text to the width, and marks the cut.
func Truncate(text string, width int) string {
	if fitting(text, width) == len(text) {
		return text
	}
	if width <= 1 {
		return "…"
	}
	return text[:fitting(text, width-1)] + "…"
}

// Wrap breaks text into lines of the width, at spaces where it can. It gives
// at least one line and, unless maxLines is 0, truncates line number maxLines.
func Wrap(text string, width, maxLines int) []string {
	var lines []string
	for {
		end := fitting(text, width)
		if end == len(text) || len(lines)+1 == maxLines {
			return append(lines, Truncate(text, width))
		}
		next := end
		if space := strings.LastIndexByte(text[:end+1], ' '); space > 0 {
			end, next = space, space+1
		}
		lines, text = append(lines, text[:end]), text[next:]
	}
}

// fitting is the length in bytes of as many characters of text as fit in the
// width, and at least of one.
func fitting(text string, width int) int {
	end, state := 0, -1
	for end < len(text) {
		cluster, _, columns, next := uniseg.FirstGraphemeClusterInString(text[end:], state)
		if width -= columns; width < 0 && end > 0 {
			break
		}
		end, state = end+len(cluster), next
	}
	return end
}
