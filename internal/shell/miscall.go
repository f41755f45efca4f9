package shell

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/sqltext"
)

var (
	noOverload = regexp.MustCompile(`^Binder Error: (?:No function matches the given name and argument types '|Macro )"?(\w+)"?\(`)
	candidates = regexp.MustCompile(`(?m)\n\t?Candidate \w+:(\n\t.*)*\n*`)
)

// explainMiscall rewords DuckDB's error for a call that fits none of the
// signatures of an hxsql function. Those say ANY for the arguments and spell
// out the whole result, so they are long and no help.
func explainMiscall(err error, statement string) error {
	if err == nil {
		return nil
	}
	match := noOverload.FindStringSubmatch(err.Error())
	if match == nil || len(entriesNamed(match[1])) == 0 {
		return err
	}
	entries := entriesNamed(match[1])
	if options := namedOptions(entries, statement); options != "" {
		return fmt.Errorf("Binder Error: %s takes its options as one struct: write %s", entries[0].Name, options) //nolint:staticcheck // DuckDB's class of error
	}
	forms := []string{"\nCall it as:"}
	for _, entry := range entries {
		forms = append(forms, entry.Signature())
	}
	return errors.New(candidates.ReplaceAllLiteralString(err.Error(), strings.Join(forms, "\n  ")+"\n\n"))
}

// namedOptions finds a call that passes options as named arguments where it
// may not, and returns them as a struct.
func namedOptions(entries []catalog.Entry, statement string) string {
	isOption := func(name sqltext.Token) bool {
		return slices.ContainsFunc(entries[0].Options, func(o *catalog.Option) bool { return strings.EqualFold(o.Name, name.Unquoted()) })
	}
	namesInFrom := slices.ContainsFunc(entries, func(e catalog.Entry) bool { return e.Kind == catalog.Table })
	code := sqltext.Code(statement)
	for i := 1; i+1 < len(code); i++ {
		if !code[i].Is(entries[0].Name) || !code[i+1].Is("(") || namesInFrom && code[i-1].Is("FROM", "JOIN") {
			continue
		}
		var members []string
		for _, arg := range splitArguments(code[i+2:]) {
			if len(arg) > 3 && isOption(arg[0]) && slices.Contains([]string{":=", "=>"}, arg[1].Text+arg[2].Text) {
				members = append(members, arg[0].Text+": "+statement[arg[3].Start:arg[len(arg)-1].End()])
			}
		}
		if members != nil {
			return "{" + strings.Join(members, ", ") + "}"
		}
	}
	return ""
}

// splitArguments cuts the code after a call's opening bracket into its arguments.
func splitArguments(code []sqltext.Token) (args [][]sqltext.Token) {
	depth, start := 0, 0
	for i, token := range code {
		if depth += token.Nesting(); depth < 0 {
			return append(args, code[start:i])
		}
		if depth == 0 && token.Is(",") {
			args, start = append(args, code[start:i]), i+1
		}
	}
	return args
}
