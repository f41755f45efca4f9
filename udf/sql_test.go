package udf_test

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/sqltest"
)

func TestSQL(t *testing.T) {
	for _, path := range sqltest.Files(t) {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".sql"), func(t *testing.T) {
			t.Parallel()
			sqltest.Run(t, sqltest.On(t, open(t, "")), path)
		})
	}
}

func TestEveryFunctionHasATestFile(t *testing.T) {
	files := sqltest.Files(t)
	for _, e := range catalog.Entries() {
		name := e.Name + ".sql"
		if e.Kind == catalog.Macro {
			name = "macro_" + name
		}
		if !slices.ContainsFunc(files, func(path string) bool { return filepath.Base(path) == name }) {
			t.Errorf("testdata/sql lacks %s", name)
		}
	}
}
