package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"strings"

	"github.com/reeflective/readline"
	"github.com/reeflective/readline/inputrc"

	"github.com/hxsql/hxsql/internal/sqltext"
	"github.com/hxsql/hxsql/internal/terminal"
)

const prompt = "hxsql> "

// Interact reads and runs entries from the process's terminal until .quit or
// Ctrl-D. Ctrl-C drops the entry that is being typed, or stops the one that runs.
func (s *Shell) Interact(ctx context.Context) error {
	editor, err := s.newEditor(ctx)
	if err != nil {
		return err
	}
	s.stdin.source = nil
	// A Ctrl-C that comes just as a query ends must not end the process.
	stray := make(chan os.Signal, 1)
	signal.Notify(stray, os.Interrupt)
	defer signal.Stop(stray)

	for {
		entry, err := editor.Readline()
		switch {
		case errors.Is(err, readline.ErrInterrupt):
			continue
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		if quit := s.runEntry(ctx, entry); quit {
			return nil
		}
	}
}

func (s *Shell) runEntry(ctx context.Context, entry string) (quit bool) {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt)
	defer stop()
	switch err := s.RunText(ctx, entry); {
	case errors.Is(err, ErrQuit):
		return true
	case errors.Is(err, context.Canceled):
		fmt.Fprintln(s.stderr, "\rInterrupted.")
	case err != nil && !errors.Is(err, ErrFailed):
		s.report(err)
	}
	return false
}

func (s *Shell) newEditor(ctx context.Context) (*readline.Shell, error) {
	painter := terminal.PainterFor(s.stdout)
	editor := readline.NewShell(inputrc.WithApp("hxsql"))
	editor.Prompt.Primary(func() string {
		return s.makeRoom(string(*editor.Line())) + painter.Paint(terminal.Bold, prompt)
	})
	editor.AcceptMultiline = func(line []rune) bool { return sqltext.Complete(string(line)) }
	editor.PasteTransformer = func(text string) string { return strings.TrimSuffix(text, "\n") }
	editor.SyntaxHighlighter = s.newHighlighter(ctx, painter).highlight
	editor.Completer = func(line []rune, cursor int) readline.Completions {
		return s.complete(ctx, string(line[:cursor])).menu(string(line[:cursor]))
	}
	for name, on := range map[string]bool{
		"enable-bracketed-paste":       true,
		"completion-ignore-case":       true,
		"menu-complete-display-prefix": true,  // Tab inserts what the candidates share, as in bash
		"convert-meta":                 false, // it would mangle text beyond ASCII
		"cursor-position-probe":        false, // it swallows keys that are typed ahead; see makeRoom
		"multiline-column":             false,
	} {
		if err := editor.Config.Set(name, on); err != nil {
			return nil, err
		}
	}
	if path := historyPath(); path != "" {
		editor.History.AddFromFile("history", path)
	}
	return editor, nil
}

// makeRoom scrolls the screen, if need be, so that the entry and one more row
// fit below the cursor. The editor loses its place on the last row unless it
// may ask the terminal where the cursor is.
func (s *Shell) makeRoom(entry string) string {
	const down, up = "\x1bD", "\x1b[A" // only this way down scrolls
	width, height := terminal.Size(s.stdout)
	rows := 0
	for line := range strings.SplitSeq(entry, "\n") {
		rows += 1 + (len(prompt)+terminal.Width(line))/max(width, 1)
	}
	rows = max(min(rows, height-1), 0)
	return strings.Repeat(down, rows) + strings.Repeat(up, rows)
}

// historyPath is the file that keeps the entries, or "" if none does.
func historyPath() string {
	if path, set := os.LookupEnv("HXSQL_HISTORY"); set {
		return path
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return ""
	}
	return filepath.Join(home, ".hxsql_history")
}
