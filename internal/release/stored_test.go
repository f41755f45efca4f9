package release

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

var batchArgs = []string{"batch", "batch.sql", "ticks", "-o", "batch"}

// storedFiles returns a folder with the ticks, and a copy of what the release wrote from them.
func storedFiles(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	query(t, dir, "ticks")
	script, err := os.ReadFile(testdata(t, "queries", "batch.sql"))
	hxtest.Must(t, err)
	hxtest.Must(t, os.WriteFile(filepath.Join(dir, "batch.sql"), script, 0o644))
	stored := testdata(t, "stored")
	if recording() {
		hxtest.Must(t, os.RemoveAll(stored))
		hxtest.Must(t, os.Mkdir(stored, 0o755))
		query(t, stored, "store")
		hxsql(t, dir, "batch", "batch.sql", "ticks", "-o", filepath.Join(stored, "batch"))
	}
	hxtest.Must(t, os.CopyFS(dir, os.DirFS(stored)))
	return dir
}

func TestStoredFiles(t *testing.T) {
	dir := storedFiles(t)
	checkSame(t, "stored", query(t, dir, "stored"))
	checkSame(t, "batch_results", query(t, dir, "batch_results"))

	// A run over the release's output leaves the same rows in the same files.
	hxsql(t, dir, batchArgs...)
	checkSame(t, "batch_results", query(t, dir, "batch_results"))
}

// Tasks of one job may run different releases, so a partition keeps its shard.
func TestShards(t *testing.T) {
	const shards = 3
	dir := storedFiles(t)
	partition := regexp.MustCompile(`sym=\w+/day=[\d-]+`)
	var facts []fact
	for i := range shards + 1 {
		shard := fmt.Sprintf("%d/%d", i, shards)
		_, log := hxsql(t, dir, append(batchArgs, "--force", "--shard", shard)...)
		facts = append(facts, fact{Name: "shard " + shard, Value: fmt.Sprint(partition.FindAllString(log, -1))})
	}
	checkSame(t, "shards", facts)
}
