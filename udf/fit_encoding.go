package udf

import (
	"cmp"
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"github.com/duckdb/duckdb-go/v2"
	"github.com/tidwall/gjson"
)

// Scan implements [database/sql.Scanner]. It takes a fit or a model as a STRUCT
// or as JSON, and NULL.
func (f *Fit) Scan(src any) error {
	switch src := src.(type) {
	case string:
		return f.UnmarshalJSON([]byte(src))
	case []byte:
		return f.UnmarshalJSON(src)
	}
	text, err := json.Marshal(forJSON(src))
	if err != nil {
		return err
	}
	return f.UnmarshalJSON(text)
}

// Value implements [driver.Valuer]. It is the fit's JSON, which every function
// takes as a model.
func (f Fit) Value() (driver.Value, error) {
	if f.IsNull() {
		return nil, nil
	}
	return f.json, nil
}

// MarshalJSON implements [json.Marshaler]. As JSON has no infinity, that is the
// string "Infinity" or "-Infinity".
func (f Fit) MarshalJSON() ([]byte, error) { return []byte(f.String()), nil }

// UnmarshalJSON implements [json.Unmarshaler].
func (f *Fit) UnmarshalJSON(text []byte) error {
	switch value := gjson.ParseBytes(text); {
	case !json.Valid(text):
		return fmt.Errorf("a fit is a STRUCT or JSON, not %.40q", text)
	case value.Type == gjson.Null:
		f.json = ""
	case value.Get("status").Exists() || value.Get("mu").Exists() || value.Get("links").Exists():
		f.json = string(text)
	default:
		return errors.New("the value is no fit, since it has none of the fields status, mu and links")
	}
	return nil
}

// String returns the fit's JSON.
func (f Fit) String() string { return cmp.Or(f.json, "null") }

// forJSON replaces what package json would refuse or spoil in a value of the driver.
func forJSON(v any) any {
	switch v := v.(type) {
	case map[string]any:
		fields := make(map[string]any, len(v))
		for name, field := range v {
			fields[name] = forJSON(field)
		}
		return fields
	case duckdb.OrderedMap:
		var entries duckdb.OrderedMap
		values := v.Values()
		for i, key := range v.Keys() {
			entries.Set(fmt.Sprint(key), forJSON(values[i]))
		}
		return entries
	case []any:
		elements := make([]any, len(v))
		for i, element := range v {
			elements[i] = forJSON(element)
		}
		return elements
	case duckdb.Decimal:
		return json.Number(v.String())
	case float64:
		return floatForJSON(v)
	default:
		return v
	}
}

func floatForJSON(x float64) any {
	switch {
	case math.IsNaN(x):
		return nil
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	default:
		return x
	}
}
