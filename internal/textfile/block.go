package textfile

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

const blockSize = 512 << 10

// A Block is a run of whole rows. Blocks can be read at the same time.
type Block struct {
	file      *File
	text      string
	firstLine int
	last      bool   // of its file
	row, rest string // the ends of text from the current row and from the next
	cells     []string
	queued    []string // the cells of the rows that the current message has yet to give
}

func (f *File) block(text string, firstLine int, last bool) *Block {
	return &Block{file: f, text: text, firstLine: firstLine, last: last, rest: text}
}

// Blocks reads the file's rows from first to last. It ends after an error.
func (f *File) Blocks() iter.Seq2[*Block, error] {
	return func(yield func(*Block, error) bool) {
		if err := f.cutBlocks(func(b *Block) bool { return yield(b, nil) }); err != nil {
			yield(nil, err)
		}
	}
}

func (f *File) cutBlocks(yield func(*Block) bool) error {
	s, err := f.open()
	if err != nil {
		return err
	}
	defer s.close()
	preamble, err := s.extend("", f.start)
	line, text := 1+strings.Count(preamble, "\n"), ""
	for err == nil {
		if len(text) > maxRecord {
			return f.errLongRecord(line)
		}
		if text, err = s.extend(text, max(blockSize, min(len(text), maxRecord+1-len(text)))); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		n, last := len(text), errors.Is(err, io.EOF)
		if !last {
			n = f.syntax.whole(text)
		}
		if !yield(f.block(text[:n], line, last)) {
			return nil
		}
		line, text = line+strings.Count(text[:n], "\n"), text[n:]
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// Next returns the trimmed cells of the next row, one for each name, or io.EOF.
// They last until the next call. After a malformed row, reading can go on.
// Empty rows, remarks, repeats of the header and a trailer are not rows.
func (b *Block) Next() ([]string, error) {
	width := len(b.file.Names)
	if b.file.Keyed {
		return b.nextEvent(width)
	}
	for b.rest != "" {
		b.row = b.rest
		b.cells, b.rest, _ = b.file.syntax.split(b.row, b.cells[:0])
		switch cells := b.cells; {
		case blank(cells), slices.Equal(cells, b.file.header):
		case isRemark(cells[0]) && (len(cells) != width || blank(cells[1:])):
		case b.last && b.isTrailer(cells):
		case b.last && b.endsWith(cells[0], "total", "totals", "grand total", "sum"): // its sum of times may pass for a time
			return nil, b.Locate(fmt.Errorf("%q begins a row of totals", cells[0]))
		case len(cells) < width || !blank(cells[width:]):
			return b.mend(width)
		default:
			return cells[:width], nil
		}
	}
	return nil, io.EOF
}

// nextEvent is Next for JSON, where a message may hold many rows, and is a row even if it has no values.
func (b *Block) nextEvent(width int) ([]string, error) {
	for len(b.queued) == 0 {
		if b.rest == "" {
			return nil, io.EOF
		}
		var err error
		b.row = b.rest
		if b.cells, b.rest, err = b.file.syntax.split(b.row, b.cells[:0]); err != nil {
			return nil, b.Locate(err)
		}
		b.queued = b.cells
	}
	cells := b.queued[:width]
	b.queued = b.queued[width:]
	return cells, nil
}

// isTrailer knows the record that closes an exchange's file. It is labelled, as in
// END|20240314|50, or it repeats the record that opened the file under another label.
func (b *Block) isTrailer(cells []string) bool {
	if !b.atLastRow() {
		return false
	}
	filled := slices.DeleteFunc(slices.Clone(cells), func(cell string) bool { return cell == "" })
	if len(filled) > len([]string{"label", "date", "count"}) || len(filled) >= len(b.file.Names) {
		return false
	}
	words, opening := strings.Fields(strings.Join(filled, " ")), b.file.opening
	repeats := len(opening) > 1 && len(words) > 1 && isWord(words[0]) && slices.Equal(words[1:], opening[1:])
	return repeats || b.endsWith(cells[0], "end", "eof", "trailer")
}

// endsWith reports whether the current row is the block's last and begins with
// one of the labels. A label that other rows have too is a symbol.
func (b *Block) endsWith(label string, labels ...string) bool {
	return b.atLastRow() && slices.Contains(labels, strings.ToLower(label)) && strings.Count(b.text, label) == 1
}

func (b *Block) atLastRow() bool { return strings.TrimLeft(b.rest, " \t\r\n,;|") == "" }

// Locate puts the file and line of the current row before an error.
func (b *Block) Locate(err error) error {
	line := b.firstLine + strings.Count(b.text[:len(b.text)-len(b.row)], "\n")
	return fmt.Errorf("%s, line %d: %w", b.file.Name, line, err)
}

func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}

// isRemark knows a comment or a Markdown fence, but not a spreadsheet's #N/A.
func isRemark(text string) bool {
	return text == "#" || strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```")
}
