package render

import "github.com/hxsql/hxsql/internal/terminal"

// The widths that a summary is laid out for when there is room, and when there is not.
const (
	wideSummary   = 56
	narrowSummary = 24
)

// A summary is the few lines that stand for a fit in a table.
type summary []paragraph

// A paragraph arranges itself for a width, and exceeds it only if it must.
type paragraph interface {
	arrange(width int) []string
}

func (s summary) arrange(width int) []string {
	var lines []string
	for _, p := range s {
		lines = append(lines, p.arrange(width)...)
	}
	return lines
}

func (s summary) widths() (natural, least int) {
	return terminal.Widest(s.arrange(wideSummary)), terminal.Widest(s.arrange(narrowSummary))
}

// lines is arrange for a width that must not be exceeded.
func (s summary) lines(width int) []string {
	var lines []string
	for _, line := range s.arrange(width) {
		lines = append(lines, terminal.Wrap(line, width, 0)...)
	}
	return lines
}

// prose is a paragraph of running text.
type prose string

func (p prose) arrange(width int) []string {
	return terminal.Wrap(terminal.Printable(string(p)), width, 0)
}

// phrases is a paragraph of short facts, which breaks only between them.
type phrases []string

func (p phrases) arrange(width int) []string {
	const separator = " · "
	var lines []string
	for _, phrase := range p {
		phrase = terminal.Truncate(terminal.Printable(phrase), wideSummary)
		if last := len(lines) - 1; last >= 0 && terminal.Width(lines[last]+separator+phrase) <= width {
			lines[last] += separator + phrase
		} else {
			lines = append(lines, phrase)
		}
	}
	return lines
}

// estimate is a named number and what follows it, such as " ± 0.01".
type estimate struct{ name, value, spread string }

// estimates is a paragraph of estimates: in two aligned columns if they fit,
// else in one, else unaligned.
type estimates []estimate

func (e estimates) arrange(width int) []string {
	half := (len(e) + 1) / 2
	left, right := e[:half].stack(), e[half:].stack()
	if indent := terminal.Widest(left) + 3; indent+terminal.Widest(right) <= width {
		for i, line := range right {
			left[i] = terminal.AlignLeft(left[i], indent) + line
		}
		return left
	}
	lines := e.stack()
	if terminal.Widest(lines) > width {
		for i, x := range e {
			lines[i] = x.name + " " + x.value + x.spread
		}
	}
	return lines
}

func (e estimates) stack() []string {
	nameWidth, valueWidth := 0, 0
	for _, x := range e {
		nameWidth, valueWidth = max(nameWidth, terminal.Width(x.name)), max(valueWidth, terminal.Width(x.value))
	}
	lines := make([]string, len(e))
	for i, x := range e {
		lines[i] = terminal.AlignLeft(x.name, nameWidth) + " " + terminal.AlignRight(x.value, valueWidth) + x.spread
	}
	return lines
}
