package batch

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/sqltext"
)

// A mention is a place where the script may name files besides the partition's.
type mention struct {
	path string
	// read says that a reader takes the path as it stands, so that it is a
	// file or a folder however it looks.
	read bool
}

// mentionAt looks at the token of the script at i.
func mentionAt(code []sqltext.Token, i int) (mention, bool) {
	token := code[i]
	source := i > 0 && code[i-1].Is("FROM", "JOIN", "ATTACH", "DATABASE", "EXISTS")
	switch token.Kind {
	case sqltext.String, sqltext.QuotedName:
		m := mention{token.Unquoted(), isReaderArgument(code, i)}
		// Without a dot or a slash, a string such as '*' is hardly meant as a file.
		return m, m.read || source && token.Kind == sqltext.String || strings.ContainsAny(m.path, "./")
	case sqltext.Word: // as in FROM models.parquet
		parts := []string{token.Text}
		for j := i + 1; j+1 < len(code) && code[j].Is("."); j += 2 {
			parts = append(parts, code[j+1].Unquoted())
		}
		return mention{path: strings.Join(parts, ".")}, (source || i > 0 && code[i-1].Is(",")) && len(parts) > 1
	}
	return mention{}, false
}

func opensReader(code []sqltext.Token, i int) bool {
	if i < 1 || !code[i].Is("(") {
		return false
	}
	name := strings.ToLower(code[i-1].Text)
	return strings.HasPrefix(name, "read_") || strings.HasSuffix(name, "_scan")
}

// isReaderArgument reports whether the token at i is the whole first argument
// of a reader, or an element of a list that is.
func isReaderArgument(code []sqltext.Token, i int) bool {
	if i+1 == len(code) || !code[i+1].Is(",", "]", ")") {
		return false
	}
	first := i
	for first > 1 && code[first-1].Is(",") && code[first-2].Kind == sqltext.String {
		first -= 2
	}
	return opensReader(code, i-1) || first > 0 && code[first-1].Is("[") && opensReader(code, first-2)
}

// unwatched describes the first source of the script whose changes no stamp would show.
func unwatched(code []sqltext.Token) (source string, found bool) {
	for i, token := range code {
		if m, ok := mentionAt(code, i); ok && isRemote(m.path) && (m.read || i > 0 && code[i-1].Is("FROM", "JOIN", "ATTACH")) {
			return "files that are not local", true // the address may hold a secret
		}
		if token.Is("file_search_path", "home_directory") {
			return "files found through " + token.Text, true
		}
		if !opensReader(code, i) {
			continue
		}
		for j := i + 1; j < len(code) && !code[j].Is("]", ")"); j++ {
			if code[j].Is("[") || code[j].Is(",") && code[i+1].Is("[") {
				continue
			}
			if code[j].Is(",") {
				break
			}
			if !isReaderArgument(code, j) {
				return fmt.Sprintf("a path that it computes for %s", code[i-1].Text), true
			}
		}
	}
	return "", false
}

func isRemote(path string) bool {
	return strings.Contains(path, "://") && !strings.HasPrefix(path, "file://")
}

// filesOf lists the files that a mention stands for. The results are left out,
// or a script whose glob reaches them would never be up to date.
func (r *run) filesOf(ctx context.Context, m mention) []string {
	if isRemote(m.path) {
		return nil
	}
	pattern := m.path
	if !strings.ContainsAny(pattern, "*?[~:") {
		if info, err := os.Stat(pattern); err != nil || !info.IsDir() {
			return []string{pattern, pattern + ".wal"} // a database's latest changes are in its log
		}
	}
	files := r.glob(ctx, pattern)
	if len(files) == 0 && m.read {
		files = r.glob(ctx, strings.TrimSuffix(pattern, "/")+"/**")
	}
	return slices.DeleteFunc(files, r.isOutput)
}

// glob asks DuckDB, so that a pattern means what it means to the script.
func (r *run) glob(ctx context.Context, pattern string) []string {
	var joined string
	// What is no pattern names no file, and a reader reports any other fault.
	err := r.db.QueryRowContext(ctx, "SELECT string_agg(file, chr(0) ORDER BY file) FROM glob(?)", pattern).Scan(&joined)
	if err != nil {
		return nil
	}
	return strings.Split(joined, "\x00")
}
