package catalog

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/hxsql/hxsql/internal/duck"
)

// These read SQL values as options and models. They take every form that a
// value comes back in from a file: a STRUCT for a MAP, an integer for a DOUBLE,
// and JSON text for anything.

// show describes a value in an error.
func show(v duck.Value) string {
	switch v := v.(type) {
	case nil:
		return "NULL"
	case string:
		const most = 40
		return fmt.Sprintf("'%.*s'", most, v)
	case duck.Exact:
		if v.Class != duck.Whole {
			return "a time"
		}
		return v.Rat().FloatString(v.Scale)
	case duck.Span:
		return "an INTERVAL"
	case duck.Record:
		return "a struct"
	case []duck.Value:
		return "a list"
	case duck.Unreadable:
		return "a value of " + v.Type.String()
	default:
		return fmt.Sprint(v)
	}
}

func mustBe(what string, v duck.Value) error { return fmt.Errorf("must be %s, not %s", what, show(v)) }

// endlessBranching is how DuckDB writes that of a heavy Omori tail, which is not JSON.
var endlessBranching = regexp.MustCompile(`"branching":\s*Infinity`)

// fromJSON decodes text that holds a JSON object or array, or DuckDB's spelling
// of one, and leaves any other value as it is.
func fromJSON(v duck.Value) (duck.Value, error) {
	v = fromSpelling(v)
	text, _ := v.(string)
	if text = strings.TrimSpace(text); !strings.HasPrefix(text, "{") && !strings.HasPrefix(text, "[") {
		return v, nil
	}
	text = endlessBranching.ReplaceAllString(text, `"branching":null`)
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var tree any
	if err := decoder.Decode(&tree); err != nil {
		return nil, fmt.Errorf("is not valid JSON (a struct takes no quotes around it): %w", err)
	}
	if decoder.InputOffset() < int64(len(text)) {
		return nil, errors.New("has text after its JSON")
	}
	return fromTree(tree), nil
}

func fromTree(tree any) duck.Value {
	switch tree := tree.(type) {
	case map[string]any:
		record := duck.Record{}
		for _, name := range slices.Sorted(maps.Keys(tree)) {
			record = append(record, duck.Member{Name: name, Value: fromTree(tree[name])})
		}
		return record
	case []any:
		for i := range tree {
			tree[i] = fromTree(tree[i])
		}
		return tree
	case json.Number:
		return fromNumeral(tree.String())
	default:
		return tree
	}
}

// fromNumeral decodes text that spells a number, and leaves other text as it is.
func fromNumeral(text string) duck.Value {
	if units, ok := new(big.Int).SetString(text, 10); ok {
		return duck.Exact{Units: units, Class: duck.Whole}
	}
	if x, err := strconv.ParseFloat(text, 64); err == nil {
		return x
	}
	return text
}

// record returns the members of a struct or map, with their names in lower case.
func record(v duck.Value) (duck.Record, error) {
	v, err := fromJSON(v)
	if err != nil {
		return nil, err
	}
	members, ok := v.(duck.Record)
	if !ok {
		return nil, mustBe("a struct", v)
	}
	lower, seen := make(duck.Record, len(members)), map[string]bool{}
	for i, m := range members {
		name := strings.ToLower(m.Name)
		if seen[name] {
			return nil, fmt.Errorf("has %s twice", name)
		}
		lower[i], seen[name] = duck.Member{Name: name, Value: m.Value}, true
	}
	return lower, nil
}

// listOf reads each element of a list.
func listOf[T any](v duck.Value, read func(duck.Value) (T, error)) ([]T, error) {
	v, err := fromJSON(v)
	if err != nil {
		return nil, err
	}
	elements, ok := v.([]duck.Value)
	if !ok {
		return nil, mustBe("a list", v)
	}
	list := make([]T, len(elements))
	for i, element := range elements {
		if list[i], err = read(element); err != nil {
			return nil, fmt.Errorf("element %d %w", i+1, err)
		}
	}
	return list, nil
}

