// Package sqltext finds the tokens and statements of DuckDB's SQL without
// parsing it. It accepts any text, unfinished input included.
package sqltext

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Kind is the class of a token.
type Kind int

// The kinds of token.
const (
	Space      Kind = iota
	Comment         // -- to the end of the line, or /* */, which nests
	Word            // a keyword or a bare name
	Number          // 12, 1.5e3
	String          // 'text', E'text' or $tag$text$tag$
	QuotedName      // "name"
	Symbol          // one character of punctuation
)

// Token is a piece of SQL text.
type Token struct {
	Kind  Kind
	Text  string
	Start int  // the offset of Text, in bytes
	Open  bool // the input ends inside this quote or block comment
}

// End is the offset just after the token.
func (t Token) End() int { return t.Start + len(t.Text) }

// Blank reports whether the token is space or a comment.
func (t Token) Blank() bool { return t.Kind == Space || t.Kind == Comment }

// Is reports whether the token is one of the given keywords or symbols.
func (t Token) Is(texts ...string) bool {
	for _, text := range texts {
		if strings.EqualFold(t.Text, text) {
			return true
		}
	}
	return false
}

// Nesting is 1 for an opening bracket, -1 for a closing one, and otherwise 0.
func (t Token) Nesting() int {
	switch t.Text {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// Unquoted is the content of a token in quotes, and the text of any other. The
// backslashes of E'text' stay as they are.
func (t Token) Unquoted() string {
	quote := t.Text[:1]
	if t.Kind == String && quote == "$" {
		tag, content, _ := strings.Cut(t.Text[1:], "$")
		return strings.TrimSuffix(content, "$"+tag+"$")
	}
	if t.Kind == String && quote != "'" {
		t.Text, quote = t.Text[1:], "'"
	}
	if quote != "'" && quote != `"` {
		return t.Text
	}
	content := t.Text[1:]
	if !t.Open {
		content = content[:len(content)-1]
	}
	return strings.ReplaceAll(content, quote+quote, quote)
}

// Tokens cuts text into tokens, which joined together give the text again.
func Tokens(text string) iter.Seq[Token] {
	return func(yield func(Token) bool) {
		for start := 0; start < len(text); {
			token := tokenAt(text, start)
			if !yield(token) {
				return
			}
			start = token.End()
		}
	}
}

// Code returns the tokens of text that are not blank.
func Code(text string) []Token {
	var code []Token
	for token := range Tokens(text) {
		if !token.Blank() {
			code = append(code, token)
		}
	}
	return code
}

// unclosed is the length of a quote or comment that has no end.
const unclosed = -1

func tokenAt(text string, start int) Token {
	kind, n := measure(text[start:])
	if n == unclosed {
		return Token{Kind: kind, Text: text[start:], Start: start, Open: true}
	}
	return Token{Kind: kind, Text: text[start : start+n], Start: start}
}

// measure gives the kind and length of the token that s begins with.
func measure(s string) (Kind, int) {
	r, size := utf8.DecodeRuneInString(s)
	switch {
	case unicode.IsSpace(r):
		return Space, span(s, unicode.IsSpace)
	case strings.HasPrefix(s, "--"):
		return Comment, span(s, func(r rune) bool { return r != '\n' && r != '\r' })
	case strings.HasPrefix(s, "/*"):
		return Comment, blockComment(s)
	case r == '"':
		return QuotedName, quoted(s, 0, false)
	case r == '\'':
		return String, quoted(s, 0, false)
	case strings.HasPrefix(s, "E'"), strings.HasPrefix(s, "e'"):
		return String, quoted(s, 1, true)
	case r == '$':
		return dollarQuoted(s)
	case isDigit(r):
		return Number, number(s)
	case isLetter(r):
		return Word, span(s, func(r rune) bool { return isLetterOrDigit(r) || r == '$' })
	}
	return Symbol, size
}

// quoted measures up to the end of the quote that opens at s[at].
func quoted(s string, at int, backslashEscapes bool) int {
	quote := s[at]
	for i := at + 1; i < len(s); i++ {
		switch {
		case s[i] == '\\' && backslashEscapes, s[i] == quote && i+1 < len(s) && s[i+1] == quote:
			i++
		case s[i] == quote:
			return i + 1
		}
	}
	return unclosed
}

// dollarQuoted measures $tag$text$tag$. A parameter such as $1 is no quote.
func dollarQuoted(s string) (Kind, int) {
	end := 1 + span(s[1:], func(r rune) bool { return isLetterOrDigit(r) && r > ' ' && r != unicode.MaxASCII })
	if end == len(s) || s[end] != '$' || isDigit(rune(s[1])) {
		return Symbol, 1
	}
	tag := s[:end+1]
	body, _, closed := strings.Cut(s[len(tag):], tag)
	if !closed {
		return String, unclosed
	}
	return String, len(body) + 2*len(tag)
}

func blockComment(s string) int {
	depth := 0
	for i := 0; i+1 < len(s); i++ {
		switch s[i : i+2] {
		case "/*":
			depth++
			i++
		case "*/":
			if depth--; depth == 0 {
				return i + 2
			}
			i++
		}
	}
	return unclosed
}

func number(s string) int {
	n := span(s, func(r rune) bool { return isDigit(r) || r == '.' || r == '_' })
	if n == len(s) || s[n] != 'e' && s[n] != 'E' {
		return n
	}
	exponent := n + 1
	if exponent < len(s) && (s[exponent] == '+' || s[exponent] == '-') {
		exponent++
	}
	if digits := span(s[exponent:], isDigit); digits > 0 {
		return exponent + digits
	}
	return n
}

// span is the length of the longest prefix of s whose runes all pass.
func span(s string, pass func(rune) bool) int {
	return len(s) - len(strings.TrimLeftFunc(s, pass))
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

// isLetter follows DuckDB, where all that is not printable ASCII can be part of a name.
func isLetter(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || (r < ' ' || r > '~') && !unicode.IsSpace(r)
}

func isLetterOrDigit(r rune) bool { return isLetter(r) || isDigit(r) }
