package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
)

// A stream is the text of a file in UTF-8, with every line ended by a line feed.
type stream struct {
	file     *os.File
	unpacked io.ReadCloser
	text     *bufio.Reader
}

// foreign are the first bytes of files that users may take for tables of text.
var foreign = map[string]string{
	"PK\x03\x04":       "a zip archive or a workbook: unpack it, or save the sheet as CSV",
	"\xd0\xcf\x11\xe0": "a workbook: save the sheet as CSV",
	"PAR1":             "Parquet compressed as a whole: decompress it first",
	"BZh9":             "compressed with bzip2: decompress it first",
	"\xfd7zXZ":         "compressed with xz: decompress it first",
}

func open(path, encoding string) (*stream, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	unpacked, err := Decompress(file)
	if err != nil {
		_ = file.Close() // it was only read
		return nil, fmt.Errorf("cannot read %s: %w", path, err)
	}
	s := &stream{file: file, unpacked: unpacked, text: bufio.NewReader(unpacked)}
	for magic, what := range foreign {
		if startsWith(s.text, magic) {
			s.close()
			return nil, fmt.Errorf("%s is %s", path, what)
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
	if err != nil && !errors.Is(err, io.EOF) {
		return n, fmt.Errorf("%s is damaged or cut short: %w", s.file.Name(), err)
	}
	return n, err
}

func (s *stream) close() {
	_, _ = s.unpacked.Close(), s.file.Close() // nothing was written, so nothing is lost
}
