package textfile

import (
	"errors"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"
)

var errNotJSON = errors.New("the row is not a JSON object")

// between holds what may stand between objects, in JSON lines or in one array.
const between = " \t\r\n,[]\ufeff"

// objects is the syntax of JSON, and maps each key to its column. The key of a
// nested object is joined to its parent's with a point.
type objects map[string]int

// jsonStart returns where the first object begins, if the text is JSON.
func jsonStart(head string) (int, bool) {
	rest := skipToObject(head)
	return len(head) - len(rest), strings.HasPrefix(rest, "{")
}

func skipToObject(text string) string {
	for text != "" && text[0] != '{' {
		if text = strings.TrimLeft(text, between); !isRemark(text) {
			break
		}
		_, text, _ = strings.Cut(text, "\n")
	}
	return text
}

// findKeys makes a column of each key that the head shows.
func (f *File) findKeys(head string, start int) {
	columns := objects{}
	f.syntax, f.start = columns, start
	for object, rest, ok := cutObject(head[start:]); ok; object, rest, ok = cutObject(rest) {
		parsed, _ := parseObject(object) // the full read reports what is malformed
		flatten(parsed, "", func(key, _ string) {
			if _, known := columns[key]; !known {
				columns[strings.Clone(key)] = len(f.Names)
				f.addName(strings.Clone(trim(key)))
			}
		})
	}
}

func (objects) whole(text string) int {
	if i := strings.LastIndex(text, "\n{"); i >= 0 {
		return i + 1
	}
	rest := text
	for {
		_, after, ok := cutObject(rest)
		if !ok || after == "" { // what follows the last object may be half a remark
			return len(text) - len(rest)
		}
		rest = after
	}
}

func (o objects) split(text string, cells []string) ([]string, string, error) {
	object, rest, _ := cutObject(text)
	if object == "" {
		return cells, rest, nil
	}
	parsed, err := parseObject(object)
	if err != nil {
		return cells, rest, err
	}
	cells = append(cells, make([]string, len(o))...)
	flatten(parsed, "", func(key, value string) {
		if column, known := o[key]; known {
			cells[column] = trim(value)
		}
	})
	return cells, rest, nil
}

// stringOrWord matches a string, or a number that Python writes and JSON lacks.
var stringOrWord = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

func parseObject(object string) (gjson.Result, error) {
	valid := gjson.Valid(object)
	if !valid {
		object = stringOrWord.ReplaceAllStringFunc(object, func(match string) string {
			if match[0] == '"' {
				return match
			}
			return `"` + match + `"`
		})
		valid = gjson.Valid(object)
	}
	if !valid || !strings.HasPrefix(object, "{") {
		return gjson.Result{}, errNotJSON
	}
	return gjson.Parse(object), nil
}

// flatten visits each value as text. A number keeps all of its digits.
func flatten(object gjson.Result, prefix string, visit func(key, value string)) {
	object.ForEach(func(key, value gjson.Result) bool {
		switch {
		case value.IsObject() && prefix == "":
			flatten(value, key.Str+".", visit)
		case value.Type == gjson.String || value.Type == gjson.Null:
			visit(prefix+key.Str, value.Str)
		default:
			visit(prefix+key.Str, value.Raw)
		}
		return true
	})
}

// cutObject splits off the first object, and reports whether it ends within
// text. Anything else is cut at the end of its line, and so is an object that
// is broken off there by another.
func cutObject(text string) (object, rest string, ok bool) {
	if text = skipToObject(text); !strings.HasPrefix(text, "{") {
		object, rest, ok = strings.Cut(text, "\n")
		return object, skipToObject(rest), ok
	}
	depth, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\n' && strings.HasPrefix(text[i+1:], "{"):
			return text[:i], text[i+1:], true
		case c == '"':
			inString = !inString
		case c == '\\':
			i++
		case c == '{' && !inString:
			depth++
		case c == '}' && !inString:
			if depth--; depth == 0 {
				return text[:i+1], skipToObject(text[i+1:]), true
			}
		}
	}
	return text, "", false
}
