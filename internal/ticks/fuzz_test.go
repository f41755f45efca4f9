package ticks

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

// FuzzTable checks that any text and any time options give an error that is the file's, or rows with a value in each column.
func FuzzTable(f *testing.F) {
	paths, err := filepath.Glob(filepath.Join(hxtest.Root(f), "testdata/vendors/*.[cjlpt][sox]*"))
	hxtest.Must(f, err)
	for _, path := range paths {
		content, err := os.ReadFile(path)
		hxtest.Must(f, err)
		f.Add(string(content[:min(len(content), 400)]), "", "")
	}
	f.Add("a,b,c\n240131,93000,5\n", "a,b", "%y%m%d %H%M%S")
	f.Add("a,b,c\n20240131,93000,5\n", "1,2,3", "%s")
	path := filepath.Join(f.TempDir(), "file")
	f.Fuzz(func(t *testing.T, content, time, format string) {
		hxtest.Must(t, os.WriteFile(path, []byte(content), 0o600))
		table, err := OpenTable(t.Context(), Options{Files: List{path}, Time: List{time}, TimeFormat: format, IgnoreErrors: len(content)%2 == 0})
		if err != nil {
			return
		}
		table.source("", table.kindOf).Quotes()
		scan := table.Scan(positions(len(table.Columns)), 1)
		defer scan.Close()
		for batch, err := scan.Next(); !errors.Is(err, io.EOF); batch, err = scan.Next() {
			if err != nil {
				if !strings.Contains(err.Error(), path) {
					t.Errorf("%v does not name the file", err)
				}
				return
			}
			for i, v := range batch.Vectors {
				if n := len(v.Texts) + len(v.Floats) + len(v.Ints); n != batch.Rows {
					t.Errorf("column %s has %d values in %d rows", table.Columns[i].Name, n, batch.Rows)
				}
			}
		}
	})
}
