//go:build linux

package dist

import (
	"bytes"
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/sqltest"
)

// The subtests share the two builds, which take most of the time.
func TestExtension(t *testing.T) {
	hxtest.WatchSources(t)
	extension, err := Extension(t.Context(), t.TempDir())
	hxtest.Must(t, err)
	program := buildHost(t)

	t.Run("Slots", func(t *testing.T) { testSlots(t, program) })
	t.Run("LinksNoDuckDB", func(t *testing.T) { testLinksNoDuckDB(t, extension) })
	t.Run("SQL", func(t *testing.T) { testSQL(t, program, extension) })
	t.Run("LeavesTheDatabaseAlone", func(t *testing.T) { testLeavesTheDatabaseAlone(t, program, extension) })
	t.Run("UnreadGroupsGiveWay", func(t *testing.T) { testUnreadGroupsGiveWay(t, program, extension) })
	t.Run("RefusesAnOldHost", func(t *testing.T) { testRefusesAnOldHost(t, extension) })
}

func testSlots(t *testing.T, program string) {
	library, err := os.ReadFile(compile(t, "slots.so", "-shared", "-fPIC", "-I../duck", "testdata/slots.c"))
	hxtest.Must(t, err)
	checker, err := save(t.TempDir(), "slots.duckdb_extension", append(library, footer()...))
	hxtest.Must(t, err)
	startHost(t, program, ":memory:", "read_write").run(load(checker))
}

func testLinksNoDuckDB(t *testing.T, extension string) {
	info, err := buildinfo.ReadFile(extension)
	hxtest.Must(t, err)
	for _, dep := range info.Deps {
		if strings.Contains(dep.Path, "duckdb") {
			t.Errorf("the extension links %s", dep.Path)
		}
	}
}

func testSQL(t *testing.T, program, extension string) {
	for _, path := range sqltest.Files(t) {
		if name := filepath.Base(path); !strings.HasPrefix(name, "macro_") {
			t.Run(name, func(t *testing.T) {
				t.Parallel()
				h := startHost(t, program, ":memory:", "read_write")
				h.run(load(extension))
				sqltest.Run(t, h.query, path)
			})
		}
	}
}

func testLeavesTheDatabaseAlone(t *testing.T, program, extension string) {
	database := filepath.Join(t.TempDir(), "ticks.duckdb")
	t.Run("create", func(t *testing.T) {
		startHost(t, program, database, "read_write").run("CREATE TABLE ticks AS SELECT sqrt(i) AS ts FROM range(1000) r(i)")
	})
	before, err := os.ReadFile(database)
	hxtest.Must(t, err)
	for _, mode := range []string{"read_only", "read_write"} {
		t.Run(mode, func(t *testing.T) {
			h := startHost(t, program, database, mode)
			h.run(load(extension))
			got := h.run("SELECT (hawkes_fit(ts)).n, hxsql_version() FROM ticks")
			if got[0][0] != "1000" || got[0][1] != catalog.Version {
				t.Errorf("got %q", got)
			}
		})
		after, err := os.ReadFile(database)
		hxtest.Must(t, err)
		if !bytes.Equal(before, after) {
			t.Errorf("opened as %s, the database has changed", mode)
		}
	}
}

// Each query leaves about a quarter of the budget unread.
func testUnreadGroupsGiveWay(t *testing.T, program, extension string) {
	h := startHost(t, program, ":memory:", "read_write")
	h.run(load(extension))
	h.run("CALL hxsql_settings(memory_budget := '8MB')")
	for range 12 {
		got := h.run("SELECT flex_loglik(i // 5000, {mu: 1, alpha: 0, beta: 1}) FROM range(250000) r(i) GROUP BY i % 5000 || '' LIMIT 1")
		if got[0][0] != "-49.0" {
			t.Errorf("got %q", got)
		}
	}
}

func testRefusesAnOldHost(t *testing.T, extension string) {
	modules := os.Getenv("HXSQL_OLD_HOST")
	if modules == "" {
		t.Skip("HXSQL_OLD_HOST does not name a node_modules folder with @duckdb/node-api 1.5.6")
	}
	node := exec.CommandContext(t.Context(), "node", "testdata/old_host.cjs", load(extension))
	node.Env = append(os.Environ(), "NODE_PATH="+modules)
	got, _, err := hxtest.Run(node)
	hxtest.Must(t, err)
	for _, want := range []string{"hxsql needs DuckDB 2.0 or later, and this is v1.5.6", "\n0 functions were registered"} {
		if !strings.Contains(got, want) {
			t.Errorf("want %q in:\n%s", want, got)
		}
	}
}
