package textfile

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"io"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
)

// Decompress undoes gzip, bzip2 or zstd, known by their first bytes, and passes
// anything else through. Closing the result does not close r.
func Decompress(r io.Reader) (io.ReadCloser, error) {
	buffered := bufio.NewReaderSize(r, 64<<10)
	switch {
	case startsWith(buffered, "\x1f\x8b"):
		return gzip.NewReader(buffered)
	case isBzip2(buffered):
		return io.NopCloser(bzip2.NewReader(buffered)), nil
	case startsWith(buffered, "\x28\xb5\x2f\xfd"):
		decoder, err := zstd.NewReader(buffered)
		if err != nil {
			return nil, err
		}
		return decoder.IOReadCloser(), nil
	}
	return io.NopCloser(buffered), nil
}

func isBzip2(r *bufio.Reader) bool {
	head, _ := r.Peek(len("BZh91AY&SY")) // an error comes again when r is read
	return bytes.HasPrefix(head, []byte("BZh")) && bytes.HasSuffix(head, []byte("1AY&SY"))
}

func startsWith(r *bufio.Reader, prefix string) bool {
	head, _ := r.Peek(len(prefix)) // an error comes again when r is read
	return bytes.Equal(head, []byte(prefix))
}
