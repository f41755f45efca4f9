package textfile

import (
	"slices"
	"strings"
)

// spaces is the syntax of cells with runs of spaces between them.
type spaces struct {
	stamps bool // a date and the time of day after it are one cell
}

// spacedGrid splits at spaces. A date and a time are one cell only if the header has one name for both.
func spacedGrid(head string) grid {
	apart, joined := newGrid(head, spaces{}), newGrid(head, spaces{stamps: true})
	hasHeader := func(g grid) bool {
		return slices.ContainsFunc(g.rows, func(row []string) bool { return len(row) == g.width && !slices.ContainsFunc(row, isValue) })
	}
	if !hasHeader(apart) && hasHeader(joined) {
		return joined
	}
	return apart
}

func (spaces) whole(text string) int { return strings.LastIndexByte(text, '\n') + 1 }

func (s spaces) split(text string, cells []string) ([]string, string, error) {
	line, rest, _ := strings.Cut(text, "\n")
	line = trim(line)
	if remark, ok := strings.CutPrefix(line, "# "); ok { // it may be the header, so the mark stays with the first name
		line = strings.TrimLeft(remark, " ")
		cells, line = append(cells, "# "+line[:wordEnd(line)]), trim(line[wordEnd(line):])
	}
	for line != "" {
		end := wordEnd(line)
		cell := line[:end]
		switch after := trim(line[end:]); {
		case line[0] == '"' && closingQuote(line, 1) > 0:
			end = closingQuote(line, 1) + 1
			cell = trim(line[1 : end-1])
		case s.stamps && strings.Contains(after[:wordEnd(after)], ":") && isTime(cell+" "+after[:wordEnd(after)]):
			end = len(line) - len(after) + wordEnd(after)
			cell = line[:end]
		}
		cells, line = append(cells, cell), trim(line[end:])
	}
	return cells, rest, nil
}

func wordEnd(text string) int {
	if i := strings.IndexAny(text, " \t"); i >= 0 {
		return i
	}
	return len(text)
}
