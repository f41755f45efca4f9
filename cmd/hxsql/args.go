package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagsFirst rewrites a command line as: subcommand, flags, "--", operands.
// The flag parser stops at the first operand, and users put flags anywhere.
// args does not include the program's name.
func flagsFirst(app *cli.App, args []string) []string {
	var command, flags, operands []string
	known := app.Flags
	for i := 0; i < len(args); i++ {
		arg := args[i]
		switch {
		case arg == "--":
			operands = append(operands, args[i+1:]...)
			i = len(args)
		case len(arg) > 1 && arg[0] == '-':
			flags = append(flags, arg)
			if !takesValue(known, arg) {
				continue
			}
			if i++; i == len(args) {
				return slices.Concat(command, flags) // the parser names the missing value
			}
			flags = append(flags, args[i])
		case command == nil && operands == nil && app.Command(arg) != nil:
			command, known = []string{arg}, app.Command(arg).Flags
		default:
			operands = append(operands, arg)
		}
	}
	return slices.Concat(command, flags, []string{"--"}, operands)
}

// takesValue reports whether arg is one of flags and the next argument is its value.
func takesValue(flags []cli.Flag, arg string) bool {
	name := strings.TrimLeft(arg, "-")
	return slices.ContainsFunc(flags, func(flag cli.Flag) bool {
		described, ok := flag.(cli.DocGenerationFlag)
		return ok && described.TakesValue() && slices.Contains(flag.Names(), name)
	})
}
