package textfile

import (
	"errors"
	"regexp"
	"strings"

	"github.com/tidwall/gjson"
)

var errNotJSON = errors.New("the row is not a JSON object")

// between holds what may stand between records, in JSON lines or in one array.
const between = " \t\r\n,]\ufeff"

// jsonStart returns where the first record begins, if the text is JSON.
func jsonStart(head string) (int, bool) {
	rest := skipToRecord(head)
	if skipped := head[:len(head)-len(rest)]; strings.Count(skipped, "[")-strings.Count(skipped, "]") > maxDepth {
		return strings.IndexByte(head, '['), true // to be measured, and refused
	}
	if strings.HasPrefix(rest, "[") { // it may be a title, or a log's [09:30:00]
		record, _, ended := cutRecord(rest)
		line, _, _ := strings.Cut(rest[len(record):], "\n")
		if after := strings.TrimLeft(line, between); ended && (!gjson.Valid(record) || after != "" && after[0] != '[') {
			return 0, false
		}
	}
	return len(head) - len(rest), isRecord(rest)
}

func isRecord(text string) bool { return text != "" && (text[0] == '{' || text[0] == '[') }

// skipToRecord skips remarks, and the brackets of a list of records. A record is an object, or an array that begins with a value.
func skipToRecord(text string) string {
	text = strings.TrimPrefix(text, "\n") // mostly that is all
	for text != "" && text[0] != '{' {
		switch text = strings.TrimLeft(text, between); {
		case isRemark(text):
			_, text, _ = strings.Cut(text, "\n")
		case strings.HasPrefix(text, "["):
			if inner := strings.TrimLeft(text[1:], " \t\r\n"); inner != "" && !isRecord(inner) && inner[0] != ']' && !isRemark(inner) {
				return text
			}
			text = text[1:]
		default:
			return text
		}
	}
	return text
}

// cutRecord splits off the first record, and reports whether it ends within
// text. Anything else is cut at the end of its line, and so is a record that
// is broken off there by an object.
func cutRecord(text string) (record, rest string, ok bool) {
	if text = skipToRecord(text); !isRecord(text) {
		return strings.Cut(text, "\n")
	}
	e := measure(text)
	return text[:e.length], text[e.length:], e.ended
}

// An extent is the size of a record.
type extent struct {
	length, depth int
	ended         bool
}

// measure follows the brackets of the record that text begins with.
func measure(text string) extent {
	var e extent
	depth, inString, last := 0, false, byte(0)
	for i := 0; i < len(text); i++ {
		for inString && i < len(text)-1 && text[i] != '"' && text[i] != '\\' && text[i] != '\n' {
			i++
		}
		switch c := text[i]; {
		case c == '\n' && strings.HasPrefix(text[i+1:], "{") && (inString || last != '[' && last != ',' || text[0] == '{' && depth == 1):
			return extent{i, e.depth, true}
		case c == '"':
			inString = !inString
		case c == '\\':
			i++
		case inString, c <= ' ':
			continue
		case c == '{', c == '[':
			depth++
			e.depth = max(e.depth, depth)
		case c == '}', c == ']':
			if depth--; depth == 0 {
				return extent{i + 1, e.depth, true}
			}
		}
		last = text[min(i, len(text)-1)]
	}
	return extent{len(text), e.depth, false}
}

// stringOrWord matches a string, or a number that Python writes and JSON lacks.
var stringOrWord = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

func parseRecord(record string) (gjson.Result, error) {
	if len(record) > 2*maxDepth && strings.Count(record, "{")+strings.Count(record, "[") > maxDepth && measure(record).depth > maxDepth {
		return gjson.Result{}, errDeep
	}
	valid := gjson.Valid(record)
	if !valid {
		record = stringOrWord.ReplaceAllStringFunc(record, func(match string) string {
			if match[0] == '"' {
				return match
			}
			return `"` + match + `"`
		})
		valid = gjson.Valid(record)
	}
	if !valid || !isRecord(record) {
		return gjson.Result{}, errNotJSON
	}
	return gjson.Parse(record), nil
}
