package shell

import (
	"os"
	"slices"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func TestCompletion(t *testing.T) {
	s := newSession(t)
	s.run("CREATE TABLE ticks (symbol VARCHAR, stamp TIMESTAMP)")
	hxtest.Must(t, os.MkdirAll("data/old", 0o755))
	hxtest.Must(t, os.WriteFile("data/day.csv", nil, 0o644))
	for before, want := range map[string][]string{
		"sele":                       {"select"},
		"SELECT 1; FROM ti":          {"ticks"},
		"SELECT 'é', symb":           {"symbol"},
		"SELECT t.sta":               {"stamp"},
		"SELECT hxsql_v":             {"hxsql_version"},
		"SELECT FLEX_FIT(stamp, {di": {"dist: "},
		"SELECT flex_fit(f(1, 2), {fix: {beta: 1}, 'Dist': 'g": {"'gamma'"},
		"SELECT flex_fit(stamp, {unit: ":                       {"'ms'", "'ns'", "'s'", "'us'"},
		"SELECT flex_fit(stamp, 'wei":                          {"'weibull'"},
		"SELECT flex_fit(stamp, {session: symb":                {"symbol"},
		"FROM flex_simulate({mu: 1}, hor":                      {"horizon :="},
		".manual flex_fit_":                                    {"flex_fit_multi"},
		"FROM 'data/d":                                         {"'data/day.csv'"},
		".ti":                                                  {".timer"},
		".timer o":                                             {"off", "on"},
		"SELECT 1;\n.mode js":                                  {"json", "jsonlines"},
		".read data/":                                          {"data/day.csv", "data/old/"},
		".schema t":                                            {"ticks"},
		".plot l":                                              {"line", "loghist"},
		".plot qq a.png SELECT 1 FROM tic":                     {"ticks"},
		".plot qq SELECT 'a b', symb":                          {"symbol"},
		".nonsense x":                                          nil,
	} {
		if got := s.complete(t.Context(), before).words; !slices.Equal(got, want) {
			t.Errorf("%q: got %q, want %q", before, got, want)
		}
	}
}

// Tab can be pressed after any character.
func TestCompletionNeverMisplacesItsWord(t *testing.T) {
	s := newSession(t)
	const entry = ".plot qq 'é f.png' SELECT {a: [1]}, f(x, {'dist': 'é\n.'; /* c */ $$ .read \"é\n .once é"
	for end := range entry {
		before := entry[:end]
		c := s.complete(t.Context(), before)
		if c.start < 0 || c.start > len(before) || len(c.menu(before).PREFIX) > len(before) {
			t.Errorf("%q: the word starts at %d", before, c.start)
		}
	}
}
