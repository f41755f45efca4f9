package docs

import (
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func TestMain(m *testing.M) { hxtest.Main(m) }

func TestPages(t *testing.T) {
	for _, page := range pages(t) {
		t.Run(strings.TrimPrefix(page, "docs/"), func(t *testing.T) {
			t.Parallel()
			r := newReader(t)
			for _, b := range blocksOf(t, page) {
				r.follow(page, b)
			}
		})
	}
}

func TestScripts(t *testing.T) {
	var commands strings.Builder
	for _, page := range pages(t) {
		for _, b := range blocksOf(t, page) {
			if b.language == "sh" && b.directive != "skip" {
				commands.WriteString(b.text)
			}
		}
	}
	for _, script := range filesUnder(t, "examples", "*.sql") {
		if strings.Contains(commands.String(), script) {
			continue // TestPages runs it, with its arguments
		}
		t.Run(script, func(t *testing.T) {
			t.Parallel()
			r := newReader(t)
			r.wantOutput(r.command(hxtest.Binary(t), "-bail", "-f", script))
		})
	}
}

func TestPrograms(t *testing.T) {
	for _, source := range filesUnder(t, "examples", "main.go") {
		t.Run(path.Dir(source), func(t *testing.T) {
			t.Parallel()
			r := newReader(t)
			program := filepath.Join(r.dir, "program")
			build := r.command("go", "build", "-buildvcs=false", "-ldflags=-s", "-o", program, "./"+path.Dir(source))
			build.Dir = hxtest.Root(t)
			_, _, err := hxtest.Run(build)
			hxtest.Must(t, err)
			r.wantOutput(r.command(program))
		})
	}
}

func pages(t *testing.T) []string {
	t.Helper()
	top, err := fs.Glob(os.DirFS(hxtest.Root(t)), "*.md")
	hxtest.Must(t, err)
	return slices.Concat(top, filesUnder(t, "docs", "*.md"), filesUnder(t, "examples", "*.md"))
}

func blocksOf(t *testing.T, page string) []block {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(hxtest.Root(t), page))
	hxtest.Must(t, err)
	blocks, err := parseBlocks(string(text))
	if err != nil {
		t.Fatalf("%s: %v", page, err)
	}
	return blocks
}

// filesUnder lists the files at any depth of a folder of the checkout whose names match.
func filesUnder(t *testing.T, dir, pattern string) []string {
	t.Helper()
	var files []string
	hxtest.Must(t, fs.WalkDir(os.DirFS(hxtest.Root(t)), dir, func(file string, _ fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		matched, err := path.Match(pattern, path.Base(file))
		if matched {
			files = append(files, file)
		}
		return err
	}))
	return files
}

// A reader does what a page says, in a folder of its own.
type reader struct {
	t       *testing.T
	dir     string
	env     []string
	printed string // by the last block that ran
}

func newReader(t *testing.T) *reader {
	t.Helper()
	dir, gobin := t.TempDir(), t.TempDir()
	hxtest.Must(t, os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(filepath.Join(hxtest.Root(t), "examples"))))
	search := []string{gobin, filepath.Dir(hxtest.Binary(t)), os.Getenv("PATH")}
	env := append(os.Environ(), "GOBIN="+gobin, "PATH="+strings.Join(search, string(os.PathListSeparator)))
	return &reader{t: t, dir: dir, env: env}
}

func (r *reader) command(name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(r.t.Context(), name, args...)
	cmd.Dir, cmd.Env = r.dir, r.env
	return cmd
}

func (r *reader) wantOutput(cmd *exec.Cmd) {
	stdout, _, err := hxtest.Run(cmd)
	hxtest.Must(r.t, err)
	if stdout == "" {
		r.t.Error("it printed nothing")
	}
}

func (r *reader) follow(page string, b block) {
	var cmd *exec.Cmd
	switch {
	case b.directive == "skip":
		return
	case b.directive == "needs" && os.Getenv(b.argument) == "":
		r.t.Logf("%s:%d is not run, as %s is not set", page, b.line, b.argument)
		return
	case b.directive == "output":
		if line, missing := missingLine(b.text, r.printed); missing {
			r.t.Errorf("%s:%d shows\n%s\nbut the example printed\n%s", page, b.line, line, r.printed)
		}
		return
	case b.language == "sql":
		cmd = r.command(hxtest.Binary(r.t), "-bail", "page.duckdb")
		cmd.Stdin = strings.NewReader(b.text)
	case b.language == "sh":
		cmd = r.command("bash", "-euo", "pipefail", "-c", b.text)
	default:
		return
	}
	if b.directive == "checkout" {
		cmd.Dir = hxtest.Root(r.t)
	}
	stdout, stderr, err := hxtest.Run(cmd)
	r.printed = stderr + stdout
	switch {
	case b.directive != "fails" && err != nil:
		r.t.Fatalf("%s:%d: %v", page, b.line, err)
	case b.directive == "fails" && (err == nil || !strings.Contains(stderr, b.argument)):
		r.t.Errorf("%s:%d: want a failure with %q, got %v", page, b.line, b.argument, err)
	}
}
