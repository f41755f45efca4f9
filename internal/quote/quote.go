// Package quote writes text into SQL so that it stays text.
package quote

import "strings"

// Ident quotes the name of a table, column or other object.
func Ident(name string) string {
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

// String quotes a string literal.
func String(text string) string {
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// Strings quotes a list of string literals, such as ['a.csv', 'b.csv'].
func Strings(texts []string) string {
	quoted := make([]string, len(texts))
	for i, text := range texts {
		quoted[i] = String(text)
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

// globEscaper puts each of a glob's special characters in a class of its own.
var globEscaper = strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]")

// Files quotes a list of file names for DuckDB's readers, which would
// otherwise take a name such as a[1].csv for a glob.
func Files(paths []string) string {
	escaped := make([]string, len(paths))
	for i, path := range paths {
		escaped[i] = globEscaper.Replace(path)
	}
	return Strings(escaped)
}
