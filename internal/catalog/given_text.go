package catalog

import (
	"encoding/json"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
)

// fromSpelling decodes text that spells a struct, map or list as DuckDB casts
// them to VARCHAR, which is how a CSV file holds them:
//
//	{'dist': gamma, 'dist_params': {shape=1.5}, 'types': [buy, 'it\'s'], 'ks': NULL}
//
// It leaves any other value as it is, JSON among them.
func fromSpelling(v duck.Value) duck.Value {
	text, _ := v.(string)
	s := spelling{rest: strings.TrimSpace(text)}
	if !s.nests() || json.Valid([]byte(text)) {
		return v
	}
	if decoded := s.value(0); !s.failed && s.rest == "" {
		return decoded
	}
	return v
}

// A spelling is the text that is still to be decoded.
type spelling struct {
	rest   string
	failed bool
}

const (
	// punctuation is what DuckDB quotes a string for, and so what ends a bare one.
	punctuation = `{}[]():=,'"`
	// deepestSpelling is far beyond any fit, and keeps the stack small.
	deepestSpelling = 32
)

func (s *spelling) nests() bool {
	return strings.HasPrefix(s.rest, "{") || strings.HasPrefix(s.rest, "[")
}

// take consumes a mark and the spaces around it, if it comes next.
func (s *spelling) take(mark string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(s.rest, " "), mark)
	if ok {
		s.rest = strings.TrimLeft(rest, " ")
	}
	return ok
}

func (s *spelling) expect(ok bool) { s.failed = s.failed || !ok }

func (s *spelling) value(depth int) duck.Value {
	switch s.expect(depth < deepestSpelling); {
	case s.take("{"):
		return s.record(depth + 1)
	case s.take("["):
		return s.list(depth + 1)
	}
	if text, quoted := s.word(); quoted || text != "NULL" {
		return text // the readers of numbers and truths take text too
	}
	return nil
}

// items calls read for each item of a sequence, up to its closing mark.
func (s *spelling) items(closing string, read func()) {
	if s.take(closing) {
		return
	}
	for more := true; more && !s.failed; more = s.take(",") {
		read()
	}
	s.expect(s.take(closing))
}

// record reads the 'name': value of a struct, or the key=value of a map.
func (s *spelling) record(depth int) duck.Record {
	members := duck.Record{}
	s.items("}", func() {
		name, quoted := s.word()
		s.expect(s.take("=") || quoted && s.take(":"))
		members = append(members, duck.Member{Name: name, Value: s.value(depth)})
	})
	return members
}

// list gives its elements the type that they all can have, since the text does
// not say whether the label 1 was a number or a string.
func (s *spelling) list(depth int) []duck.Value {
	elements := []duck.Value{}
	s.items("]", func() { elements = append(elements, s.value(depth)) })
	for _, kind := range []func(string) (duck.Value, bool){spelledNumber, spelledTruth} {
		typed, all := make([]duck.Value, len(elements)), true
		for i := 0; i < len(elements) && all; i++ {
			text, _ := elements[i].(string)
			typed[i], all = kind(text)
		}
		if all {
			return typed
		}
	}
	return elements
}

// spelledNumber goes by JSON's grammar, which leaves 007 and INF to be labels.
func spelledNumber(text string) (duck.Value, bool) {
	v := fromNumeral(text)
	_, stillText := v.(string)
	return v, !stillText && json.Valid([]byte(text))
}

func spelledTruth(text string) (duck.Value, bool) {
	return text == "true", text == "true" || text == "false"
}

// word reads a string, in which a backslash escapes if it is in quotes.
func (s *spelling) word() (text string, quoted bool) {
	if !strings.HasPrefix(s.rest, "'") {
		end := strings.IndexAny(s.rest, punctuation)
		s.expect(end > 0)
		end = max(end, 0)
		text, s.rest = strings.TrimRight(s.rest[:end], " "), s.rest[end:]
		return text, false
	}
	var content []byte
	for i := 1; i < len(s.rest); i++ {
		if s.rest[i] == '\'' {
			s.rest = s.rest[i+1:]
			return string(content), true
		}
		if s.rest[i] == '\\' && i+1 < len(s.rest) {
			i++
		}
		content = append(content, s.rest[i])
	}
	s.failed = true
	return "", true
}
