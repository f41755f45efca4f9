package atomicfile_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/hxtest"
)

// writers are the ways to write a file. Each writes text, then asks finish whether to go on.
var writers = map[string]func(path, text string, finish func() error) error{
	"Write": func(path, text string, finish func() error) error {
		return atomicfile.Write(path, func(w io.Writer) error {
			_, err := io.WriteString(w, text)
			return errors.Join(err, finish())
		})
	},
	"Produce": func(path, text string, finish func() error) error {
		return atomicfile.Produce(path, func(draft string) error {
			return errors.Join(os.WriteFile(draft, []byte(text), 0o600), finish())
		})
	},
}

func succeed() error { return nil }

func wantContent(t *testing.T, path, want string) {
	t.Helper()
	got, err := os.ReadFile(path)
	hxtest.Must(t, err)
	if string(got) != want {
		t.Errorf("%s holds %q, want %q", path, got, want)
	}
}

func wantMatches(t *testing.T, glob string, want int) {
	t.Helper()
	got, err := filepath.Glob(glob)
	hxtest.Must(t, err)
	if len(got) != want {
		t.Errorf("%s matches %q, want %d files", glob, got, want)
	}
}

func TestFileAppearsOnlyWhenWhole(t *testing.T) {
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			path := strings.Repeat("long", 60) + ".csv"
			hxtest.Must(t, write(path, "new", func() error {
				wantMatches(t, "*.csv", 0)
				return nil
			}))
			wantContent(t, path, "new")
			wantMatches(t, "*", 1)
		})
	}
}

func TestFailureKeepsTheOldFile(t *testing.T) {
	failure := errors.New("query failed")
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			hxtest.Must(t, os.WriteFile("out", []byte("old"), 0o600))
			if err := write("out", "new", func() error { return failure }); !errors.Is(err, failure) {
				t.Errorf("got %v, want %v", err, failure)
			}
			wantContent(t, "out", "old")
			wantMatches(t, "*", 1)
		})
	}
}

func TestLinkAndPermissionsSurvive(t *testing.T) {
	const mode fs.FileMode = 0o640
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			hxtest.Must(t, os.WriteFile("real", []byte("old"), 0o600))
			hxtest.Must(t, os.Chmod("real", mode))
			hxtest.Must(t, os.Symlink("real", "link"))
			hxtest.Must(t, write("link", "new", succeed))
			wantContent(t, "real", "new")
			info, err := os.Stat("real")
			hxtest.Must(t, err)
			if info.Mode() != mode {
				t.Errorf("mode is %v, want %v", info.Mode(), mode)
			}
		})
	}
}

func TestErrorsNameTheDestination(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, want := range map[string]string{
		".":           "cannot write .: it is a folder",
		"missing/out": "cannot write missing/out: no such file or directory; create its folder",
	} {
		for name, write := range writers {
			if err := write(path, "new", succeed); err == nil || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("%s(%q): got %v, want %q", name, path, err, want)
			}
		}
	}
}

func TestSpareInputs(t *testing.T) {
	t.Chdir(t.TempDir())
	hxtest.Must(t, os.WriteFile("in", nil, 0o600))
	hxtest.Must(t, os.WriteFile("other", nil, 0o600))
	hxtest.Must(t, os.Symlink("in", "soft"))
	hxtest.Must(t, os.Link("in", "hard"))
	for output, refused := range map[string]bool{
		"in": true, "./in": true, "soft": true, "hard": true, "other": false, "new": false,
	} {
		if err := atomicfile.SpareInputs(output, "absent", "in"); (err != nil) != refused {
			t.Errorf("%s: got %v, want refusal %v", output, err, refused)
		}
	}
}

func TestSweepSparesADraftInUse(t *testing.T) {
	t.Chdir(t.TempDir())
	f, err := atomicfile.Create("a")
	hxtest.Must(t, err)
	hxtest.Must(t, atomicfile.Sweep("a"))
	hxtest.Must(t, f.Commit())
}
