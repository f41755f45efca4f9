package render

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/duckdb/duckdb-go/v2"

	"github.com/hxsql/hxsql/internal/sqltext"
)

// run executes a statement: inside a query that spells its values if it can be
// a subquery, and otherwise as it stands.
func run(ctx context.Context, db Querier, statement string, opts Options) (*result, error) {
	code := sqltext.Code(statement)
	for len(code) > 0 && code[len(code)-1].Is(";") {
		statement, code = statement[:code[len(code)-1].Start], code[:len(code)-1]
	}
	if len(code) > 1 && code[0].Is("EXECUTE") {
		if r, err := runPrepared(ctx, db, code[1].Unquoted(), statement[code[1].End():], opts); r != nil || err != nil {
			return r, err
		}
	} else if query, ok := nest(statement, code); ok {
		r, err := runSpelled(ctx, db, query.text+spelling(opts), opts)
		if !isSyntaxError(err) { // which is clearer in the statement as it was typed
			return r, query.relocate(err)
		}
	}
	return runBare(ctx, db, statement, opts)
}

// nested is a WITH clause that holds a statement as hxsql_result.
type nested struct {
	text  string
	shift int // the lines of the statement from this one on have moved down by one
}

// nest puts a statement in a WITH clause, if it is of a kind that returns rows
// and may stand there.
func nest(statement string, code []sqltext.Token) (nested, bool) {
	if len(code) == 0 || !balanced(code) {
		return nested{}, false
	}
	if code[0].Is("CALL") {
		statement = statement[:code[0].Start] + "FROM" + statement[code[0].End():]
	}
	main, head, body := code[mainClause(code)], "WITH ", statement
	switch {
	case main.Is("INSERT", "UPDATE", "DELETE"):
		if !slices.ContainsFunc(code, func(t sqltext.Token) bool { return t.Is("RETURNING") }) {
			return nested{}, false
		}
	case !main.Is("SELECT", "FROM", "VALUES", "TABLE", "(", "CALL", "SHOW", "DESCRIBE", "DESC", "SUMMARIZE",
		"PIVOT", "PIVOT_WIDER", "UNPIVOT", "PIVOT_LONGER"):
		return nested{}, false
	}
	if main != code[0] { // an INSERT within the WITH clause must stay at the top level
		head, body = statement[:main.Start]+", ", statement[main.Start:]
	}
	return nested{text: head + "hxsql_result AS (\n" + body + "\n)", shift: 1 + strings.Count(head, "\n")}, true
}

// mainClause is the index of the first token after a leading WITH clause.
func mainClause(code []sqltext.Token) int {
	if !code[0].Is("WITH") {
		return 0
	}
	depth := 0
	for i, token := range code[:len(code)-1] {
		depth += token.Nesting()
		if depth == 0 && token.Is(")") && !code[i+1].Is(",", "AS", "USING") {
			return i + 1
		}
	}
	return 0
}

// balanced reports whether code can neither leave nor break the brackets put around it.
func balanced(code []sqltext.Token) bool {
	depth := 0
	for _, token := range code {
		if depth += token.Nesting(); depth < 0 || token.Open {
			return false
		}
	}
	return depth == 0
}

var errorLine = regexp.MustCompile(`(?m)^LINE (\d+): (.*)\n( *)`)

// relocate makes the excerpt in an error refer to the statement as it was typed.
func (n nested) relocate(err error) error {
	dbErr, ok := errors.AsType[*duckdb.Error](err)
	if !ok || errors.Is(err, context.Canceled) {
		return err
	}
	message := errorLine.ReplaceAllStringFunc(dbErr.Msg, func(excerpt string) string {
		match := errorLine.FindStringSubmatch(excerpt)
		line, _ := strconv.Atoi(match[1]) // digits only
		if line > n.shift {
			line--
		}
		lost := len(match[1]) - len(strconv.Itoa(line)) // the caret follows a shorter number
		text := strings.TrimSuffix(match[2], ", hxsql_result AS (")
		return fmt.Sprintf("LINE %d: %s\n%s", line, text, match[3][min(lost, len(match[3])):])
	})
	return &duckdb.Error{Type: dbErr.Type, Msg: message}
}

func isSyntaxError(err error) bool {
	dbErr, ok := errors.AsType[*duckdb.Error](err)
	return ok && dbErr.Type == duckdb.ErrorTypeParser
}

// runPrepared runs EXECUTE name arguments through a nested copy of the prepared
// statement. It returns nothing if there is no such copy to be made.
func runPrepared(ctx context.Context, db Querier, name, arguments string, opts Options) (*result, error) {
	rows, err := db.QueryContext(ctx, "SELECT statement FROM duckdb_prepared_statements() WHERE lower(name) = lower(?)", name)
	if err != nil {
		return nil, err
	}
	var statement string
	if rows.Next() {
		err = rows.Scan(&statement)
	}
	if err := errors.Join(err, rows.Err(), rows.Close()); err != nil {
		return nil, err
	}
	query, ok := nest(statement, sqltext.Code(statement))
	if !ok {
		return nil, nil
	}
	script := "PREPARE hxsql_prepared AS " + query.text + spelling(opts) + ";\nEXECUTE hxsql_prepared" + arguments
	return runSpelled(ctx, db, script, opts)
}
