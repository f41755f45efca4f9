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
