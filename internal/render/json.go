package render

import (
	"encoding/json"
	"fmt"
	"io"
	"iter"
	"strings"
)

// writeJSON writes an array with one object a line.
func writeJSON(w io.Writer, r *result) {
	fmt.Fprint(w, "[")
	separator := ""
	for object := range objects(r) {
		if _, err := fmt.Fprintf(w, "%s%s", separator, object); err != nil {
			return
		}
		separator = ",\n"
	}
	fmt.Fprintln(w, "]")
}

func writeJSONLines(w io.Writer, r *result) {
	for object := range objects(r) {
		if _, err := w.Write(append(object, '\n')); err != nil {
			return
		}
	}
}

// objects yields each row as a JSON object, in a buffer that it reuses.
func objects(r *result) iter.Seq[[]byte] {
	keys := make([]string, len(r.names))
	for i, name := range r.names {
		keys[i] = jsonString(name) + ":"
	}
	return func(yield func([]byte) bool) {
		var object []byte
		for row := range r.all() {
			object = append(object[:0], '{')
			for i, v := range row {
				if v.null {
					v.text = "null"
				}
				object = append(appendStrict(append(object, keys[i]...), v.text), ',')
			}
			object[len(object)-1] = '}'
			if !yield(object) {
				return
			}
		}
	}
}

func jsonString(text string) string {
	var b strings.Builder
	encoder := json.NewEncoder(&b)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return strings.TrimSuffix(b.String(), "\n")
}

// appendStrict appends DuckDB's JSON as standard JSON on one line. DuckDB allows
// a comma before a closing bracket, and numbers such as NaN and .5.
func appendStrict(out []byte, loose string) []byte {
	const punctuation, space = "{}[]:,", " \t\r\n"
	for loose != "" {
		n := 1
		switch c := loose[0]; {
		case c == '"':
			n = stringLength(loose)
			out = append(out, loose[:n]...)
		case (c == ']' || c == '}') && len(out) > 0 && out[len(out)-1] == ',':
			out[len(out)-1] = c
		case strings.IndexByte(punctuation, c) >= 0:
			out = append(out, c)
		case strings.IndexByte(space, c) < 0:
			if n = strings.IndexAny(loose, punctuation+space); n < 0 {
				n = len(loose)
			}
			out = append(out, strictLiteral(loose[:n])...)
		}
		loose = loose[n:]
	}
	return out
}

// stringLength measures the JSON string that text begins with.
func stringLength(text string) int {
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			return i + 1
		}
	}
	return len(text)
}

// strictLiteral mends a number. Those that JSON lacks become strings, which
// keeps them apart from NULL and lets DuckDB cast them back.
func strictLiteral(literal string) string {
	magnitude := strings.TrimPrefix(literal, "-")
	sign := literal[:len(literal)-len(magnitude)]
	switch {
	case strings.EqualFold(magnitude, "nan"):
		return `"NaN"`
	case strings.EqualFold(magnitude, "inf"), strings.EqualFold(magnitude, "infinity"):
		return `"` + sign + `Infinity"`
	case strings.HasPrefix(magnitude, "."):
		return sign + "0" + magnitude
	}
	return literal
}
