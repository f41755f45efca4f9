package shell

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/sqltext"
)

// pipedData is standard input as a file that queries read as '/dev/stdin'.
// The driver binds a query twice, and the second time would find a pipe empty,
// so the data is copied to a temporary file when a query first asks for it.
type pipedData struct {
	source io.Reader // nil where standard input holds the statements themselves
	path   string
}

// substitute returns the statement with the copy in place of '/dev/stdin'.
func (d *pipedData) substitute(ctx context.Context, statement string) (string, error) {
	if !strings.Contains(statement, "/dev/stdin") {
		return statement, nil
	}
	code := sqltext.Code(statement)
	for i, token := range slices.Backward(code) {
		if token.Text != "'/dev/stdin'" || !namesSource(code[:i]) {
			continue
		}
		if err := d.copy(ctx); err != nil {
			return "", err
		}
		statement = statement[:token.Start] + quote.String(d.path) + statement[token.End():]
	}
	return statement, nil
}

// namesSource reports whether a string after this code is a file to be read.
func namesSource(code []sqltext.Token) bool {
	n := len(code)
	return n > 0 && code[n-1].Is("FROM", "JOIN") ||
		n > 1 && code[n-1].Is("(") && strings.HasPrefix(strings.ToLower(code[n-2].Text), "read_")
}

func (d *pipedData) copy(ctx context.Context) error {
	if d.path != "" {
		return nil
	}
	if d.source == nil {
		return errors.New("/dev/stdin holds the statements; to pipe in data, give them with -c or -f")
	}
	file, err := os.CreateTemp("", "hxsql-stdin-")
	if err != nil {
		return err
	}
	source := cancellable(ctx, d.source)
	defer source.Close()
	_, err = io.Copy(file, source)
	if err = errors.Join(err, file.Close()); err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	d.path = file.Name()
	return nil
}

func (d *pipedData) close() error {
	if d.path == "" {
		return nil
	}
	return os.Remove(d.path)
}

// cancellable reads from source until ctx ends. A read cannot be cancelled, but
// a wait for one can.
func cancellable(ctx context.Context, source io.Reader) io.ReadCloser {
	r, w := io.Pipe()
	stop := context.AfterFunc(ctx, func() { w.CloseWithError(ctx.Err()) })
	go func() {
		defer stop()
		_, err := io.Copy(w, source)
		w.CloseWithError(err)
	}()
	return r
}
