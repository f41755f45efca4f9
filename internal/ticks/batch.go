package ticks

import (
	"errors"
	"fmt"
	"io"

	"github.com/hxsql/hxsql/internal/textfile"
)

// BatchRows is the most rows in a Batch: as many as a DuckDB vector holds.
const BatchRows = 2048

// A Batch is a run of rows, with a Vector for each column that was asked for.
type Batch struct {
	Rows    int
	Vectors []Vector
}

// A Vector holds the values of a column, in the field of its [Kind].
type Vector struct {
	Texts  []string
	Floats []float64
	Ints   []int64
	Nulls  []int // the rows whose value is void
}

// A filler appends a row's value to a vector, whatever the error.
// Given no cells it appends a void one.
type filler func(v *Vector, cells []string) error

func fillTexts(read reader[string]) filler {
	return func(v *Vector, cells []string) error { return read.appendTo(&v.Texts, cells) }
}

func fillFloats(read reader[float64]) filler {
	return func(v *Vector, cells []string) error { return read.appendTo(&v.Floats, cells) }
}

func fillInts(read reader[int64]) filler {
	return func(v *Vector, cells []string) error { return read.appendTo(&v.Ints, cells) }
}

func (read reader[T]) appendTo(values *[]T, cells []string) error {
	if *values == nil {
		*values = make([]T, 0, BatchRows)
	}
	var v T
	err := errMissing
	if cells != nil {
		v, err = read(cells)
	}
	*values = append(*values, v)
	return err
}

// readBlock parses all rows of a block.
func (t *Table) readBlock(block *textfile.Block, fillers []filler) ([]Batch, error) {
	var batches []Batch
	for {
		cells, err := block.Next()
		if errors.Is(err, io.EOF) {
			return batches, nil
		}
		if err = t.excuse(err); err != nil {
			return nil, err
		}
		if len(batches) == 0 || batches[len(batches)-1].Rows == BatchRows {
			batches = append(batches, Batch{Vectors: make([]Vector, len(fillers))})
		}
		batch := &batches[len(batches)-1]
		for i, fill := range fillers {
			v := &batch.Vectors[i]
			if err := fill(v, cells); err != nil {
				if err = t.excuse(err); err != nil {
					return nil, block.Locate(err)
				}
				v.Nulls = append(v.Nulls, batch.Rows)
			}
		}
		batch.Rows++
	}
}

// excuse returns nil for an error that reads as NULL, and gives any other its remedy.
func (t *Table) excuse(err error) error {
	switch {
	case err == nil, errors.Is(err, errMissing):
		return nil
	case errors.Is(err, errInDoubt):
		return err
	case t.options.IgnoreErrors:
		return nil
	}
	return fmt.Errorf("%w; %s passes over what cannot be read", err, flag("ignore-errors"))
}
