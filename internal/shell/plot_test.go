package shell

import (
	"fmt"
	"strings"
	"testing"

	"github.com/hxsql/hxsql/internal/hxtest"
)

func TestPlotDrawsALineForEachLabel(t *testing.T) {
	s := newSession(t)
	const rows = " FROM (VALUES ('B', 1, 10), ('A', 1, 20), ('B', 2, 11), (NULL, 5, 6), ('A', 3, NULL)) AS v(sym, x, y)"
	for query, want := range map[string]string{
		"SELECT sym, x, y" + rows:                                                     "x y: A [1 3] [20 NaN], B [1 2] [10 11], NULL [5] [6]",
		"SELECT y, sym" + rows + " WHERE sym = 'B'":                                   "row y: B [1 2] [10 11]",
		"SELECT x, y, -y AS z, x < 2" + rows + " WHERE x = 1":                         "x : true y [1 1] [10 20], true z [1 1] [-10 -20]",
		"SELECT x, y, sym::ENUM('A', 'B'), DATE '2024-03-04'" + rows + " WHERE x = 1": "x y: A 2024-03-04 [1] [20], B 2024-03-04 [1] [10]",
		"SELECT DATE '1970-01-02' AS day, y, sym" + rows + " WHERE x = 2":             "day y: B [86400] [11]",
	} {
		groups, err := s.db.groups(t.Context(), query)
		hxtest.Must(t, err)
		f := lines(groups)
		var drawn []string
		for _, line := range f.Series {
			drawn = append(drawn, fmt.Sprint(line.Name, " ", line.X, line.Y))
		}
		if got := f.X.Label + " " + f.Y.Label + ": " + strings.Join(drawn, ", "); got != want {
			t.Errorf("%s\ndraws %s\nwant  %s", query, got, want)
		}
	}
	for _, kind := range plotNames() {
		if got := s.run(".plot " + kind + " SELECT x, sym" + rows); !strings.Contains(got, "■ A\n■ B\n■ NULL\n") {
			t.Errorf("%s lacks its legend:\n%s", kind, got)
		}
	}
	s.fails(".plot line SELECT range, range::VARCHAR FROM range(100)", "more than 30 labels")
	s.fails(".plot line SELECT 1, ['a'] AS l", `"l", which is VARCHAR[]`)
}
