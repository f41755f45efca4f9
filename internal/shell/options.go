package shell

import (
	"regexp"
	"strings"

	"github.com/hxsql/hxsql/internal/catalog"
	"github.com/hxsql/hxsql/internal/quote"
	"github.com/hxsql/hxsql/internal/sqltext"
)

var namedArgument = regexp.MustCompile(`\w+ :=`)

// optionWords lists what can follow code inside a call of one of hxsql's
// functions: the keys of its options, their values, or its named arguments.
func optionWords(code []sqltext.Token) []string {
	function, inStruct := enclosingCall(code)
	var words []string
	for _, entry := range entriesNamed(function) {
		last := code[len(code)-1]
		switch {
		case inStruct && last.Is("{", ","):
			for _, option := range entry.Options {
				words = append(words, option.Name+": ")
			}
		case inStruct && last.Is(":"):
			words = append(words, optionValues(entry, code[len(code)-2].Unquoted())...)
		case last.Is(","): // a bare string means dist
			words = append(words, optionValues(entry, "dist")...)
			words = append(words, namedArgument.FindAllString(entry.Arguments, -1)...)
		}
	}
	return words
}

func optionValues(entry catalog.Entry, name string) []string {
	var values []string
	for _, option := range entry.Options {
		if strings.EqualFold(option.Name, name) {
			for _, value := range option.Values {
				values = append(values, quote.String(value))
			}
		}
	}
	return values
}

// enclosingCall names the function in whose arguments code ends, directly or
// in a struct.
func enclosingCall(code []sqltext.Token) (function string, inStruct bool) {
	depth := 0
	for i := len(code) - 1; i > 0; i-- {
		switch depth += code[i].Nesting(); {
		case depth <= 0:
		case code[i].Is("("):
			return code[i-1].Text, inStruct
		case code[i].Is("{") && !inStruct:
			depth, inStruct = 0, true
		default:
			return "", false
		}
	}
	return "", false
}
