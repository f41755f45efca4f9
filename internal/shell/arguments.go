package shell

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"unicode"
)

// An argument is a word of a dot command. Quotes let it hold spaces.
type argument struct {
	text string
	rest string // the line from this word on, as typed
}

type arguments []argument

var errOpenQuote = errors.New("a quote is not closed")

// parseArguments returns the words before the fault, if there is one.
func parseArguments(line string) (arguments, error) {
	var args arguments
	for line = strings.TrimSpace(line); line != ""; line = strings.TrimSpace(line) {
		text, rest := line, ""
		if quote := line[:1]; quote == "'" || quote == `"` {
			var closed bool
			if text, rest, closed = strings.Cut(line[1:], quote); !closed {
				return args, errOpenQuote
			}
		} else if end := strings.IndexFunc(line, unicode.IsSpace); end >= 0 {
			text, rest = line[:end], line[end:]
		}
		args, line = append(args, argument{text, line}), rest
	}
	return args, nil
}

// path is argument i as the name of a file.
func (a arguments) path(i int) string { return expandHome(a[i].text) }

// or is the first argument, or the fallback if there is none.
func (a arguments) or(fallback string) string {
	if len(a) == 0 {
		return fallback
	}
	return a[0].text
}

func expandHome(path string) string {
	if rest, ok := strings.CutPrefix(path, "~/"); ok {
		if home, err := os.UserHomeDir(); err == nil {
			return filepath.Join(home, rest)
		}
	}
	return path
}
