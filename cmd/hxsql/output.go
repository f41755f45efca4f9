package main

import (
	"github.com/urfave/cli/v2"

	"github.com/hxsql/hxsql/internal/render"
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
