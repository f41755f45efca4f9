//go:build unix

package atomicfile_test

import (
	"io"
	"os"
	"syscall"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func TestPipeIsWrittenInPlace(t *testing.T) {
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			hxtest.Must(t, syscall.Mkfifo("pipe", 0o600))
			pipe, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
			hxtest.Must(t, err)
			defer pipe.Close()
			hxtest.Must(t, write("pipe", "new", succeed))
			got, err := io.ReadAll(pipe)
			hxtest.Must(t, err)
			if string(got) != "new" {
				t.Errorf("the pipe gave %q, want %q", got, "new")
			}
		})
	}
}
