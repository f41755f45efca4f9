//go:build unix

package atomicfile_test

import (
	"io"
	"os"
	"syscall"
	"testing"
)

func TestPipeIsWrittenInPlace(t *testing.T) {
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			t.Chdir(t.TempDir())
			must(t, syscall.Mkfifo("pipe", 0o600))
			pipe, err := os.OpenFile("pipe", os.O_RDONLY|syscall.O_NONBLOCK, 0)
			must(t, err)
			defer pipe.Close()
			must(t, write("pipe", "new", succeed))
			got, err := io.ReadAll(pipe)
			must(t, err)
			if string(got) != "new" {
				t.Errorf("the pipe gave %q, want %q", got, "new")
			}
		})
	}
}
