//go:build linux

package dist

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
	"github.com/hxsql/hxsql/internal/quote"
)

// compile runs the C compiler and returns the path of what it made.
func compile(t *testing.T, name string, args ...string) string {
	t.Helper()
	cc, err := goCommand(t.Context(), "env", "CC")
	hxtest.Must(t, err)
	path := filepath.Join(t.TempDir(), name)
	command := slices.Concat(strings.Fields(cc), []string{"-o", path}, args)
	_, _, err = hxtest.Run(exec.CommandContext(t.Context(), command[0], command[1:]...))
	hxtest.Must(t, err)
	return path
}

// buildHost links testdata/host.c to the static libraries in the driver's module.
func buildHost(t *testing.T) string {
	t.Helper()
	list := func(format, pkg string) string {
		text, err := goCommand(t.Context(), "list", "-f", format, pkg)
		hxtest.Must(t, err)
		return text
	}
	library := "go.duckdb.org/libduckdb/linux-" + runtime.GOARCH
	return compile(t, "host", append([]string{
		"-s", "-I", list("{{.Dir}}", "github.com/duckdb/duckdb-go-bindings/include"),
		"testdata/host.c", filepath.Join(list("{{.Dir}}", library), "static_extension_loader.c"),
	}, strings.Split(list(`{{join .CgoLDFLAGS "\n"}}`, library), "\n")...)...)
}

// A host is a running testdata/host.c.
type host struct {
	t   *testing.T
	in  io.WriteCloser
	out *bufio.Reader
}

// startHost opens a database until the test ends, which fails unless the host then exits cleanly.
func startHost(t *testing.T, program, database, accessMode string) host {
	t.Helper()
	cmd := exec.Command(program, database, accessMode)
	cmd.Stderr = os.Stderr
	in, err := cmd.StdinPipe()
	hxtest.Must(t, err)
	out, err := cmd.StdoutPipe()
	hxtest.Must(t, err)
	hxtest.Must(t, cmd.Start())
	t.Cleanup(func() { hxtest.Must(t, errors.Join(in.Close(), cmd.Wait())) })
	return host{t, in, bufio.NewReader(out)}
}

func (h host) query(statement string) ([][]string, error) {
	_, err := io.WriteString(h.in, statement+"\x00")
	hxtest.Must(h.t, err)
	heading := h.item()
	if heading == "error" {
		return nil, errors.New(h.item())
	}
	var height, width int
	_, err = fmt.Sscan(heading, &height, &width)
	hxtest.Must(h.t, err)
	rows := make([][]string, height)
	for i := range height * width {
		rows[i/width] = append(rows[i/width], h.item())
	}
	return rows, nil
}

func (h host) item() string {
	text, err := h.out.ReadString(0)
	if err != nil {
		h.t.Fatalf("the host died: %v", err)
	}
	return strings.TrimSuffix(text, "\x00")
}

func (h host) run(statement string) [][]string {
	h.t.Helper()
	rows, err := h.query(statement)
	hxtest.Must(h.t, err)
	return rows
}

func load(extension string) string { return "LOAD " + quote.String(extension) }
