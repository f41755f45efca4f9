package textfile

import "strings"

// A delimiter is the syntax of CSV and its kin. Unlike encoding/csv it does
// not copy, and a stray quote stays in its cell and cannot swallow later rows.
type delimiter byte

func (d delimiter) whole(text string) int {
	text = text[:strings.LastIndexByte(text, '\n')+1]
	if !strings.Contains(text, `"`) {
		return len(text)
	}
	var cells []string
	for rest := text; rest != ""; {
		record, after, unclosed := d.record(rest, cells[:0])
		if unclosed {
			return len(text) - len(rest)
		}
		cells, rest = record, after
	}
	return len(text)
}

func (d delimiter) split(text string, cells []string) ([]string, string, error) {
	cells, rest, _ := d.record(text, cells)
	return cells, rest, nil
}

// record is split, and also reports a quote that more text might close.
func (d delimiter) record(text string, cells []string) (record []string, rest string, unclosed bool) {
	for {
		end := d.cellEnd(text, 0)
		cell := trim(text[:end])
		if cell != "" && cell[0] == '"' {
			from := strings.IndexByte(text, '"') + 1
			to := closingQuote(text, from)
			if to < 0 {
				unclosed = true
			} else if after := d.cellEnd(text, to+1); trim(text[to+1:after]) == "" {
				cell, end = trim(strings.ReplaceAll(text[from:to], `""`, `"`)), after
			}
		}
		cells = append(cells, cell)
		if end == len(text) {
			return cells, "", unclosed
		}
		if text[end] == '\n' {
			return cells, text[end+1:], unclosed
		}
		text = text[end+1:]
	}
}

// cellEnd returns the position of the first delimiter or line end from i on.
func (d delimiter) cellEnd(text string, i int) int {
	for i < len(text) && text[i] != byte(d) && text[i] != '\n' {
		i++
	}
	return i
}

// closingQuote returns the position of the first quote from i on that is not doubled, or -1.
func closingQuote(text string, i int) int {
	for {
		n := strings.IndexByte(text[i:], '"')
		if n < 0 {
			return -1
		}
		if i += n; !strings.HasPrefix(text[i:], `""`) {
			return i
		}
		i += 2
	}
}
