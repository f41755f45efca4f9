package release

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

const (
	// smallest is the size under which a tolerance stops being relative, since
	// a number near 0, such as a p-value, has no stable leading digits.
	smallest = 0.01
	// sameMaximum is the most by which the log-likelihoods of one maximum
	// differ. A relative tolerance would let another maximum pass.
	sameMaximum = 0.01
)

var (
	prose       = []string{"message", "note"} // fields whose wording is free
	likelihoods = []string{"loglik", "aic", "bic"}
)

// differences compares decoded JSON. Numbers may differ by a relative tolerance.
func differences(path string, got, want any, tolerance float64) []string {
	switch want := want.(type) {
	case map[string]any:
		if got, ok := got.(map[string]any); ok && slices.Equal(slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want))) {
			return fieldDifferences(path, got, want, tolerance)
		}
	case []any:
		if got, ok := got.([]any); ok && len(got) == len(want) {
			var found []string
			for i := range want {
				found = append(found, differences(fmt.Sprintf("%s[%d]", path, i+1), got[i], want[i], tolerance)...)
			}
			return found
		}
	case float64:
		if got, ok := got.(float64); ok && math.Abs(got-want) <= tolerance*max(math.Abs(want), smallest) {
			return nil
		}
	default:
		if reflect.DeepEqual(got, want) {
			return nil
		}
	}
	return []string{fmt.Sprintf("%s is %v, but the release gave %v", path, got, want)}
}

func fieldDifferences(path string, got, want map[string]any, tolerance float64) (found []string) {
	for _, name := range slices.Sorted(maps.Keys(want)) {
		allowed := tolerance
		switch x, isNumber := want[name].(float64); {
		case slices.Contains(prose, name):
			continue
		case isNumber && slices.Contains(likelihoods, name):
			allowed = min(tolerance, sameMaximum/math.Abs(x))
		case name == "n" || name == "n_ties":
			allowed = 0
		}
		found = append(found, differences(path+"."+name, got[name], want[name], allowed)...)
	}
	return found
}

func TestDifferences(t *testing.T) {
	for _, c := range []struct {
		got, want string
		differ    bool
	}{
		{`{"mu": [1.0005], "message": "new"}`, `{"mu": [1], "message": null}`, false},
		{`{"mu": [1.002]}`, `{"mu": [1]}`, true},
		{`{"loglik": -5000.1}`, `{"loglik": -5000}`, true},
		{`{"n": 5001}`, `{"n": 5000}`, true},
		{`{"mu": null}`, `{"mu": 0}`, true},
		{`{"status": "ok"}`, `{"status": "boundary"}`, true},
		{`{"mu": 1, "more": 1}`, `{"mu": 1}`, true},
		{`[1]`, `[1, 2]`, true},
	} {
		var got, want any
		hxtest.Must(t, json.Unmarshal([]byte(c.got), &got))
		hxtest.Must(t, json.Unmarshal([]byte(c.want), &want))
		if found := differences("", got, want, 1e-3); (found != nil) != c.differ {
			t.Errorf("%s against %s: %q", c.got, c.want, found)
		}
	}
}