func isList(v duck.Value) bool {
	v, _ = fromJSON(v)
	_, ok := v.([]duck.Value)
	return ok
}

func numbers(v duck.Value) ([]float64, error) { return listOf(v, number) }

// numeral decodes v if it is a number in text.
func numeral(v duck.Value) duck.Value {
	if text, ok := v.(string); ok {
		return fromNumeral(text)
	}
	return v
}

// number reads a finite number of any type.
func number(v duck.Value) (float64, error) {
	x := math.NaN()
	switch v := numeral(v).(type) {
	case float64:
		x = v
	case duck.Exact:
		if v.Class == duck.Whole {
			x = v.Float()
		}
	}
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return 0, mustBe("a finite number", v)
	}
	return x, nil
}

// exact reads a number without rounding it. A DOUBLE counts as the shortest
// decimal that prints it.
func exact(v duck.Value) (duck.Exact, error) {
	if x, ok := numeral(v).(duck.Exact); ok && x.Class == duck.Whole {
		return x, nil
	}
	x, err := number(v)
	if err != nil {
		return duck.Exact{}, err
	}
	whole, decimals, _ := strings.Cut(strconv.FormatFloat(x, 'f', -1, 64), ".")
	units, _ := new(big.Int).SetString(whole+decimals, 10)
	return duck.Exact{Units: units, Scale: len(decimals), Class: duck.Whole}, nil
}

// integer reads a whole number of any type, 1e6 among them.
func integer(v duck.Value) (*big.Int, error) {
	if x, err := exact(v); err == nil {
		if ratio := x.Rat(); ratio.IsInt() {
			return ratio.Num(), nil
		}
	}
	return nil, mustBe("a whole number", v)
}

// count reads a whole number from 1 up.
func count[T int | int64](v duck.Value) (T, error) {
	n, err := integer(v)
	if err != nil || n.Sign() <= 0 {
		return 0, mustBe("a positive whole number", v)
	}
	if !n.IsInt64() {
		return 0, fmt.Errorf("is too large at %s", show(v))
	}
	return T(n.Int64()), nil
}

// seconds reads a number of seconds or an INTERVAL, which is not negative.
func seconds(v duck.Value) (float64, error) {
	x, err := number(v)
	if span, ok := v.(duck.Span); ok {
		if span.Months != 0 {
			return 0, errors.New("cannot count months, whose length varies")
		}
		x, err = float64(span.Days)*duck.SecondsPerDay+float64(span.Micros)/1e6, nil
	}
	if err != nil || x < 0 {
		return 0, mustBe("an INTERVAL or a number of seconds that is not negative", v)
	}
	return x, nil
}

func truth(v duck.Value) (bool, error) {
	if b, ok := v.(bool); ok {
		return b, nil
	}
	choice, err := oneOf(v, []string{"true", "false"})
	return choice == "true", err
}

// word reads text in lower case.
func word(v duck.Value) (string, error) {
	text, ok := v.(string)
	if !ok {
		return "", mustBe("a string", v)
	}
	return strings.ToLower(text), nil
}

func oneOf(v duck.Value, choices []string) (string, error) {
	if choice, err := word(v); err == nil && slices.Contains(choices, choice) {
		return choice, nil
	}
	if len(choices) == 1 {
		return "", mustBe(choices[0], v)
	}
	return "", mustBe("one of "+strings.Join(choices, ", "), v)
}

// parameters reads names and numbers. It drops NULLs, which a file gives to
// each row for the names that only other rows have.
func parameters(v duck.Value) (map[string]float64, error) {
	members, err := record(v)
	if err != nil {
		return nil, err
	}
	params := make(map[string]float64, len(members))
	for _, m := range members {
		if m.Value != nil {
			if params[m.Name], err = number(m.Value); err != nil {
				return nil, fmt.Errorf("%s %w", m.Name, err)
			}
		}
	}
	return params, nil
}
