package shell

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/reeflective/readline"

	"github.com/hxsql/hxsql/internal/sqltext"
)

// A completion offers words to replace the text from start up to the cursor.
type completion struct {
	start int
	words []string
}

// complete looks at the entry up to the cursor. A failure gives no words.
func (s *Shell) complete(ctx context.Context, before string) completion {
	var c completion
	if line := before[strings.LastIndexByte(before, '\n')+1:]; strings.HasPrefix(strings.TrimSpace(line), ".") {
		c = s.completeCommand(ctx, before, line)
	} else {
		c = s.completeSQL(ctx, before, 0)
	}
	return c.matching(before)
}

// matching keeps the words that begin with what was typed.
func (c completion) matching(before string) completion {
	typed := before[c.start:]
	c.words = slices.DeleteFunc(c.words, func(word string) bool {
		return len(word) < len(typed) || !strings.EqualFold(word[:len(typed)], typed)
	})
	slices.Sort(c.words)
	c.words = slices.Compact(c.words)
	return c
}

func (s *Shell) completeCommand(ctx context.Context, before, line string) completion {
	c := completion{start: strings.LastIndexAny(before, " \t\n") + 1}
	typed := before[c.start:]
	args, _ := parseArguments(strings.TrimSuffix(line, typed)) // the words before a fault will do
	if len(args) == 0 {
		for _, command := range commands() {
			c.words = append(c.words, command.name)
		}
		return c
	}
	command, err := findCommand(args[0].text)
	switch {
	case err != nil:
	case command.takesFile:
		c.words = filesStarting(typed)
	case len(args) == 1 && command.choices != nil:
		c.words = command.choices(ctx, s.db)
	case command.most == anyText:
		from := c.start
		if _, query := cutImage(args[2:]); len(query) > 0 {
			from = strings.LastIndex(before[:c.start], query[0].rest)
		}
		return s.completeSQL(ctx, before, from)
	}
	return c
}

func filesStarting(typed string) []string {
	dir, _ := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Clean(expandHome(dir))) // no folder, no files
	var paths []string
	for _, entry := range entries {
		switch path := dir + entry.Name(); {
		case typed == dir && strings.HasPrefix(entry.Name(), "."):
		case entry.IsDir():
			paths = append(paths, path+"/")
		default:
			paths = append(paths, path)
		}
	}
	return paths
}

const (
	// Where a table or a column matches, keywords and types would only be in the way.
	suggestionsQuery = `
SELECT rtrim(suggestion), suggestion_start::VARCHAR
FROM sql_auto_complete($1, max_suggestion_count := 100, max_exact_suggestion_count := 100)
QUALIFY suggestion_type NOT IN ('keyword', 'type')
     OR NOT bool_or(suggestion_type IN ('table', 'column') AND starts_with(lower(suggestion), lower($2))) OVER ()`

	// The suggestions leave out what follows "alias.".
	columnsQuery = `SELECT DISTINCT column_name FROM duckdb_columns() WHERE NOT internal`
)

// completeSQL completes the SQL in before[from:].
func (s *Shell) completeSQL(ctx context.Context, before string, from int) completion {
	code := sqltext.Code(before[from:])
	c := completion{start: len(before)}
	if n := len(code) - 1; n >= 0 && from+code[n].End() == len(before) && (code[n].Kind == sqltext.Word || code[n].Open) {
		c.start, code = from+code[n].Start, code[:n]
	}
	c.words = optionWords(code)
	_, inStruct := enclosingCall(code)
	qualified := len(code) > 0 && code[len(code)-1].Is(".")
	if qualified {
		c.words = s.db.words(ctx, columnsQuery)
	}
	if c = c.matching(before); len(c.words) > 0 && (inStruct || qualified) {
		return c
	}
	suggestions, _ := s.db.texts(ctx, suggestionsQuery, before[from:], before[c.start:])
	for _, row := range suggestions {
		if offset, err := strconv.Atoi(row[1]); err == nil && from+offset >= c.start && from+offset <= len(before) {
			c.words = append(c.words, before[c.start:from+offset]+row[0])
		}
	}
	return c
}

// menu hands the completion to the editor. That mistakes an empty prefix for the
// last word and miscounts one beyond ASCII, so it gets one that is neither.
func (c completion) menu(before string) readline.Completions {
	cut := max(min(c.start, len(before)-1), 0)
	for i := cut; i < len(before); i++ {
		if before[i] >= utf8.RuneSelf {
			cut = i + 1
		}
	}
	var candidates []readline.Completion
	if cut < len(before) || before == "" {
		for _, word := range c.words {
			candidates = append(candidates, readline.Completion{Value: (before[:c.start] + word)[cut:], Display: word})
		}
	}
	menu := readline.CompleteRaw(candidates)
	menu.PREFIX = before[cut:]
	return menu
}
