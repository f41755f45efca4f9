package textfile

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"
)

const (
	blockSize = 512 << 10
	maxRecord = 16 << 20
)

// A Block is a run of whole rows. Blocks can be read at the same time.
type Block struct {
	file      *File
	text      string
	firstLine int
	last      bool   // of its file
	row, rest string // the ends of text from the current row and from the next
	cells     []string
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
	s, err := open(f.Path, f.encoding)
	if err != nil {
		return err
	}
	defer s.close()
	preamble, err := s.extend("", f.start)
	line, text := 1+strings.Count(preamble, "\n"), ""
	for err == nil {
		if len(text) > maxRecord {
			return fmt.Errorf("%s, line %d: the row does not end; look there for a quote or brace that is not closed", f.Path, line)
		}
		text, err = s.extend(text, blockSize)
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

// extend appends n bytes of the stream to text. With fewer it returns io.EOF.
func (s *stream) extend(text string, n int) (string, error) {
	var b strings.Builder
	b.Grow(len(text) + n)
	b.WriteString(text)
	_, err := io.CopyN(&b, s, int64(n))
	return b.String(), err
}

// Next returns the trimmed cells of the next row, one for each name, or io.EOF.
// They last until the next call. After a malformed row, reading can go on.
// Empty rows, remarks and repeats of the header are not rows.
func (b *Block) Next() ([]string, error) {
	width := len(b.file.Names)
	_, keyed := b.file.syntax.(objects)
	for b.rest != "" {
		var err error
		b.row = b.rest
		if b.cells, b.rest, err = b.file.syntax.split(b.row, b.cells[:0]); err != nil {
			return nil, b.Locate(err)
		}
		switch cells := b.cells; {
		case keyed && len(cells) > 0: // an object is a row even if it has no values
			return cells, nil
		case blank(cells), slices.Equal(cells, b.file.header):
		case isRemark(cells[0]) && (len(cells) != width || blank(cells[1:])):
		case len(cells) < width || !blank(cells[width:]):
			return nil, b.Locate(fmt.Errorf("the table has %d columns, but the row has %d", width, len(cells)))
		case b.last && b.isTotals(cells[0]):
			return nil, b.Locate(fmt.Errorf("%q begins a row of totals", cells[0]))
		default:
			return cells[:width], nil
		}
	}
	return nil, io.EOF
}

// isTotals knows a spreadsheet's last row, whose sum of times may pass for a
// time. A label that other rows have too is a symbol.
func (b *Block) isTotals(label string) bool {
	if strings.TrimLeft(b.rest, " \t\r\n,;|") != "" {
		return false
	}
	return slices.Contains([]string{"total", "totals", "grand total", "sum"}, strings.ToLower(label)) && strings.Count(b.text, label) == 1
}

// Locate puts the file and line of the current row before an error.
func (b *Block) Locate(err error) error {
	line := b.firstLine + strings.Count(b.text[:len(b.text)-len(b.row)], "\n")
	return fmt.Errorf("%s, line %d: %w", b.file.Path, line, err)
}

func blank(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" })
}

// isRemark knows a comment or a Markdown fence, but not a spreadsheet's #N/A.
func isRemark(text string) bool {
	return text == "#" || strings.HasPrefix(text, "# ") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "```")
}
