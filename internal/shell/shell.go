// Package shell runs SQL and dot commands, from scripts and from a terminal.
package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/hxsql/hxsql/internal/progress"
	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/internal/sqltext"
	"github.com/hxsql/hxsql/internal/terminal"
)

var (
	// ErrFailed means that a statement failed, and that the shell has said why.
	ErrFailed = errors.New("a statement failed")
	// ErrQuit means that .quit was given.
	ErrQuit = errors.New("quit")
)

// terminalRows is how many rows a table has on a terminal, until .maxrows.
const terminalRows = 40

// Config is how a shell starts.
type Config struct {
	Database       string // a path, or "" for a database in memory
	ReadOnly       bool
	Format         render.Options
	ModeSet        bool // the user chose the mode, so a file's ending does not
	Echo           bool
	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// Shell is a session with one database at a time.
type Shell struct {
	db             *database
	stdin          pipedData
	stdout, stderr io.Writer
	format         render.Options
	modeSet        bool
	maxRowsSet     bool
	timer, echo    bool
	interactive    bool

	output, once *redirection // where results go instead of stdout
	plot         *plot        // how the next query is drawn

	scripts   []string // the files being read, outermost first
	keepGoing bool     // a failed statement does not end its script
	bail      *bool    // what .bail has said, which overrides that
	failed    bool     // one has failed nevertheless
}

// Open starts a shell. The caller ends it with Close.
func Open(ctx context.Context, config Config) (*Shell, error) {
	db, err := openDatabase(ctx, config.Database, config.ReadOnly)
	if err != nil {
		return nil, err
	}
	return &Shell{
		db: db, format: config.Format, modeSet: config.ModeSet, echo: config.Echo,
		stdin: pipedData{source: config.Stdin}, stdout: config.Stdout, stderr: config.Stderr,
	}, nil
}

// Close ends a session whose last step returned outcome, and gives the outcome
// of the whole. The file of a pending .output appears only if the session was
// not cut short.
func (s *Shell) Close(outcome error) error {
	if errors.Is(outcome, ErrQuit) {
		outcome = nil
	}
	s.once.discard()
	if outcome == nil {
		outcome = s.output.commit()
	}
	s.output.discard()
	if outcome == nil && s.failed {
		outcome = ErrFailed
	}
	return errors.Join(outcome, s.db.close(), s.stdin.close())
}

// RunText runs statements and dot commands, up to the first that fails.
func (s *Shell) RunText(ctx context.Context, text string) error {
	return s.runScript(ctx, strings.NewReader(text), "")
}

// RunFile is RunText for the content of a file.
func (s *Shell) RunFile(ctx context.Context, path string) error {
	const maxDepth = 32
	if len(s.scripts) == maxDepth {
		return fmt.Errorf("scripts are nested %d deep; does %s read itself?", maxDepth, path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	s.scripts = append(s.scripts, absolute(path))
	defer func() { s.scripts = s.scripts[:len(s.scripts)-1] }()
	return s.runScript(ctx, file, path)
}

// RunInput runs standard input. Unless bail is set, it goes on after a
// statement has failed, and leaves it to Close to report that.
func (s *Shell) RunInput(ctx context.Context, bail bool) error {
	script := cancellable(ctx, s.stdin.source)
	defer script.Close()
	s.stdin.source = nil
	s.keepGoing = !bail
	defer func() { s.keepGoing = false }()
	return s.runScript(ctx, script, "")
}

// runScript says itself why a statement failed. name is the script's file, if any.
func (s *Shell) runScript(ctx context.Context, script io.Reader, name string) error {
	for statement, err := range sqltext.Split(script) {
		if err != nil {
			return err
		}
		err = s.runStatement(ctx, statement)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil:
			continue
		case errors.Is(err, ErrQuit), errors.Is(err, ErrFailed):
			return err
		case name != "":
			fmt.Fprintf(s.stderr, "%s:%d: ", name, statement.Line)
		}
		s.report(err)
		if s.bails() {
			return ErrFailed
		}
		s.failed = s.failed || !s.interactive
	}
	return nil
}

func (s *Shell) bails() bool {
	if s.bail != nil {
		return *s.bail
	}
	return !s.keepGoing
}

func (s *Shell) runStatement(ctx context.Context, statement sqltext.Statement) error {
	if s.echo {
		ending := ";"
		if statement.IsCommand() || statement.Unfinished {
			ending = ""
		}
		if err := s.show(statement.Text + ending); err != nil {
			return err
		}
	}
	if statement.IsCommand() {
		return s.runCommand(ctx, statement.Text)
	}
	return s.runSQL(ctx, statement.Text)
}

// report prints an error under its class, such as DuckDB's "Binder Error".
func (s *Shell) report(err error) {
	class, message, found := strings.Cut(err.Error(), ": ")
	if !found || !strings.HasSuffix(class, " Error") {
		class, message = "Error", err.Error()
	}
	fmt.Fprintln(s.stderr, terminal.PainterFor(s.stderr).Paint(terminal.Red, class+":"), strings.TrimRight(message, "\n"))
}

func (s *Shell) runSQL(ctx context.Context, statement string) error {
	plot := s.plot
	s.plot = nil
	if err := s.spareInputs(statement); err != nil {
		return err
	}
	statement, err := s.stdin.substitute(ctx, statement)
	if err != nil {
		return err
	}

	start := time.Now()
	stop := progress.StartBar(s.stderr, "running", s.db.progress)
	if plot != nil {
		err = s.draw(ctx, plot, statement, stop)
	} else {
		err = s.emit(func(w io.Writer) error { return render.Query(ctx, s.db.conn, w, s.formatFor(w, stop), statement) })
	}
	stop()
	if s.timer && err == nil {
		fmt.Fprintf(s.stderr, "Run Time (s): real %.3f\n", time.Since(start).Seconds())
	}
	return explainMiscall(err, statement)
}

// formatFor is the format of a result that goes to w, with the means to stop
// the progress line before they collide.
func (s *Shell) formatFor(w io.Writer, stopProgress func()) render.Options {
	format := s.format
	if file, ok := w.(*redirection); ok && !s.modeSet {
		format = format.ForFile(file.path)
	}
	if terminal.Columns(w) > 0 && !s.maxRowsSet {
		format.MaxRows = terminalRows
	}
	if w == s.stdout {
		format.Ready = stopProgress
	}
	return format
}
