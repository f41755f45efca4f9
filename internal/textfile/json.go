package textfile

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/tidwall/gjson"
)

// messages is the syntax of JSON. The key of a nested object is joined to its
// parent's with a point, and the cells of an array are column0, column1 and so on.
type messages struct {
	columns map[string]int // by key
	list    string         // the key of the list whose elements are the rows, if there is one
	logged  bool           // each is a line of its own, after a few cells such as the time of its receipt
}

// findMessages makes a column of each key that the head shows.
func (f *File) findMessages(h *head) (bool, error) {
	m := &messages{columns: map[string]int{}}
	start, isJSON := jsonStart(h.text)
	if !isJSON {
		if start, m.logged = logStart(h.text); !m.logged {
			return false, nil
		}
		if start > 0 {
			f.notef("skipped text above the data, before line %d", 1+strings.Count(h.text[:start], "\n"))
		}
	}
	if isJSON && measure(h.text[start:]).depth > maxDepth {
		return false, fmt.Errorf("%s: %w", f.Name, errDeep)
	}
	f.syntax, f.start, f.Keyed = m, start, true
	records := m.parseAll(h.text[start:], h.all)
	if m.list = commonestList(records, f.options.Key); m.list != "" {
		f.List = m.list
		f.notef("each element of the list %s is a row", m.list)
	}
	if f.Headerless = len(records) > 0 && records[0].body.IsArray(); f.Headerless && len(records) > 1 && isHeader(records[0].body) {
		f.takeHeader(m, records[0].body)
		f.start, records = len(h.text)-len(records[0].rest), records[1:]
	}
	for _, r := range records {
		m.walk(r, func(key, _ string) { f.addKey(m, key) }, func() {})
	}
	if len(f.Names) > maxColumns {
		return false, f.errWide()
	}
	if len(f.Names) == 0 {
		f.addName("")
	}
	return true, nil
}

// addKey gives a key a column. Deep keys get none once there are many, as when prices are the keys of an order book.
func (f *File) addKey(m *messages, key string) {
	const manyKeys = 1000
	if _, known := m.columns[key]; !known && len(f.Names) <= maxColumns && (len(f.Names) < manyKeys || strings.Count(key, ".") < 2) {
		m.columns[strings.Clone(key)] = len(f.Names)
		f.addName(strings.Clone(trim(key)))
	}
}

func isHeader(array gjson.Result) bool {
	return !slices.ContainsFunc(array.Array(), func(cell gjson.Result) bool { return cell.Type != gjson.String || !isWord(cell.Str) })
}

func (f *File) takeHeader(m *messages, array gjson.Result) {
	f.Headerless = false
	for i, name := range array.Array() {
		m.columns[positionKey(i)] = i
		f.addName(strings.Clone(trim(name.Str)))
	}
}

// logStart returns where the messages begin, if most of the first lines have a value and then an object.
func logStart(head string) (start int, ok bool) {
	const lines = 10
	logged, all := 0, 0
	for line := range strings.Lines(head) {
		if all++; all > lines {
			break
		}
		lead, record := cutLead(line)
		switch {
		case slices.ContainsFunc(lead, isValue) && strings.HasSuffix(record, "}") && gjson.Valid(record):
			logged++
		case logged > 0:
		case isRemark(line) || trim(line) == "" || slices.ContainsFunc(strings.Fields(line), isValue):
			start += len(line)
		default:
			return 0, false // a header, over a column of JSON
		}
	}
	return start, 2*logged >= all && logged > 0
}

// cutLead splits a line of a log into the cells before its object, and that object.
func cutLead(line string) (lead []string, record string) {
	i := strings.IndexByte(line, '{')
	if i < 0 {
		return nil, trim(line)
	}
	text := strings.Trim(line[:i], " \t,;|:-[]")
	if isValue(text) {
		return []string{text}, trim(line[i:])
	}
	return strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" \t,;|[]", r) }), trim(line[i:])
}

// A message is a record that has been parsed.
type message struct {
	lead []string
	body gjson.Result
	rest string // the text after it
}

// next parses the first record. Its body does not exist if only filling is left.
func (m *messages) next(text string) (r message, err error) {
	var record string
	if m.logged {
		record, r.rest, _ = strings.Cut(text, "\n")
		if r.lead, record = cutLead(record); isRemark(text) {
			record = ""
		}
	} else {
		record, r.rest, _ = cutRecord(text)
		r.rest = skipToRecord(r.rest)
	}
	if record != "" {
		r.body, err = parseRecord(record)
	}
	return r, err
}

