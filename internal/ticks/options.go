// Package ticks turns tick files, as they come, into a SQL relation whose
// column ts holds the time of each row.
//
// [Plan] looks at the files and writes the query. DuckDB reads Parquet itself.
// Text goes through a [Table], which the query calls as a table function,
// because DuckDB's own reader cuts times to microseconds.
package ticks

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/hxsql/hxsql/internal/spelling"
)

// Options say what to read. All but Files settle what a file may leave open.
// In SQL they travel as JSON.
type Options struct {
	Files        List           `json:"files"` // paths and globs
	Time         string         `json:"time,omitempty"`
	Unit         string         `json:"unit,omitempty"`
	DateOrder    spelling.Order `json:"date_order,omitempty"`
	Decimal      string         `json:"decimal,omitempty"`
	Encoding     string         `json:"encoding,omitempty"`
	AsText       List           `json:"as_text,omitempty"`
	AsNumber     List           `json:"as_number,omitempty"`
	Filename     bool           `json:"filename,omitempty"`      // add each row's file as a column
	IgnoreErrors bool           `json:"ignore_errors,omitempty"` // read what is malformed as NULL
}

// A List is a list of names, of which JSON may give a single one bare.
type List []string

// UnmarshalJSON reads a string or an array of strings.
func (l *List) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		*l = List{""}
		return json.Unmarshal(data, &(*l)[0])
	}
	return json.Unmarshal(data, (*[]string)(l))
}

// index returns the position of a name in any letter case, or -1.
func (l List) index(name string) int {
	name = strings.TrimSpace(name)
	return slices.IndexFunc(l, func(other string) bool { return strings.EqualFold(strings.TrimSpace(other), name) })
}

func (l List) has(name string) bool { return l.index(name) >= 0 }

// Find returns a column's name as the files spell it.
func (l List) Find(name string) (string, error) {
	if i := l.index(name); i >= 0 {
		return l[i], nil
	}
	return "", fmt.Errorf("there is no column %q; the columns are %s", name, strings.Join(l, ", "))
}

// ParseOptions reads options from JSON.
func ParseOptions(text string) (Options, error) {
	var o Options
	if err := json.Unmarshal([]byte(text), &o); err != nil {
		return o, fmt.Errorf("wrong argument of read_ticks: %w", err)
	}
	return o, nil
}

// normalise checks the options that take one of a few values, and puts them in lower case.
func (o *Options) normalise() error {
	for _, option := range []struct {
		name    string
		value   *string
		choices List
	}{
		{"unit", &o.Unit, unitNames()},
		{"date-order", (*string)(&o.DateOrder), List{"dmy", "mdy", "ymd"}},
		{"decimal", &o.Decimal, List{".", ","}},
	} {
		if *option.value == "" {
			continue
		}
		i := option.choices.index(*option.value)
		if i < 0 {
			return fmt.Errorf("%s is one of %q, not %q", flag(option.name), option.choices, *option.value)
		}
		*option.value = option.choices[i]
	}
	return nil
}

// flag names an option for the command line and for SQL.
func flag(name string) string {
	return fmt.Sprintf("--%s (%s := in SQL)", name, strings.ReplaceAll(name, "-", "_"))
}
