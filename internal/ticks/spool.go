package ticks

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/hxsql/hxsql/internal/textfile"
)

// Spool returns the files with a copy in dir for each that cannot be read in
// place: "-" for stdin, a pipe, or Parquet that was compressed as a whole.
func Spool(files []string, stdin io.Reader, dir string) ([]string, error) {
	readable := make([]string, len(files))
	for i, path := range files {
		var err error
		if path == "-" {
			readable[i], err = spool(stdin, dir, "stdin")
		} else {
			readable[i], err = spoolIfNeeded(path, dir)
		}
		if err != nil {
			return nil, err
		}
	}
	return readable, nil
}

func spoolIfNeeded(path, dir string) (string, error) {
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && formatOf(path) != packedParquet {
		return path, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	return spool(file, dir, filepath.Base(path))
}

// spool decompresses r into a new file of the given name somewhere in dir.
func spool(r io.Reader, dir, name string) (string, error) {
	unpacked, err := textfile.Decompress(r)
	if err != nil {
		return "", fmt.Errorf("cannot read %s: %w", name, err)
	}
	defer unpacked.Close()
	if dir, err = os.MkdirTemp(dir, ""); err != nil {
		return "", err
	}
	file, err := os.Create(filepath.Join(dir, name))
	if err != nil {
		return "", err
	}
	_, err = io.Copy(file, unpacked)
	if err = errors.Join(err, file.Close()); err != nil {
		return "", fmt.Errorf("cannot make a temporary copy of %s: %w", name, err)
	}
	return file.Name(), nil
}

type format int

const (
	text format = iota
	parquet
	packedParquet // compressed as a whole
)

// formatOf goes by a file's first bytes. What cannot be read counts as text,
// whose reader will say why.
func formatOf(path string) format {
	file, err := os.Open(path)
	if err != nil {
		return text
	}
	defer file.Close()
	if isParquet(io.NewSectionReader(file, 0, 4)) {
		return parquet
	}
	unpacked, err := textfile.Decompress(file)
	if err != nil {
		return text
	}
	defer unpacked.Close()
	if isParquet(unpacked) {
		return packedParquet
	}
	return text
}

func isParquet(r io.Reader) bool {
	var magic [4]byte
	_, err := io.ReadFull(r, magic[:])
	return err == nil && string(magic[:]) == "PAR1"
}
