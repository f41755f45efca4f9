package batch

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/sqltext"
)

// A script is the user's SQL file.
type script struct {
	setup []string // statements to run first
	query string   // the last statement, whose rows are the result
}

func readScript(path, table string) (script, error) {
	text, err := os.Open(path)
	if err != nil {
		return script{}, err
	}
	defer text.Close()
	var statements []string
	for statement, err := range sqltext.Split(text) {
		if err != nil {
			return script{}, fmt.Errorf("%s: %w", path, err)
		}
		if statement.IsCommand() {
			return script{}, fmt.Errorf("%s, line %d: a batch cannot run the shell's dot commands; remove the line", path, statement.Line)
		}
		statements = append(statements, statement.Text)
	}
	if len(statements) == 0 {
		return script{}, fmt.Errorf("%s holds no query", path)
	}
	last := len(statements) - 1
	s := script{setup: statements[:last], query: statements[last]}
	// Otherwise every partition could get the same rows, without any error.
	if !slices.ContainsFunc(s.tokens(), func(t sqltext.Token) bool { return strings.EqualFold(t.Unquoted(), table) }) {
		return script{}, fmt.Errorf("%s does not read the table %s, which holds the partition; use it, or rename it with --table", path, table)
	}
	return s, nil
}

// tokens is the script without its layout and comments.
func (s script) tokens() []sqltext.Token {
	return sqltext.Code(strings.Join(s.setup, "\n;") + "\n;" + s.query)
}
