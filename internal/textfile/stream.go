package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
)

// An Input is text that can be read any number of times.
type Input struct {
	Name string // for messages, and never opened as a path
	Open func() (io.ReadCloser, error)
}

// A stream is the text of a file in UTF-8, with every line ended by a line feed.
type stream struct {
	name           string
	file, unpacked io.ReadCloser
	text           *bufio.Reader
}

const fromDBN = "in Databento's DBN format: convert it with `dbn FILE --csv --map-symbols -o FILE.csv`, or with to_parquet in their Python client"

// foreign are the first bytes of files that users may take for tables of text.
var foreign = map[string]string{
	"PK\x03\x04":       "a zip archive or a workbook, packed once more: unpack it first",
	"\xd0\xcf\x11\xe0": "an old or encrypted workbook: save it as xlsx or CSV",
	"PAR1":             "Parquet that is compressed as a whole, or in an archive: unpack it first",
	"ARROW1":           "Arrow that is compressed as a whole, or in an archive: unpack it first",
	"FEA1":             "Feather of version 1: write it again with pyarrow or R's arrow, as version 2",
	"\xfd7zXZ":         "compressed with xz: decompress it first",
	"7z\xbc\xaf":       "a 7-Zip archive: unpack it first",
	"Rar!\x1a":         "a RAR archive: unpack it first",
	"\x89HDF":          "in the HDF5 format: write it as Parquet, as with pandas' to_parquet",
	"DBN\x01":          fromDBN,
	"DBN\x02":          fromDBN,
	"DBN\x03":          fromDBN,
}

func open(in Input, encoding string) (*stream, error) {
	file, err := in.Open()
	if err != nil {
		return nil, err
	}
	unpacked, err := Decompress(file)
	if err != nil {
		_ = file.Close() // it was only read
		return nil, fmt.Errorf("cannot read %s: %w", in.Name, err)
	}
	s := &stream{name: in.Name, file: file, unpacked: unpacked, text: bufio.NewReader(unpacked)}
	for magic, what := range foreign {
		if startsWith(s.text, magic) {
			s.close()
			return nil, fmt.Errorf("%s is %s", in.Name, what)
		}
	}
	if s.text, err = decode(s.text, encoding); err != nil {
		s.close()
		return nil, err
	}
	return s, nil
}

// Read turns each carriage return that ends a line by itself into a line feed.
func (s *stream) Read(p []byte) (int, error) {
	n, err := s.text.Read(p)
	for rest := p[:n]; ; {
		i := bytes.IndexByte(rest, '\r')
		if i < 0 {
			break
		}
		if last := i == len(rest)-1; last && !startsWith(s.text, "\n") || !last && rest[i+1] != '\n' {
			rest[i] = '\n'
		}
		rest = rest[i+1:]
	}
	return n, s.damaged(err)
}

// extend appends n bytes of the stream to text. If they are its last it returns io.EOF.
func (s *stream) extend(text string, n int) (string, error) {
	var b strings.Builder
	b.Grow(len(text) + n)
	b.WriteString(text)
	_, err := io.CopyN(&b, s, int64(n))
	if err == nil {
		_, err = s.text.Peek(1)
		err = s.damaged(err)
	}
	return b.String(), err
}

func (s *stream) damaged(err error) error {
	switch {
	case errors.Is(err, errDeep), errors.Is(err, errWhichList):
		return fmt.Errorf("%s: %w", s.name, err)
	case err != nil && !errors.Is(err, io.EOF):
		return fmt.Errorf("%s is damaged or cut short: %w", s.name, err)
	}
	return err
}

func (s *stream) close() {
	_, _ = s.unpacked.Close(), s.file.Close() // nothing was written, so nothing is lost
}
