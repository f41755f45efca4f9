package shell

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"strings"

	"github.com/hxsql/hxsql/internal/atomicfile"
	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/sqltext"
)

// A redirection is a file that takes results. Its methods accept nil, for none.
type redirection struct {
	path string
	file *atomicfile.File
	err  error // the first failure to write, after which the file has a hole
}

func (r *redirection) Write(p []byte) (int, error) {
	n, err := r.file.Write(p)
	r.err = cmp.Or(r.err, err)
	return n, err
}

func (r *redirection) commit() error {
	if r == nil {
		return nil
	}
	defer r.discard()
	if r.err != nil {
		return r.err
	}
	return r.file.Commit()
}

func (r *redirection) discard() {
	if r != nil {
		r.file.Discard()
	}
}

// emit has write produce one result, wherever results go at present.
func (s *Shell) emit(write func(io.Writer) error) error {
	switch once := s.once; {
	case once != nil:
		s.once = nil
		defer once.discard()
		if err := write(once); err != nil {
			return err
		}
		return once.commit()
	case s.output != nil:
		return write(s.output)
	}
	return write(s.stdout)
}

// print emits text.
func (s *Shell) print(text string) error {
	return s.emit(func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (s *Shell) redirect(path string) (*redirection, error) {
	if strings.HasPrefix(path, "|") {
		return nil, errors.New("output goes to a file, not to a command; pipe hxsql -c into the command instead")
	}
	if strings.EqualFold(filepath.Ext(path), ".parquet") {
		return nil, errors.New("the output modes are all text; write Parquet with COPY (query) TO " + quote.String(path))
	}
	if err := s.spareSession(path); err != nil {
		return nil, err
	}
	file, err := atomicfile.Create(path)
	if err != nil {
		return nil, err
	}
	return &redirection{path: absolute(path), file: file}, nil
}

// spareSession refuses an output that is the database or a running script.
func (s *Shell) spareSession(output string) error {
	return atomicfile.SpareInputs(output, append([]string{s.db.path}, s.scripts...)...)
}

// spareInputs drops a redirection that would replace a file which the statement names.
func (s *Shell) spareInputs(statement string) error {
	current := &s.once
	if s.once == nil {
		current = &s.output
	}
	if *current == nil {
		return nil
	}
	err := atomicfile.SpareInputs((*current).path, namedFiles(statement)...)
	if err != nil {
		(*current).discard()
		*current = nil
	}
	return err
}

// namedFiles lists the quoted texts of a statement, any of which may be a file.
func namedFiles(statement string) []string {
	var names []string
	for token := range sqltext.Tokens(statement) {
		if token.Kind == sqltext.String || token.Kind == sqltext.QuotedName {
			names = append(names, filepath.Clean(expandHome(token.Unquoted())))
		}
	}
	return names
}

func (s *Shell) setOutput(_ context.Context, args arguments) error {
	err := s.output.commit()
	s.output = nil
	if err != nil || len(args) == 0 || args[0].text == "stdout" {
		return err
	}
	s.output, err = s.redirect(args.path(0))
	return err
}

func (s *Shell) setOnce(_ context.Context, args arguments) (err error) {
	s.once.discard()
	s.once, err = s.redirect(args.path(0))
	return err
}
