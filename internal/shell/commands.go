package shell

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
)

// A command is a dot command.
type command struct {
	name, usage, help string
	detail            string // what .help adds when asked about this command alone
	least, most       int    // how many arguments it takes
	choices           choices
	takesFile         bool
	verbatim          bool   // a semicolon at the end of the line is part of it
	shortest          string // the shortest start that selects it, if a shorter one is another's
	run               func(*Shell, context.Context, arguments) error
}

// choices lists what a command's first argument can be, to complete it.
type choices func(context.Context, *database) []string

func oneOf(words ...string) choices {
	return func(context.Context, *database) []string { return slices.Clone(words) }
}

func foundBy(query string) choices {
	return func(ctx context.Context, db *database) []string { return db.words(ctx, query) }
}

// anyText, as a command's most arguments, lets it end in free text such as SQL.
const anyText = math.MaxInt

// errUsage makes a command fail with its usage.
var errUsage = errors.New("usage")

func commands() []command {
	onOff := oneOf("on", "off")
	functions := foundBy("SELECT DISTINCT function_name FROM duckdb_functions()")
	tables := foundBy("SELECT DISTINCT table_name FROM duckdb_columns() WHERE NOT internal")
	quit := func(*Shell, context.Context, arguments) error { return ErrQuit }
	return []command{
		{name: ".bail", usage: "on|off", help: "Stop a script at its first error, or go on",
			least: 1, most: 1, choices: onOff, run: toggle(func(s *Shell, on bool) { s.bail = &on })},
		{name: ".cd", usage: "FOLDER", help: "Change the working folder",
			least: 1, most: 1, takesFile: true, run: (*Shell).changeFolder},
		{name: ".databases", help: "List the attached databases and their files", run: (*Shell).databases},
		{name: ".echo", shortest: ".ec", usage: "on|off", help: "Print each statement before it runs",
			least: 1, most: 1, choices: onOff, run: toggle(func(s *Shell, on bool) { s.echo = on })},
		{name: ".exit", help: "Leave the shell", run: quit},
		{name: ".headers", usage: "on|off", help: "Show or hide the column names",
			least: 1, most: 1, choices: onOff, run: toggle(func(s *Shell, on bool) { s.format.NoHeader = !on })},
		{name: ".help", usage: "[COMMAND|FUNCTION]", help: "List these commands, or explain one",
			most: 1, choices: functions, run: (*Shell).help},
		{name: ".import", usage: "FILE TABLE", help: "Load a CSV, JSON or Parquet file into a table",
			least: 2, most: 6, takesFile: true, detail: importHelp, run: (*Shell).importFile},
		{name: ".manual", usage: "[FUNCTION]", help: "List hxsql's functions, or explain any function",
			most: 1, choices: functions, run: (*Shell).manual},
		{name: ".maxrows", usage: "[N]", help: "Limit a table to N rows; 0 shows all",
			most: 1, run: (*Shell).setMaxRows},
		{name: ".maxwidth", usage: "[N]", help: "Fit tables to N columns; 0 follows the terminal",
			most: 1, run: (*Shell).setMaxWidth},
		{name: ".memory", usage: "[SIZE]", help: "Limit the memory for events being fitted, as in 8GB",
			most: 2, run: (*Shell).setMemory},
		{name: ".mode", usage: "[MODE]", help: strings.Join(modeNames(), ", "),
			most: 1, choices: oneOf(modeNames()...), run: (*Shell).setMode},
		{name: ".nullvalue", usage: "TEXT", help: "Print this for NULL",
			least: 1, most: 1, run: (*Shell).setNullValue},
		{name: ".once", usage: "FILE", help: "Write the next result to a file",
			least: 1, most: 1, takesFile: true, run: (*Shell).setOnce},
		{name: ".open", usage: "[--readonly] [FILE]", help: "Open another database; with no FILE, one in memory",
			most: 2, takesFile: true, run: (*Shell).open},
		{name: ".output", usage: "[FILE]", help: "Write results to a file; with no FILE, finish it",
			most: 1, takesFile: true, run: (*Shell).setOutput},
		{name: ".plot", usage: "KIND [FILE] [QUERY]", help: "Draw a query as " + strings.Join(plotNames(), ", "),
			least: 1, most: anyText, choices: oneOf(plotNames()...), detail: plotHelp, run: (*Shell).setPlot},
		{name: ".print", shortest: ".pr", usage: "[TEXT]", help: "Print a line",
			most: anyText, verbatim: true, run: (*Shell).printLine},
		{name: ".quit", help: "Leave the shell", run: quit},
		{name: ".read", usage: "FILE", help: "Run a script",
			least: 1, most: 1, takesFile: true, run: (*Shell).read},
		{name: ".schema", usage: "[PATTERN]", help: "Show CREATE statements",
			most: 1, choices: tables, run: (*Shell).schema},
		{name: ".separator", shortest: ".se", usage: "COLUMN [ROW]", help: "Set the separators of the csv and list modes",
			least: 1, most: 2, run: (*Shell).setSeparator},
		{name: ".shell", shortest: ".sh", usage: "COMMAND", help: "Run a command of the operating system",
			least: 1, most: anyText, verbatim: true, takesFile: true, run: (*Shell).system},
		{name: ".system", shortest: ".sy", usage: "COMMAND", help: "The same as .shell",
			least: 1, most: anyText, verbatim: true, takesFile: true, run: (*Shell).system},
		{name: ".tables", usage: "[PATTERN]", help: "List tables and views with their columns",
			most: 1, choices: tables, run: (*Shell).tables},
		{name: ".timer", usage: "on|off", help: "Show how long each statement takes",
			least: 1, most: 1, choices: onOff, run: toggle(func(s *Shell, on bool) { s.timer = on })},
	}
}

