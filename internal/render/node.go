package render

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"
)

// node is a JSON value that keeps the order of an object's members.
type node struct {
	name     string // as a member of an object
	text     string // the JSON of an object or a list
	token    json.Token
	children []node
}

func parseNode(text string) (node, error) {
	text = string(appendStrict(nil, text))
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	return decodeNode(decoder, text, "")
}

func decodeNode(decoder *json.Decoder, text, name string) (node, error) {
	start := decoder.InputOffset()
	token, err := decoder.Token()
	n := node{name: name, token: token}
	if _, nests := token.(json.Delim); err != nil || !nests {
		return n, err
	}
	for decoder.More() {
		var key json.Token
		if n.isObject() {
			if key, err = decoder.Token(); err != nil {
				return n, err
			}
		}
		name, _ := key.(string)
		child, err := decodeNode(decoder, text, name)
		if err != nil {
			return n, err
		}
		n.children = append(n.children, child)
	}
	_, err = decoder.Token()
	n.text = strings.TrimLeft(text[start:decoder.InputOffset()], ",: ")
	return n, err
}

func (n node) isObject() bool { return n.token == json.Delim('{') }
func (n node) isList() bool   { return n.token == json.Delim('[') }
func (n node) isNull() bool   { return n.token == nil }

// get returns the member of that name, which is a nameless null if there is none.
func (n node) get(name string) node {
	for _, child := range n.children {
		if child.name == name {
			return child
		}
	}
	return node{}
}

// has reports whether there is a member of each name.
func (n node) has(names ...string) bool {
	return !slices.ContainsFunc(names, func(name string) bool { return n.get(name).name == "" })
}

// String gives the value in short, with fractions rounded.
func (n node) String() string {
	switch token := n.token.(type) {
	case string:
		return token
	case bool:
		return strconv.FormatBool(token)
	case json.Number:
		if whole := strings.TrimSuffix(string(token), ".0"); !strings.ContainsAny(whole, ".eE") {
			return whole
		}
		return significant(n.float(), 4)
	case json.Delim:
		items := make([]string, len(n.children))
		for i, child := range n.children {
			items[i] = strings.TrimSpace(child.name + " " + child.String())
		}
		return "[" + strings.Join(items, ", ") + "]"
	}
	return "NULL"
}

// float is the value as a number, or NaN if it is none.
func (n node) float() float64 {
	number, _ := n.token.(json.Number)
	v, err := number.Float64()
	if err != nil {
		return math.NaN()
	}
	return v
}

// significant rounds v to that many digits, but keeps the whole of a number
// below ten million.
func significant(v float64, digits int) string {
	magnitude := math.Abs(v)
	if magnitude >= 1e-4 && magnitude < 1e7 {
		return strconv.FormatFloat(v, 'f', max(digits-1-int(math.Floor(math.Log10(magnitude))), 0), 64)
	}
	return strconv.FormatFloat(v, 'g', digits, 64)
}
