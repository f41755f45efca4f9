package throughsql

import (
	"fmt"
	"slices"
	"strings"
)

var typeShapes = []shape{
	{name: "types", title: "32 types, 200,000 events", rows: evenTypes(32, 200_000, "dist: 'exp'"), fits: []timedFit{
		{"beta given", "hawkes_fit_multi(ts, type, {fix: {beta: 10}})", 40},
		{"beta searched", "hawkes_fit_multi(ts, type)", 250},
	}},
	{name: "laws", title: "10 types, 50,000 events", rows: evenTypes(10, 50_000, "dist: 'gamma', dist_params: {shape: 0.8}"), fits: []timedFit{
		{"gamma", "flex_fit_multi(ts, type)", 300},
		{"mixture", "flex_fit_multi(ts, type, 'mixture')", 3000},
	}},
}

// evenTypes is one group, as sym, ts and type. Each event causes 0.3 of its own type and 0.3 of all the others.
func evenTypes(types, events int, law string) string {
	list := func(entries []string) string { return "[" + strings.Join(entries, ", ") + "]" }
	all := func(value float64) []string { return slices.Repeat([]string{fmt.Sprint(value)}, types) }
	var alpha []string
	for i := range types {
		row := all(3 / float64(types-1))
		row[i] = "3"
		alpha = append(alpha, list(row))
	}
	return fmt.Sprintf(`SELECT 0 AS sym, make_timestamp_ns(1700000000000000000 + (ts * 1e9)::BIGINT) AS ts, type
		FROM flex_simulate({mu: %s, alpha: %s, beta: %s, %s}, n := %d)`,
		list(all(0.5)), list(alpha), list(all(10)), law, events)
}
