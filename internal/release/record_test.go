package release

import (
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

var released = flag.String("record", "", "remake testdata with the released hxsql at this absolute `path`")

func TestMain(m *testing.M) { hxtest.Main(m) }

func recording() bool { return *released != "" }

// hxsql runs the command in a folder, and returns its standard output and error.
func hxsql(t *testing.T, dir string, args ...string) (stdout, stderr string) {
	t.Helper()
	binary := *released
	if !recording() {
		binary = hxtest.Binary(t)
	}
	cmd := exec.CommandContext(t.Context(), binary, args...)
	cmd.Dir = dir
	stdout, stderr, err := hxtest.Run(cmd)
	hxtest.Must(t, err)
	return stdout, stderr
}

func testdata(t *testing.T, names ...string) string {
	return filepath.Join(hxtest.Root(t), "internal", "release", "testdata", filepath.Join(names...))
}

// A fact is something that the release gave. Without a tolerance, it is exact.
type fact struct {
	Name      string  `json:"name"`
	Tolerance float64 `json:"tolerance,omitempty"`
	Value     any     `json:"value,omitempty"`
}

func decodeLines[T any](t *testing.T, text string) []T {
	t.Helper()
	var rows []T
	for line := range strings.Lines(text) {
		var row T
		hxtest.Must(t, json.Unmarshal([]byte(line), &row))
		rows = append(rows, row)
	}
	return rows
}

// query runs a file of testdata/queries in a folder, after setup.sql.
func query(t *testing.T, dir, topic string) []fact {
	t.Helper()
	stdout, _ := hxsql(t, dir, "-jsonlines", "-f", testdata(t, "queries", "setup.sql"), "-f", testdata(t, "queries", topic+".sql"))
	return decodeLines[fact](t, stdout)
}

// recorded returns the release's facts on a topic. Under -record those are the given ones.
func recorded(t *testing.T, topic string, facts []fact) []fact {
	t.Helper()
	path := testdata(t, "recorded", topic+".jsonl")
	if recording() {
		var text strings.Builder
		for _, f := range facts {
			hxtest.Must(t, json.NewEncoder(&text).Encode(f))
		}
		hxtest.Must(t, os.WriteFile(path, []byte(text.String()), 0o644))
	}
	text, err := os.ReadFile(path)
	hxtest.Must(t, err)
	want := decodeLines[fact](t, string(text))
	if len(want) == 0 {
		t.Fatalf("%s is empty", path)
	}
	return want
}

// checkKept checks that the recorded facts still hold. There may be new ones.
func checkKept(t *testing.T, topic string, facts []fact) (want []fact) {
	t.Helper()
	want = recorded(t, topic, facts)
	for _, w := range want {
		i := slices.IndexFunc(facts, func(f fact) bool { return f.Name == w.Name })
		if i < 0 {
			t.Errorf("%s is gone", w.Name)
			continue
		}
		for _, difference := range differences(w.Name, facts[i].Value, w.Value, w.Tolerance) {
			t.Error(difference)
		}
	}
	return want
}

// checkSame is checkKept where a new fact would be a query that checks nothing.
func checkSame(t *testing.T, topic string, facts []fact) {
	t.Helper()
	if want := checkKept(t, topic, facts); len(facts) > len(want) {
		t.Errorf("there are %d facts, but only %d are recorded; the package's comment says how to record them", len(facts), len(want))
	}
}
