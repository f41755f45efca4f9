// Package dist builds what is shipped: the loadable extension and the release
// archive. Both are for the machine that builds them, from the module around the
// working folder.
package dist

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/catalog"
)

const (
	module = "github.com/hxsql/hxsql"

	// DuckDB finds the entry point by the file's name, so that cannot change.
	extensionName    = "hxsql.duckdb_extension"
	extensionPackage = module + "/internal/duck/loadable"
)

// Extension builds the loadable extension in the folder dir and returns its path.
func Extension(ctx context.Context, dir string) (string, error) {
	content, err := buildExtension(ctx)
	if err != nil {
		return "", err
	}
	return save(dir, extensionName, content)
}

func buildExtension(ctx context.Context) ([]byte, error) {
	library, err := build(ctx, extensionPackage, "-buildmode=c-shared")
	return append(library, footer()...), err
}

// footer is the metadata that DuckDB reads from the last 512 bytes of an
// extension: eight fields of 32 bytes, the first last, and a signature, which
// only DuckDB's own builds can fill in.
func footer() []byte {
	fields := [8]string{
		"4", // the footer's format
		strings.Replace(runtime.GOOS, "darwin", "osx", 1) + "_" + runtime.GOARCH,
		"v1.2.0", // the oldest C API, so that an old host gets as far as our refusal
		catalog.Version,
		"C_STRUCT",
	}
	footer := make([]byte, 512)
	for i, field := range fields {
		at := (len(fields) - 1 - i) * 32
		copy(footer[at:at+32], field)
	}
	return footer
}

// build compiles a main package, without the builder's paths or debugging data.
func build(ctx context.Context, pkg string, flags ...string) ([]byte, error) {
	dir, err := os.MkdirTemp("", "hxsql-dist-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "hxsql")
	if _, err := goCommand(ctx, slices.Concat([]string{"build", "-trimpath", "-ldflags=-s", "-o", path}, flags, []string{pkg})...); err != nil {
		return nil, err
	}
	return os.ReadFile(path)
}

func goCommand(ctx context.Context, args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("go %s: %w\n%s", args[0], err, &stderr)
	}
	return strings.TrimSpace(string(out)), nil
}

func save(dir, name string, content []byte) (string, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", err
	}
	path := filepath.Join(dir, name)
	return path, atomicfile.Write(path, func(w io.Writer) error {
		_, err := w.Write(content)
		return err
	})
}
