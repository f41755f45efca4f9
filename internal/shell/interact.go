package shell

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"

	"github.com/reeflective/readline"
)

// Interact reads and runs entries from the process's terminal until .quit or
// Ctrl-D. Ctrl-C drops the entry that is being typed, or stops the one that runs.
func (s *Shell) Interact(ctx context.Context) error {
	editor, err := s.newEditor(ctx)
	if err != nil {
		return err
	}
	s.stdin.source, s.interactive = nil, true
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