func (c command) synopsis() string { return strings.TrimSpace(c.name + " " + c.usage) }

// findCommand accepts any unambiguous start of a command's name.
func findCommand(name string) (command, error) {
	var found command
	var names []string
	for _, c := range commands() {
		if strings.HasPrefix(c.name, strings.ToLower(name)) && len(name) >= len(c.shortest) {
			found, names = c, append(names, c.name)
		}
	}
	switch len(names) {
	case 0:
		return found, fmt.Errorf("unknown command %s; .help lists the commands", name)
	case 1:
		return found, nil
	}
	return found, fmt.Errorf("%s could be %s", name, strings.Join(names, " or "))
}

func (s *Shell) runCommand(ctx context.Context, line string) error {
	trimmed := strings.TrimRight(line, "; \t")
	args, parseErr := parseArguments(trimmed)
	c, err := findCommand(args[0].text) // the line starts with a dot, so it has a word
	if err != nil {
		return err
	}
	if len(args) > 1 && c.verbatim || len(args) == 1 && c.name == ".separator" { // as in .separator ;
		args, parseErr = parseArguments(line)
	}
	switch args = args[1:]; {
	case parseErr != nil && (c.most != anyText || len(args) == 0):
		return parseErr
	case len(args) < c.least || len(args) > c.most:
		err = errUsage
	default:
		err = c.run(s, ctx, args)
	}
	if errors.Is(err, errUsage) {
		return fmt.Errorf("usage: %s", c.synopsis())
	}
	return err
}

// printLine prints its words without their quotes, or as typed if one is not closed.
func (s *Shell) printLine(_ context.Context, args arguments) error {
	words := make([]string, len(args))
	for i, arg := range args {
		words[i] = arg.text
	}
	if len(args) > 0 {
		if _, err := parseArguments(args[0].rest); err != nil {
			words = []string{args[0].rest}
		}
	}
	return s.print(strings.Join(words, " ") + "\n")
}

func (s *Shell) read(ctx context.Context, args arguments) error {
	return s.RunFile(ctx, args.path(0))
}

// open keeps the present database if the new one cannot be opened.
func (s *Shell) open(ctx context.Context, args arguments) error {
	path, readOnly := "", false
	for i, arg := range args {
		switch {
		case arg.text == "--readonly" || arg.text == "-readonly":
			readOnly = true
		case path != "" || strings.HasPrefix(arg.text, "-"):
			return errUsage
		default:
			path = args.path(i)
		}
	}
	if !inMemory(path) && absolute(path) == s.db.path {
		// DuckDB opens a file in one access mode at a time.
		if err := s.open(ctx, nil); err != nil {
			return err
		}
	}
	db, err := openDatabase(ctx, path, readOnly)
	if err != nil {
		return err
	}
	db, s.db = s.db, db
	return db.close()
}
