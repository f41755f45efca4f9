// Package ticks turns tick files, as they come, into a SQL relation whose
// column ts holds the time of each row.
//
// [Plan] looks at the files and writes the query. DuckDB reads Parquet itself.
// Text goes through a [Table], which the query calls as a table function,
// because DuckDB's own reader cuts times to microseconds.
//
// Both are judged alike. The first rows give each column a profile. From those
// a judge builds a clock: pieces, such as a date, a time of day and its
// milliseconds, whose sum is the time. Each piece has one of the forms.
package ticks

import (
	"encoding/json"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/tidwall/gjson"

	"github.com/hxsql/hxsql/internal/spelling"
)

// Options say what to read. All but Files settle what a file may leave open.
// In SQL they travel as JSON.
type Options struct {
	Files        List           `json:"files"`            // paths and globs
	Member       string         `json:"member,omitempty"` // a glob of the members of archives, or of sheets
	Time         List           `json:"time,omitempty"`
	TimeFormat   string         `json:"time_format,omitempty"`
	Zone         string         `json:"tz,omitempty"`
	Hours        string         `json:"hours,omitempty"`
	Unit         string         `json:"unit,omitempty"`
	DateOrder    spelling.Order `json:"date_order,omitempty"`
	Decimal      string         `json:"decimal,omitempty"`
	Encoding     string         `json:"encoding,omitempty"`
	AsText       List           `json:"as_text,omitempty"`
	AsNumber     List           `json:"as_number,omitempty"`
	Filename     bool           `json:"filename,omitempty"`      // add each row's file as a column
	IgnoreErrors bool           `json:"ignore_errors,omitempty"` // read what is malformed as NULL
	Ragged       bool           `json:"ragged,omitempty"`        // rows may be shorter or longer than the header

	// KeepPlaceholders leaves it to the caller to void them: see [Source.Placeholder].
	KeepPlaceholders bool `json:"-"`
	// Permit, if there is one, fails for a path that may not be read.
	Permit func(path string) error `json:"-"`
}

// permit first refuses what is no local file, since Permit may open the path: a pipe would block it, and a URL be fetched.
func (o Options) permit(path string) error {
	switch info, err := os.Stat(path); {
	case err != nil && strings.Contains(path, "://"):
		return fmt.Errorf("%s is not a local file: download it first", path)
	case err == nil && !info.Mode().IsRegular() && !info.IsDir():
		return fmt.Errorf("%s can be read only once: save it to a file first", path)
	case o.Permit == nil:
		return nil
	}
	return o.Permit(path)
}

// A List is a list of names, of which JSON may give a single one bare.
type List []string

// UnmarshalJSON reads a string or a number, or an array of them.
func (l *List) UnmarshalJSON(data []byte) error {
	parsed := gjson.ParseBytes(data)
	*l = nil
	for _, item := range parsed.Array() {
		if item.Type != gjson.String && item.Type != gjson.Number {
			return fmt.Errorf("%.60s is not a name", item.Raw)
		}
		*l = append(*l, item.String())
	}
	return nil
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
	return "", errNoColumn(name, l)
}

// ParseOptions reads options from JSON.
func ParseOptions(text string) (Options, error) {
	var o Options
	if err := json.Unmarshal([]byte(text), &o); err != nil {
		return o, fmt.Errorf("wrong argument of read_ticks: %w", err)
	}
	return o, nil
}

// normalise checks the options, and puts those that take one of a few values in lower case.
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
	o.Time = slices.DeleteFunc(slices.Clone(o.Time), func(name string) bool { return name == "" })
	if _, err := spelling.NewPattern(o.TimeFormat); err != nil && o.TimeFormat != "" && o.TimeFormat != countFormat {
		return fmt.Errorf("%s: %w", flag("time-format"), err)
	}
	if _, err := Localiser(o.Zone); err != nil {
		return err
	}
	_, err := parseHours(o.Hours)
	return err
}

// flag names an option for the command line and for SQL.
func flag(name string) string {
	return fmt.Sprintf("--%s (%s := in SQL)", name, strings.ReplaceAll(name, "-", "_"))
}
