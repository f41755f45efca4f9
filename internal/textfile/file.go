// Package textfile finds the table in a CSV, TSV or JSON file and splits it
// into cells. It deals with all that is not a value: compression, encodings,
// line ends, delimiters, titles, headers and empty rows.
package textfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"
)

// headSize is how much text is looked at to learn a file's layout.
const headSize = 256 << 10

// A File is a text file whose layout is known.
type File struct {
	Path       string
	Names      []string   // distinct, whatever their letter case
	Headerless bool       // the names are column0, column1 and so on
	Sample     [][]string // the first well-formed rows; none if the file has no rows
	Notes      []string   // what was skipped or assumed

	encoding string
	syntax   syntax
	header   []string // as written, to know it when it comes again
	start    int      // where the rows begin in the decoded text
}

// A syntax splits text into records.
type syntax interface {
	// whole returns the length of the complete records that text begins with.
	whole(text string) int
	// split appends the cells of the first record and returns the text after it.
	split(text string, cells []string) (record []string, rest string, err error)
}

// Sniff learns the layout of a file from its head, and keeps up to sampleRows
// rows. The encoding is needed only for a legacy code page.
func Sniff(path, encoding string, sampleRows int) (*File, error) {
	f := &File{Path: path, encoding: encoding}
	head, all, err := f.readHead()
	if err != nil {
		return nil, err
	}
	if isBinary(head) {
		return nil, fmt.Errorf("%s is neither text nor Parquet: convert it to one of them", path)
	}
	if start, ok := jsonStart(head); ok {
		f.findKeys(head, start)
	} else {
		f.findTable(head)
	}
	rows := head[f.start:]
	if !all {
		rows = rows[:f.syntax.whole(rows)]
	}
	if err := f.takeSample(f.block(rows, 1+strings.Count(head[:f.start], "\n"), all), sampleRows); err != nil {
		return nil, err
	}
	if len(f.Sample) == 0 && !all {
		return nil, fmt.Errorf("%s does not begin with a table: it should have one row or one JSON object an event", path)
	}
	return f, nil
}

// isBinary reports whether over a hundredth of the head is control characters
// that text does not use. NUL is not among them, as exports pad with it.
func isBinary(head string) bool {
	controls := 0
	for c := '\x01'; c < '\t'; c++ {
		controls += strings.Count(head, string(c))
	}
	return 100*controls > len(head)
}

// readHead returns the first of the text, and whether that is all of it.
func (f *File) readHead() (head string, all bool, err error) {
	text, err := open(f.Path, f.encoding)
	if err != nil {
		return "", false, err
	}
	defer text.close()
	if head, err = text.extend("", headSize); errors.Is(err, io.EOF) {
		return head, true, nil
	}
	return head, false, err
}

// takeSample keeps the first rows. Malformed ones are left for the full read
// to report, unless there are no others.
func (f *File) takeSample(b *Block, rows int) error {
	var malformed error
	for len(f.Sample) < rows {
		cells, err := b.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			malformed = cmp.Or(malformed, err)
			continue
		}
		row := make([]string, len(cells))
		for i, cell := range cells {
			row[i] = strings.Clone(cell) // lets the head go
		}
		f.Sample = append(f.Sample, row)
	}
	if len(f.Sample) == 0 {
		return malformed
	}
	return nil
}
