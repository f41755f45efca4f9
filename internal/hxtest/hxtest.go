// Package hxtest gives tests the checkout, the built hxsql command and the real ticks.
package hxtest

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// packageDir is where go test started the process, before any t.Chdir.
var packageDir, errPackageDir = os.Getwd()

// binDir holds the built command for as long as Main runs.
var binDir string

// Main runs the tests of a package that calls Binary, and removes the binary afterwards.
func Main(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "hxsql-test-"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(binDir)
	m.Run()
}

// Root is the top folder of the checkout.
func Root(tb testing.TB) string {
	tb.Helper()
	dir, err := root()
	Must(tb, err)
	return dir
}

// Binary is the path of the hxsql command, built once for the package's tests.
func Binary(tb testing.TB) string {
	tb.Helper()
	WatchSources(tb)
	path, err := build()
	Must(tb, err)
	return path
}

// WatchSources is for a test that builds code itself. go test reuses a result
// until something that the test read has changed, and cannot see what a compiler
// reads, so this lists every folder of the checkout.
func WatchSources(tb testing.TB) {
	tb.Helper()
	root := Root(tb)
	Must(tb, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && path != root && entry.IsDir() && strings.HasPrefix(entry.Name(), ".") {
			return filepath.SkipDir
		}
		return err
	}))
}

// Ticks is the path of a file of real ticks. It skips the test unless
// HXSQL_TICKS names their folder, since they may not be redistributed.
func Ticks(tb testing.TB, name string) string {
	tb.Helper()
	dir := os.Getenv("HXSQL_TICKS")
	if dir == "" {
		tb.Skip("HXSQL_TICKS is not set")
	}
	return filepath.Join(dir, name)
}

// Must ends the test on an error.
func Must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// Run runs a command and returns what it printed. The error of a command that
// failed holds its standard error.
func Run(cmd *exec.Cmd) (stdout, stderr string, err error) {
	var out, errOut strings.Builder
	cmd.Stdout, cmd.Stderr = &out, &errOut
	if err = cmd.Run(); err != nil {
		err = fmt.Errorf("%s: %w\n%s", filepath.Base(cmd.Path), err, &errOut)
	}
	return out.String(), errOut.String(), err
}

var root = sync.OnceValues(func() (string, error) {
	if errPackageDir != nil {
		return "", errPackageDir
	}
	for dir := packageDir; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir, nil
		}
	}
	return "", fmt.Errorf("no go.mod above %s", packageDir)
})

var build = sync.OnceValues(func() (string, error) {
	if binDir == "" {
		return "", errors.New("the package's TestMain must call hxtest.Main")
	}
	dir, err := root()
	if err != nil {
		return "", err
	}
	path := filepath.Join(binDir, "hxsql")
	cmd := exec.Command("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", path, "./cmd/hxsql")
	cmd.Dir = dir
	_, _, err = Run(cmd)
	return path, err
})
