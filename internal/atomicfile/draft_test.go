package atomicfile

import (
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func TestSweepTakesOnlyAbandonedDraftsOfItsFile(t *testing.T) {
	t.Chdir(t.TempDir())
	ended := exec.CommandContext(t.Context(), "true")
	hxtest.Must(t, ended.Run())
	dead := fmt.Sprintf("%s-%d-x.tmp", host(), ended.Process.Pid)
	remote := fmt.Sprintf("%s-%d-x.tmp", hash("another host"), ended.Process.Pid)
	for _, c := range []struct {
		name  string
		age   time.Duration
		swept bool
	}{
		{draftPrefix("a") + dead, 0, true},
		{draftPrefix("b") + dead, 0, false},
		{draftPrefix("a") + writer() + "x.tmp", 48 * time.Hour, false},
		{draftPrefix("a") + remote, 10 * time.Hour, false},
		{draftPrefix("a") + remote, 48 * time.Hour, true},
	} {
		hxtest.Must(t, os.WriteFile(c.name, nil, 0o600))
		hxtest.Must(t, os.Chtimes(c.name, time.Time{}, time.Now().Add(-c.age)))
		hxtest.Must(t, Sweep("a"))
		if _, err := os.Stat(c.name); (err != nil) != c.swept {
			t.Errorf("%+v: %v", c, err)
		}
	}
}

func TestFolderIsSyncedAfterTheRename(t *testing.T) {
	t.Chdir(t.TempDir())
	usual, failure := syncFolder, errors.New("the disk is gone")
	t.Cleanup(func() { syncFolder = usual })
	syncFolder = func(dir string) error {
		_, err := os.Stat(dir + "out")
		hxtest.Must(t, errors.Join(err, usual(dir)))
		return failure
	}
	if err := Write("out", func(io.Writer) error { return nil }); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
}
