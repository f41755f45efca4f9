// Package atomicfile writes files that appear whole or not at all.
//
// The content goes to a draft beside the destination, which is flushed to disk
// and then renamed over it. A draft is hidden and ends in ".tmp", so that a
// glob such as *.parquet never picks up what a killed process left behind.
//
// A symbolic link is written through, a replaced file keeps its permissions,
// and a device or pipe, which cannot be replaced, is written in place.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
)

// File is an output in the making. Nothing shows at its path before Commit.
type File struct {
	draft draft
	file  *os.File
}

// Create starts a file at path. The caller defers Discard and ends with Commit.
func Create(path string) (*File, error) {
	d, err := newDraft(path)
	if err != nil {
		return nil, cannotWrite(path, err)
	}
	file, err := os.OpenFile(d.name, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		d.discard()
		return nil, cannotWrite(path, err)
	}
	return &File{draft: d, file: file}, nil
}

// Write appends to the draft, unbuffered.
func (f *File) Write(p []byte) (int, error) {
	n, err := f.file.Write(p)
	return n, cannotWrite(f.draft.path, err)
}

// Commit puts the finished file at its path.
func (f *File) Commit() error {
	err := f.file.Close()
	if err == nil {
		err = f.draft.publish()
	}
	return cannotWrite(f.draft.path, err)
}

// Discard drops the draft. After a successful Commit it does nothing.
func (f *File) Discard() {
	_ = f.file.Close() // the content is unwanted, so a failure loses nothing
	f.draft.discard()
}

// Write puts at path what fill writes, unless fill fails. The writer is buffered.
func Write(path string, fill func(io.Writer) error) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	defer f.Discard()
	w := bufio.NewWriter(f)
	if err := fill(w); err != nil {
		return err
	}
	if err := w.Flush(); err != nil {
		return err
	}
	return f.Commit()
}

// Produce is Write for a writer that wants a file name, such as DuckDB's COPY.
// The draft exists and is empty. Its name says nothing of the format, so COPY
// needs FORMAT, and USE_TMP_FILE false to keep it from making a draft of its own.
func Produce(path string, fill func(draft string) error) error {
	d, err := newDraft(path)
	if err != nil {
		return cannotWrite(path, err)
	}
	defer d.discard()
	if err := fill(d.name); err != nil {
		return err
	}
	return cannotWrite(path, d.publish())
}

// cannotWrite words a failure in terms of the user's path, not the draft's.
func cannotWrite(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("cannot write %s: %w; create its folder first", path, err)
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
