// Package textfile finds the table in delimited text or JSON and splits it
// into cells. It deals with all that is not a value: compression, encodings,
// line ends, delimiters, titles, headers and empty rows.
package textfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/tidwall/gjson"
)

// headSize is how much text is looked at to learn a file's layout, unless its rows are very long.
const headSize = 256 << 10

// Options settle what a file may leave open.
type Options struct {
	Encoding   string // of a legacy code page
	SampleRows int
	Key        string // a column that is wanted, which picks among the lists of a JSON message
	Ragged     bool   // rows may be shorter or longer than the header
	Lenient    bool   // most rows may be malformed
}

// A File is a text file whose layout is known.
type File struct {
	Input
	Names      []string   // distinct, whatever their letter case
	Written    []string   // the names as the file has them
	Headerless bool       // the names are column0, column1 and so on
	Keyed      bool       // the names are the keys of JSON, with a point after that of each object
	List       string     // the key of the list in each JSON message whose elements are the rows
	Sample     [][]string // the first well-formed rows; none if the file has no rows
	Notes      []string   // what was skipped or assumed

	options Options
	syntax  syntax
	header  []string // as written, to know it when it comes again
	opening []string // the words of a first line that is above the data
	start   int      // where the rows begin in the decoded text
	ragged  raggedness
	wrapper *wrapper        // of a JSON document that has its rows in a list
	taken   map[string]bool // the names, in lower case
}

// A syntax splits text into records.
type syntax interface {
	// whole returns the length of the complete records that text begins with.
	whole(text string) int
	// split appends the cells of the first record and returns the text after it.
	split(text string, cells []string) (record []string, rest string, err error)
}

// A head is the first of a file's text.
type head struct {
	text string
	all  bool
}

// layouts are tried in turn. Each reports whether the text is of its kind, and then has set the syntax and the names.
var layouts = []func(*File, *head) (bool, error){
	(*File).findDocument,
	(*File).findMessages,
	(*File).findTable,
}

// Sniff learns the layout of a file from its head, and keeps its first rows.
func Sniff(in Input, o Options) (*File, error) {
	f := &File{Input: in, options: o, taken: map[string]bool{}}
	h, err := f.readHead()
	if err != nil {
		return nil, err
	}
	if isBinary(h.text) {
		return nil, fmt.Errorf("%s is not text, Parquet, Arrow, xlsx or zip: convert it to one of them", f.Name)
	}
	for _, layout := range layouts {
		found, err := layout(f, &h)
		if err != nil {
			return nil, err
		}
		if found {
			break
		}
	}
	f.taken = nil
	rows := h.text[f.start:]
	if !h.all {
		rows = rows[:f.syntax.whole(rows)]
	}
	if err := f.takeSample(f.block(rows, 1+strings.Count(h.text[:f.start], "\n"), h.all)); err != nil {
		return nil, err
	}
	if len(f.Sample) == 0 && !h.all {
		return nil, fmt.Errorf("%s does not begin with a table: it should have one row or one JSON object an event", f.Name)
	}
	return f, nil
}

func (f *File) open() (*stream, error) {
	s, err := open(f.Input, f.options.Encoding)
	if err == nil && f.wrapper != nil {
		s.text = bufio.NewReader(f.wrapper.unwrap(s.text))
	}
	return s, err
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

// readHead reads enough of the text to show a few records.
func (f *File) readHead() (h head, err error) {
	const fewestRecords = 4
	s, err := f.open()
	if err != nil {
		return h, err
	}
	defer s.close()
	for size := headSize; ; size = min(len(h.text), maxRecord+1-len(h.text)) {
		if h.text, err = s.extend(h.text, size); errors.Is(err, io.EOF) {
			return head{h.text, true}, nil
		}
		ends := strings.Count(h.text, "\n")
		if start, isJSON := jsonStart(h.text); isJSON {
			if measure(h.text[start:]).depth > maxDepth {
				return h, fmt.Errorf("%s: %w", f.Name, errDeep)
			}
			ends = f.jsonEnds(h.text[start:])
		}
		switch {
		case err != nil, ends >= fewestRecords, ends > 1 && len(h.text) > maxRecord, isBinary(h.text):
			return h, err
		case len(h.text) > maxRecord:
			return h, f.errLongRecord(1 + ends)
		}
	}
}

// jsonEnds counts the records that end within text. A document may be longer
// than a record may, so there the elements of its lists count.
func (f *File) jsonEnds(text string) (n int) {
	if e := measure(text); !e.ended && f.wrapper == nil && text[0] == '{' {
		for _, elements := range takeCensus([]message{{body: gjson.Parse(text[:min(len(text), headSize)])}}).all {
			n = max(n, elements)
		}
		return n
	}
	for _, rest, ok := cutRecord(text); ok; _, rest, ok = cutRecord(rest) {
		n++
	}
	return n
}

// takeSample keeps the first rows. Malformed ones are left for the full read
// to report, unless they are so many that the layout was not understood.
func (f *File) takeSample(b *Block) error {
	var first error
	malformed := 0
	for len(f.Sample) < f.options.SampleRows {
		cells, err := b.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			first, malformed = cmp.Or(first, err), malformed+1
			continue
		}
		row := make([]string, len(cells))
		for i, cell := range cells {
			row[i] = strings.Clone(cell) // lets the head go
		}
		f.Sample = append(f.Sample, row)
	}
	if len(f.Sample) == 0 || malformed > len(f.Sample) && !f.options.Lenient {
		return first
	}
	return nil
}
