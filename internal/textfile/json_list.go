package textfile

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/hxsql/hxsql/internal/spelling"
)

// A census counts the elements of each list of objects or arrays, by the list's key.
type census struct {
	all   map[string]int
	timed map[string]int // those that have a time of their own
}

func takeCensus(records []message) census {
	c := census{map[string]int{}, map[string]int{}}
	for _, r := range records {
		c.add(r.body, "")
	}
	return c
}

func (c census) add(parent gjson.Result, prefix string) {
	for name, value := range members(parent) {
		switch key := prefix + name; {
		case value.IsObject():
			c.add(value, key+".")
		case value.IsArray():
			for _, element := range members(value) {
				if element.Type != gjson.JSON {
					break
				}
				if c.all[key]++; hasTime(element) {
					c.timed[key]++
				}
				c.add(element, key+".")
			}
		}
	}
}

// events returns the lists whose elements mostly have times, the longest first.
func (c census) events() []string {
	maps.DeleteFunc(c.timed, func(key string, n int) bool { return 2*n <= c.all[key] })
	return longestFirst(c.timed)
}

func longestFirst(counts map[string]int) []string {
	return slices.SortedFunc(maps.Keys(counts), func(a, b string) int { return cmp.Or(counts[b]-counts[a], len(b)-len(a), strings.Compare(a, b)) })
}

// holding returns the innermost list that holds a key, if one does.
func (c census) holding(key string) (list string) {
	for other := range c.all {
		if leadsTo(strings.ToLower(other), strings.ToLower(key)) && len(other) > len(list) {
			list = other
		}
	}
	return list
}

// commonestList returns the list whose elements are the events, such as the trades of a message.
// If the user wants a key that no list holds, the messages are.
func commonestList(records []message, wanted string) string {
	c := takeCensus(records)
	if list := c.holding(wanted); list != "" || wanted != "" && len(records) > 0 && slices.ContainsFunc(records, func(r message) bool { return r.body.Get(wanted).Exists() }) {
		return list
	}
	// A list that only a few messages have is an aside, and the others would lose their place.
	if events := c.events(); len(events) > 0 && 4*c.timed[events[0]] >= len(records) {
		return events[0]
	}
	return ""
}

// hasTime reports whether an element of a list has a date and time, a number under a time's name, or in an array a number as large as a recent date.
func hasTime(element gjson.Result) bool {
	const recent = 6e8 // seconds since 1970
	for name, value := range members(element) {
		name = strings.ToLower(name)
		named := name == "t" || name == "ts" || strings.Contains(name, "time") || strings.Contains(name, "date")
		t, err := spelling.ParseTime(value.Str, spelling.DayFirst)
		if err == nil && t.HasClock || named && isValue(value.String()) || element.IsArray() && len(element.Array()) > 2 && value.Float() > recent {
			return true
		}
	}
	return false
}
