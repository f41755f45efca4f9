package release

import (
	"slices"
	"strings"
	"testing"
)

func TestNumbers(t *testing.T) {
	for _, topic := range []string{"fits", "scores", "simulations"} {
		t.Run(topic, func(t *testing.T) { checkSame(t, topic, query(t, t.TempDir(), topic)) })
	}
}

func TestFunctionsAndTypes(t *testing.T) {
	types := query(t, t.TempDir(), "types")
	checkSame(t, "types", types)
	for _, entry := range checkKept(t, "catalogue", query(t, t.TempDir(), "catalogue")) {
		function, _, _ := strings.Cut(entry.Name, " ")
		if !slices.ContainsFunc(types, func(f fact) bool { return strings.Contains(f.Name, function+"(") }) {
			t.Errorf("types.sql does not call %s", function)
		}
	}
}
