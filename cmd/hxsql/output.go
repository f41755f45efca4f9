package main

import (
	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/render"
	"github.com/hxsql/hxsql/internal/shell"
)

// modeFlags are the output modes that have a flag of their name.
var modeFlags = []struct {
	mode  render.Mode
	usage string
}{
	{render.CSV, "print comma-separated values"},
	{render.JSON, "print a JSON array of objects"},
	{render.JSONLines, "print one JSON object a line"},
	{render.Markdown, "print a Markdown table"},
	{render.Line, "print one value a line"},
	{render.List, "print values separated by |"},
}

// outputFlags are the flags of every command that prints rows.
func outputFlags() []cli.Flag {
	var flags []cli.Flag
	for _, f := range modeFlags {
		flags = append(flags, switchFlag(string(f.mode), f.usage))
	}
	return append(flags, switchFlag("noheader", "leave out the column names"))
}

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// outputOptions reads outputFlags. With no mode flag the mode is render.Table.
func outputOptions(c *cli.Context) (render.Options, error) {
	opts := render.Options{Mode: render.Table, NoHeader: c.Bool("noheader")}
	for _, f := range modeFlags {
		if !c.Bool(string(f.mode)) {
			continue
		}
		if opts.Mode != render.Table {
			return opts, usageError(c, "-%s and -%s exclude each other: give one", opts.Mode, f.mode)
		}
		opts.Mode = f.mode
	}
	return opts, nil
}

// shellOutputFlags are the further output flags of DuckDB's own shell.
func shellOutputFlags() []cli.Flag {
	return []cli.Flag{
		switchFlag("table", "print a table, as by default"),
		switchFlag("box", "the same as -table"),
		switchFlag("header", "print the column names, as by default"),
		&cli.StringFlag{Name: "separator", Usage: "put `TEXT` between the values of -csv and -list"},
		&cli.StringFlag{Name: "newline", Usage: "put `TEXT` after their rows"},
		&cli.StringFlag{Name: "nullvalue", Usage: "print `TEXT` for NULL"},
	}
}

// shellOutputOptions reads outputFlags and shellOutputFlags.
func shellOutputOptions(c *cli.Context) (render.Options, error) {
	opts, err := outputOptions(c)
	if err != nil {
		return opts, err
	}
	for _, pair := range [][2]string{{"header", "noheader"}, {"table", string(opts.Mode)}, {"box", string(opts.Mode)}} {
		if c.Bool(pair[0]) && c.Bool(pair[1]) && pair[1] != string(render.Table) {
			return opts, usageError(c, "-%s and -%s exclude each other: give one", pair[0], pair[1])
		}
	}
	if c.IsSet("separator") {
		opts.Separator = new(shell.Unescape(c.String("separator")))
	}
	if c.IsSet("newline") {
		opts.Newline = new(shell.Unescape(c.String("newline")))
	}
	if c.IsSet("nullvalue") {
		opts.Null = new(c.String("nullvalue"))
	}
	return opts, nil
}
