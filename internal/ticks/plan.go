package ticks

import (
	"context"
	"errors"
	"fmt"
	"slices"
)

// Plan looks at the files and writes the query that reads them.
func Plan(ctx context.Context, o Options) (Source, error) {
	if err := o.normalise(); err != nil {
		return Source{}, err
	}
	files, err := o.permittedFiles()
	if err != nil {
		return Source{}, err
	}
	s, err := planFiles(ctx, files, o)
	if err != nil {
		return Source{}, err
	}
	for _, name := range slices.Concat(o.AsText, o.AsNumber) {
		if _, err := s.Find(name); err != nil {
			return Source{}, err
		}
	}
	return s, nil
}

// permittedFiles expands the globs. It asks before it looks, so that no error tells what a closed folder holds.
func (o Options) permittedFiles() ([]string, error) {
	for _, pattern := range o.Files {
		if err := o.permit(pattern); err != nil {
			return nil, err
		}
	}
	files, err := Expand(o.Files)
	for _, path := range files {
		if err := o.permit(path); err != nil {
			return nil, err
		}
	}
	return files, err
}

func planFiles(ctx context.Context, files []string, o Options) (Source, error) {
	texts, parquets := o, o
	texts.Files, parquets.Files = nil, nil
	for _, path := range files {
		if formatOf(path) == parquet {
			parquets.Files = append(parquets.Files, path)
		} else {
			texts.Files = append(texts.Files, path)
		}
	}
	switch {
	case parquets.Files == nil:
		return planText(ctx, texts)
	case texts.Files == nil:
		return planParquet(ctx, parquets)
	}
	a, textErr := planText(ctx, texts)
	b, parquetErr := planParquet(ctx, parquets)
	if err := errors.Join(textErr, parquetErr); err != nil {
		return Source{}, err
	}
	return union(a, b)
}

// errNoRows is the error for files that hold no data.
func errNoRows(files []string) error {
	if len(files) > 1 {
		return fmt.Errorf("none of the %d files has a row of data", len(files))
	}
	return fmt.Errorf("%s has no rows of data", files[0])
}
