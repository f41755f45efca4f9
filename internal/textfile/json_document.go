package textfile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/tidwall/gjson"
)

// findDocument knows a JSON object that is a whole file, or a long page of one,
// and has its rows in a list, as in {"status": "OK", "results": [...]}.
// The file is then read as though it held only that list.
func (f *File) findDocument(h *head) (bool, error) {
	start, isJSON := jsonStart(h.text)
	if !isJSON || h.text[start] != '{' || strings.Contains(h.text[:start], "[") {
		return false, nil
	}
	e := measure(h.text[start:])
	if e.depth > maxDepth {
		return false, fmt.Errorf("%s: %w", f.Name, errDeep)
	}
	if e.ended && skipToRecord(h.text[start+e.length:]) != "" {
		return false, nil
	}
	document := gjson.Parse(h.text[start:]) // gjson reads as far as the text goes
	c := takeCensus([]message{{body: document}})
	events, chosen := c.events(), c.holding(f.options.Key)
	list := chosen
	switch {
	case list != "":
	case len(events) > 1 && !leadsTo(events[0], events[1]) && !leadsTo(events[1], events[0]):
		return false, fmt.Errorf("%s: %w", f.Name, errTwoLists(events[0], events[1]))
	case len(events) > 0:
		list = events[0]
	case len(c.all) > 0 && !hasTime(document):
		list = longestFirst(c.all)[0]
	case e.ended:
		return f.findColumns(h, document)
	default:
		return false, nil
	}
	for other := range c.all { // the rest of the way is within each of that list's elements
		if leadsTo(other, list) {
			list = other
		}
	}
	f.wrapper = &wrapper{list: list, chosen: chosen != ""}
	f.notef("the rows are those of the list %s", list)
	f.options.Key = strings.TrimPrefix(f.options.Key, list+".")
	return f.findAgain(h, (*File).findMessages)
}

// findAgain finds the layout of a file whose text has been changed.
func (f *File) findAgain(h *head, layout func(*File, *head) (bool, error)) (found bool, err error) {
	if *h, err = f.readHead(); err != nil {
		return false, err
	}
	return layout(f, h)
}

// Wrapped returns the key of the list that was taken out of the file's JSON document, if one was.
func (f *File) Wrapped() string {
	if f.wrapper == nil {
		return ""
	}
	return f.wrapper.list
}

// findColumns knows a document that has a list for each column, as in {"t": [1, 2], "p": [3, 4]}, and reads it as an array of rows.
func (f *File) findColumns(h *head, document gjson.Result) (bool, error) {
	var names []string
	var columns [][]gjson.Result
	for name, value := range members(document) {
		var cells []gjson.Result
		if value.IsArray() || value.Get("0").Exists() { // pandas numbers the rows with keys
			for _, cell := range members(value) {
				cells = append(cells, cell)
			}
		}
		if len(cells) > 1 {
			names, columns = append(names, string(gjson.AppendJSONString(nil, name))), append(columns, cells)
		}
	}
	if columns == nil || hasTime(document) || slices.ContainsFunc(columns, func(cells []gjson.Result) bool { return len(cells) != len(columns[0]) }) {
		return false, nil
	}
	lines := []string{strings.Join(names, ",")}
	for row := range columns[0] {
		cells := make([]string, len(columns))
		for i := range cells {
			cells[i] = columns[i][row].Raw
		}
		lines = append(lines, strings.Join(cells, ","))
	}
	text := "[" + strings.Join(lines, "]\n[") + "]"
	f.Open, f.options.Encoding = func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }, ""
	return f.findAgain(h, (*File).findMessages)
}

var errWhichList = errors.New("name the time with its list")

func errTwoLists(a, b string) error {
	return fmt.Errorf("the rows may be in the list %s or %s: %w, as in --time %s.KEY (time := in SQL)", a, b, errWhichList, a)
}

// A wrapper is what stands around the list of rows in a JSON document.
type wrapper struct {
	list   string // its key
	chosen bool   // by the user, so other lists are not missed
}

// An unwrapper blanks all of a text but what is in the list, and its line ends.
// It holds no more than the keys above the current byte, so a document may be of any size.
type unwrapper struct {
	wrapper
	text              io.Reader
	keys              []string // for each object or array that is open outside the list
	inList            int      // how many are open from the list on
	inString, escaped bool
	word              []byte // the last string
	other             string // the list that is open beside the list of rows
	otherBytes        int
}

func (w wrapper) unwrap(text io.Reader) io.Reader { return &unwrapper{wrapper: w, text: text} }

func (u *unwrapper) Read(p []byte) (int, error) {
	const aside = 4 << 10 // a longer list beside the rows may hold rows too
	n, err := u.text.Read(p)
	for i, c := range p[:n] {
		inside := u.inList > 0
		if u.follow(c); c != '\n' && !(inside && u.inList > 0) {
			p[i] = ' '
		}
		switch {
		case len(u.keys) > maxDepth:
			return i, errDeep
		case u.otherBytes > aside && !u.chosen:
			return i, errTwoLists(u.list, u.other)
		}
	}
	if errors.Is(err, io.EOF) && len(u.keys) > 0 {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// follow moves on by one byte.
func (u *unwrapper) follow(c byte) {
	const longestKey = 1 << 10
	if u.other != "" {
		u.otherBytes++
	}
	switch {
	case u.inString:
		u.inString, u.escaped = c != '"' || u.escaped, c == '\\' && !u.escaped
		if u.inString && u.inList == 0 && len(u.word) < longestKey {
			u.word = append(u.word, c)
		}
	case c == '"':
		u.inString, u.word = true, u.word[:0]
	case u.inList > 0 && (c == '{' || c == '['):
		u.inList++
	case u.inList > 0 && (c == '}' || c == ']'):
		u.inList--
	case u.inList > 0:
	case c == ':' && len(u.keys) > 0:
		u.keys[len(u.keys)-1] = string(u.word)
	case c == '[' && strings.Join(u.keys, ".") == u.list:
		u.inList = 1
	case c == '{', c == '[':
		if c == '[' && len(u.keys) == 1+strings.Count(u.list, ".") {
			u.other = cmp.Or(u.other, strings.Join(u.keys, "."))
		}
		u.keys = append(u.keys, "")
	case (c == '}' || c == ']') && len(u.keys) > 0:
		if u.keys = u.keys[:len(u.keys)-1]; c == ']' && strings.Join(u.keys, ".") == u.other {
			u.other, u.otherBytes = "", 0
		}
	}
}
