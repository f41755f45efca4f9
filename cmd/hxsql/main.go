// Command hxsql is a DuckDB shell that fits, checks and simulates Hawkes
// processes and their generalisation with flexible residuals.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"
)

// subcommands lists what can follow "hxsql". Each lives in a file of its own.
// Its action writes to c.App.Writer and c.App.ErrWriter, stops when c.Context
// is cancelled, and returns its error for run to print.
func subcommands() []*cli.Command {
	return []*cli.Command{
		demoCommand(),
		fitCommand(),
		reportCommand(),
		batchCommand(),
	}
}

// Exit codes.
const (
	exitFailure     = 1
	exitUsage       = 2
	exitInterrupted = 130
)

func main() {
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

// run carries out a command line and returns its exit code.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	app := newApp()
	app.Reader, app.Writer, app.ErrWriter = stdin, stdout, stderr
	err := app.RunContext(ctx, append([]string{app.Name}, flagsFirst(app, args)...))
	if err == nil {
		return 0
	}
	if errors.Is(err, context.Canceled) {
		err = cli.Exit("interrupted", exitInterrupted)
	}
	if message := err.Error(); message != "" {
		_, _ = fmt.Fprintln(stderr, "hxsql:", message)
	}
	if coder, ok := errors.AsType[cli.ExitCoder](err); ok {
		return coder.ExitCode()
	}
	return exitFailure
}

func newApp() *cli.App {
	var root shellCommand
	app := &cli.App{
		Name:           "hxsql",
		Usage:          "fit, check and simulate self-exciting point processes in SQL",
		UsageText:      "hxsql [DATABASE] [options]\nhxsql COMMAND [arguments]",
		Description:    "Without a command, hxsql is a SQL shell on a DuckDB file, or in memory.",
		Flags:          root.flags(),
		Action:         root.action,
		Commands:       subcommands(),
		OnUsageError:   onUsageError,
		ExitErrHandler: func(*cli.Context, error) {}, // run reports errors
	}
	for _, command := range app.Commands {
		command.Action = interruptible(command.Action)
		command.OnUsageError = onUsageError
		command.HideHelpCommand = true // a file may be called "h"
	}
	return app
}

// interruptible runs an action under untilSignal.
func interruptible(action cli.ActionFunc) cli.ActionFunc {
	return func(c *cli.Context) error {
		ctx, stop := untilSignal(c.Context)
		defer stop()
		c.Context = ctx
		return action(c)
	}
}

// untilSignal makes Ctrl-C and SIGTERM cancel a context, so that work can clean
// up. A second signal ends the process at once.
func untilSignal(parent context.Context) (context.Context, context.CancelFunc) {
	ctx, stop := signal.NotifyContext(parent, os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop)
	return ctx, stop
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	return usageError(c, "%v", err)
}

// usageError reports a wrong command line, and says where to find the right one.
func usageError(c *cli.Context, format string, args ...any) error {
	return cli.Exit(fmt.Sprintf("%s (see %s --help)", fmt.Sprintf(format, args...), c.Command.HelpName), exitUsage)
}
