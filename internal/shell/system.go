package shell

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"time"
)

func (s *Shell) changeFolder(_ context.Context, args arguments) error {
	return os.Chdir(args.path(0))
}

// system runs the rest of the line as it was typed. The command gets standard
// input only on a terminal, where it cannot swallow the statements that follow.
func (s *Shell) system(ctx context.Context, args arguments) error {
	cmd := exec.CommandContext(ctx, "sh", "-c", args[0].rest)
	cmd.Stdout, cmd.Stderr = s.stdout, s.stderr
	cmd.WaitDelay = time.Second // for a child that outlives it and holds its output open
	if s.interactive {
		cmd.Stdin = os.Stdin
	}
	if err := cmd.Run(); err != nil {
		return fmt.Errorf("%s: %w", args[0].rest, err)
	}
	return nil
}
