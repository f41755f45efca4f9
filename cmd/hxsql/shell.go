package main

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/internal/shell"
	"github.com/hxsql/hxsql/internal/terminal"
)

// A step is some SQL or a script that a flag asks the shell to run.
type step func(context.Context, *shell.Shell) error

// stepFlag adds a step each time that its flag is given, which keeps their order.
type stepFlag struct {
	steps *[]step
	run   func(*shell.Shell, context.Context, string) error
}

func (f stepFlag) String() string { return "" }

func (f stepFlag) Set(arg string) error {
	*f.steps = append(*f.steps, func(ctx context.Context, sh *shell.Shell) error { return f.run(sh, ctx, arg) })
	return nil
}

// shellCommand is hxsql without a subcommand.
type shellCommand struct {
	setup []step // -init and -cmd
	work  []step // -c and -f, which take the place of standard input
}

func (s *shellCommand) flags() []cli.Flag {
	text, file := (*shell.Shell).RunText, (*shell.Shell).RunFile
	return slices.Concat([]cli.Flag{
		&cli.GenericFlag{Name: "c", Usage: "run `SQL` and exit", Value: stepFlag{&s.work, text}},
		&cli.GenericFlag{Name: "s", Usage: "run `SQL` and exit, like -c", Value: stepFlag{&s.work, text}},
		&cli.GenericFlag{Name: "f", Usage: "run the script `FILE` and exit", Value: stepFlag{&s.work, file}},
		&cli.GenericFlag{Name: "cmd", Usage: "run `SQL` or a dot command first", Value: stepFlag{&s.setup, text}},
		&cli.GenericFlag{Name: "init", Usage: "run the script `FILE` first", Value: stepFlag{&s.setup, file}},
		switchFlag("readonly", "open the database for reading only"),
		switchFlag("bail", "stop piped input at the first error"),
		switchFlag("batch", "read standard input as a script, even on a terminal"),
		switchFlag("echo", "print each statement before it runs"),
	}, outputFlags(), shellOutputFlags(), []cli.Flag{switchFlag("version", "print the version")})
}

func (s *shellCommand) action(c *cli.Context) error {
	format, err := shellOutputOptions(c)
	if err != nil {
		return err
	}
	if c.Bool("version") {
		return printVersion(c, "\n")
	}
	if c.NArg() > 2 {
		return usageError(c, "expected at most a database and one SQL argument, but got %q", c.Args().Slice())
	}
	if c.NArg() == 2 {
		s.work = append(s.work, func(ctx context.Context, sh *shell.Shell) error { return sh.RunText(ctx, c.Args().Get(1)) })
	}
	sh, err := shell.Open(c.Context, shell.Config{
		Database: c.Args().First(), ReadOnly: c.Bool("readonly"),
		Format: format, ModeSet: format.Mode != render.Table || c.Bool("table") || c.Bool("box"), Echo: c.Bool("echo"),
		Stdin: c.App.Reader, Stdout: c.App.Writer, Stderr: c.App.ErrWriter,
	})
	if err != nil {
		return err
	}
	err = sh.Close(s.session(c, sh))
	if errors.Is(err, shell.ErrFailed) {
		return cli.Exit("", exitFailure)
	}
	return err
}

func (s *shellCommand) session(c *cli.Context, sh *shell.Shell) error {
	interactive := len(s.work) == 0 && !c.Bool("batch") && terminal.Reads(c.App.Reader) && terminal.Capable(c.App.Writer)
	if len(s.work) == 0 && !interactive {
		s.work = []step{func(ctx context.Context, sh *shell.Shell) error {
			return sh.RunInput(ctx, c.Bool("bail"))
		}}
	}
	ctx, stop := untilSignal(c.Context)
	defer stop()
	for _, step := range slices.Concat(s.setup, s.work) {
		if err := step(ctx, sh); err != nil {
			return err
		}
	}
	if !interactive {
		return nil
	}
	stop()
	if err := printVersion(c, "\nEnter .help for the commands and .manual for the functions.\n"); err != nil {
		return err
	}
	return sh.Interact(c.Context)
}

func printVersion(c *cli.Context, ending string) error {
	version, err := shell.Version(c.Context)
	if err == nil {
		_, err = fmt.Fprint(c.App.Writer, version, ending)
	}
	return err
}