// parseAll returns the sound records that text begins with. The full read reports what is malformed.
func (m *messages) parseAll(text string, all bool) (records []message) {
	end := 0
	if !all {
		end = len(text) - m.whole(text)
	}
	for len(text) > end {
		r, _ := m.next(text)
		if text = r.rest; r.body.Exists() {
			records = append(records, r)
		}
	}
	return records
}

func (m *messages) whole(text string) int {
	if m.logged {
		return strings.LastIndexByte(text, '\n') + 1
	}
	if i := strings.LastIndex(text, "}\n{"); i >= 0 {
		return i + len("}\n")
	}
	rest := text
	for {
		_, after, ok := cutRecord(rest)
		if !ok || skipToRecord(after) == "" { // what follows the last record may be half a remark
			return len(text) - len(rest)
		}
		rest = after
	}
}

// split appends the cells of each of the message's rows.
func (m *messages) split(text string, cells []string) ([]string, string, error) {
	r, err := m.next(text)
	if err != nil || !r.body.Exists() {
		return cells, r.rest, err
	}
	width := max(1, len(m.columns))
	cells = append(cells, make([]string, width)...)
	m.walk(r, func(key, value string) {
		if column, known := m.columns[key]; known {
			cells[len(cells)-width+column] = trim(value)
		}
	}, func() {
		if len(cells) > maxCells {
			cells, err = cells[:0], errManyCells
		}
		cells = append(cells, make([]string, width)...)
	})
	return cells, r.rest, err
}

// walk visits each value of the message's rows as text, and calls nextRow between rows.
// A row has the values of one element of the list, and those of all that holds the element.
func (m *messages) walk(r message, visit func(key, value string), nextRow func()) {
	for i, cell := range r.lead {
		visit(positionKey(i), cell)
	}
	if m.list == "" {
		m.flatten(r.body, "", 0, visit, nil)
		return
	}
	var held [][2]string // the values of all that holds the current element
	for i, cell := range r.lead {
		held = append(held, [2]string{positionKey(i), cell})
	}
	rows := 0
	var descend func(element listElement)
	descend = func(element listElement) {
		outer := len(held)
		var inner []listElement
		m.flatten(element.value, element.prefix, element.depth, func(key, value string) { held = append(held, [2]string{key, value}) }, &inner)
		for _, e := range inner {
			descend(e)
		}
		if inner == nil {
			if rows++; rows > 1 {
				nextRow()
			}
			for _, pair := range held {
				visit(pair[0], pair[1])
			}
		}
		held = held[:outer]
	}
	descend(listElement{value: r.body})
}

// A listElement is an element of the list of rows, or of a list on the way to it.
type listElement struct {
	value  gjson.Result
	prefix string
	depth  int
}

// flatten visits each value as text, and sets aside the elements that lead to rows. A number keeps all of its digits.
func (m *messages) flatten(parent gjson.Result, prefix string, depth int, visit func(key, value string), elements *[]listElement) {
	position := 0
	parent.ForEach(func(name, value gjson.Result) bool { // as members does, but quicker
		key := name.Str
		if name.Type != gjson.String {
			key, position = positionKey(position), position+1
		}
		switch key = prefix + key; {
		case value.IsObject():
			if depth == 1 {
				visit(key, value.Raw) // for the JSON functions of SQL
			}
			m.flatten(value, key+".", depth+1, visit, elements)
		case value.IsArray() && leadsTo(key, m.list):
			for _, element := range value.Array() {
				*elements = append(*elements, listElement{element, key + ".", depth + 1})
			}
		case value.Type == gjson.String || value.Type == gjson.Null:
			visit(key, value.Str)
		default:
			visit(key, value.Raw)
		}
		return true
	})
}

// leadsTo reports whether a key is another, or holds it.
func leadsTo(key, other string) bool {
	rest, ok := strings.CutPrefix(other, key)
	return ok && other != "" && (rest == "" || rest[0] == '.')
}

// members yields the values of an object or array, with their keys.
func members(parent gjson.Result) iter.Seq2[string, gjson.Result] {
	return func(yield func(string, gjson.Result) bool) {
		array, i := !parent.IsObject(), -1
		parent.ForEach(func(key, value gjson.Result) bool {
			if i++; array {
				return yield(positionKey(i), value)
			}
			return yield(key.Str, value)
		})
	}
}

func positionKey(i int) string { return "column" + strconv.Itoa(i) }
